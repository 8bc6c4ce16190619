#!/usr/bin/env python3
"""Diffusion and viscous flow at the defaults, beside known answers and the `pyfr` on PATH."""

from studies import study, taylor_green, viscous

if __name__ == "__main__":
    sections = [
        viscous.heat,
        viscous.flat_plate,
        viscous.cylinder,
        viscous.shock_tube,
        taylor_green.taylor_green,
    ]
    study.main(__doc__, sections)
