#!/usr/bin/env python3
"""The CUDA kernels' resources and traffic, which need no GPU, and their speed, which needs one."""

from studies import cuda, study

if __name__ == "__main__":
    study.main(__doc__, [cuda.resources, cuda.traffic, cuda.agreement, cuda.fit, cuda.speed])
