#!/usr/bin/env python3
"""Time the reading of large grids of data. It needs a build with the tests, and 3 GB of disk."""

from studies import grids, study

if __name__ == "__main__":
    study.main(__doc__, [grids.reading])
