#!/usr/bin/env python3
"""Run strong shocks at dgcc's defaults, and compare them with their known solutions."""

from studies import blasts, smooth, study, tubes

if __name__ == "__main__":
    sections = [
        tubes.riemann_limits,
        tubes.riemann_orders,
        tubes.weak_jumps,
        smooth.silence,
        tubes.woodward_colella,
        blasts.double_mach,
        blasts.quadrants,
        blasts.sedov_2d,
        blasts.sedov_3d,
        blasts.sedov_weighted,
        blasts.nozzle,
    ]
    study.main(__doc__, sections)
