#!/usr/bin/env python3
"""Repeat the experiments of Klöckner, Warburton and Hesthaven (2011) at dgcc's defaults."""

from studies import blasts, detector, smooth, study, tubes, waves

if __name__ == "__main__":
    sections = [
        detector.exponents,
        tubes.star_values,
        tubes.sod_table,
        tubes.sod_by_order,
        waves.advected_box,
        waves.pollution,
        waves.burgers,
        tubes.lax_and_shu_osher,
        smooth.convergence,
        blasts.explosions,
    ]
    study.main(__doc__, sections)
