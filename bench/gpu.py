#!/usr/bin/env python3
"""The CUDA kernels' resources and traffic, which need no GPU, and their speed, which needs one."""

from studies import counts, cuda, study

if __name__ == "__main__":
    sections = [cuda.resources, cuda.traffic, counts.counts, cuda.agreement, cuda.fit, cuda.speed]
    study.main(__doc__, sections)
