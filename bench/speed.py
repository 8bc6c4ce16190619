#!/usr/bin/env python3
"""Time dgcc at its defaults, beside the `pyfr` on PATH if there is one. It needs a quiet machine."""

from studies import scaling, study, versus

if __name__ == "__main__":
    sections = [
        versus.smooth_flow,
        versus.reflection,
        versus.start_up,
        scaling.variants,
        scaling.small_runs,
        scaling.memory,
        scaling.roofline,
    ]
    study.main(__doc__, sections)
