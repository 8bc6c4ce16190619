#!/usr/bin/env python3
"""Time the reading of large Gmsh meshes. It needs `gmsh` on PATH, and a build with the tests."""

from studies import meshes, study

if __name__ == "__main__":
    study.main(__doc__, [meshes.reading])
