"""One law on every shape, for the tests that read dgcc's files with Python's libraries."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

# Far from a polynomial in each cell, so that any two nodes out of order show.
LAW = """
state ρ, v[dim]
flux ρ = v
flux v = ρ * I
wavespeed = 1
let energy = ρ^2 + dot(v, v)
param plain = 0
let wavy = sin(3 * x + 5 * y^2 + 7 * z * x)
let smooth = if plain == 1 then x + 2 * y^2 + z else if z < 0.25 then x else 0
initial = state(if plain > 0 then smooth else wavy, pos * cos(4 * x - 3 * y + 2 * z))
boundary default = self
end = 0.002
output energy
"""
MESHES = {
    "interval": (1, "interval(0, 1, 3)"),
    "triangle": (2, "rectangle([0, 0], [1, 1], [2, 2], triangle)"),
    "quad": (2, "rectangle([0, 0], [1, 1], [2, 3], quad)"),
    "tet": (3, "box([0, 0, 0], [1, 1, 1], [1, 1, 2], tet)"),
    "hex": (3, "box([0, 0, 0], [1, 1, 1], [1, 2, 2], hex)"),
}
# Simplices nest their nodes, so these orders reach the inner layers.
ORDERS = {"interval": 5, "triangle": 7, "quad": 3, "tet": 5, "hex": 3}


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.out = self.folder / "case.out"

    def dgcc(self, shape, *options, launcher=(), status=0):
        (self.folder / "case.claw").write_text(
            f"{LAW}\nmesh = {MESHES[shape][1]}\norder = {ORDERS[shape]}\n", encoding="utf-8"
        )
        command = [os.environ["DGCC"], "case.claw", "--backend=cpu", "--threads=1", *options]
        result = subprocess.run(
            [*launcher, *command], cwd=self.folder, capture_output=True, encoding="utf-8"
        )
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def on_ranks(self, count):
        """A launcher's words. Skips the test where there is no MPI."""
        if not (
            shutil.which("mpiexec") and list(Path(os.environ["DGCC"]).parent.glob("*dgcc_mpi*"))
        ):
            self.skipTest("no MPI")
        return ["mpiexec", "--allow-run-as-root", "--oversubscribe", "-n", str(count)]
