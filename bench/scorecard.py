#!/usr/bin/env python3
"""The quick figures in one dimension, to see what a change to the shock capturing does."""

from studies import smooth, study, tubes, waves

if __name__ == "__main__":
    sections = [
        tubes.sod_table,
        tubes.sod_by_order,
        tubes.riemann_limits,
        waves.advected_box,
        tubes.weak_jumps,
        smooth.silence,
    ]
    study.main(__doc__, sections, most_cells=80)
