#!/usr/bin/env python3
"""What adapting meshes gain at shocks, and what they cost on smooth flow."""

from studies import adapting, race, study, tubes

if __name__ == "__main__":
    sections = [
        race.explosion,
        race.fine_explosion,
        adapting.double_mach,
        adapting.dam_break,
        adapting.sedov,
        adapting.smooth_flow,
        adapting.adapted_sod_table,
        tubes.sod_table,
    ]
    study.main(__doc__, sections)
