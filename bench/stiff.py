#!/usr/bin/env python3
"""Stiff sources against exact solutions, published values and tiny explicit steps."""

from studies import stiff, study

if __name__ == "__main__":
    study.main(__doc__, [stiff.friction, stiff.relaxation, stiff.kinetics])
