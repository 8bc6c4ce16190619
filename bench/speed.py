#!/usr/bin/env python3
"""Time dgcc at its defaults on a quiet machine, beside the `pyfr` on PATH if there is one, and
beside an earlier dgcc if --release names one."""

from studies import (
    compiling,
    gauges,
    measuring,
    reflection,
    scaling,
    sources,
    study,
    versus,
    vortex,
)

if __name__ == "__main__":
    sections = [
        versus.smooth_flow,
        versus.navier_stokes,
        vortex.vortex,
        reflection.reflection,
        sources.sources,
        versus.start_up,
        compiling.compile_times,
        scaling.variants,
        measuring.monitors,
        scaling.small_runs,
        gauges.gauges,
        scaling.memory,
        scaling.roofline,
    ]
    study.main(__doc__, sections)
