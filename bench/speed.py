#!/usr/bin/env python3
"""Time dgcc at its defaults on a quiet machine, beside the `pyfr` on PATH if there is one."""

from studies import compiling, gauges, measuring, scaling, study, versus

if __name__ == "__main__":
    sections = [
        versus.smooth_flow,
        versus.reflection,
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
