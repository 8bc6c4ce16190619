#!/usr/bin/env python3
"""Try dgcc's defaults beyond ideal gas in square cells."""

from studies import fields, study

if __name__ == "__main__":
    study.main(__doc__, [fields.stretched_flood, fields.stretched_sod, fields.viscosity_ratios])
