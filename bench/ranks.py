#!/usr/bin/env python3
"""Time dgcc on several MPI ranks of this machine, and model it on many. It needs a quiet machine,
`mpiexec` and `gmsh` on PATH, and a build with the tests."""

from studies import ranks, study

if __name__ == "__main__":
    study.main(__doc__, [ranks.speed_up, ranks.memory, ranks.model])
