"""Runs the `pyfr` on PATH, version 3.1: OpenMP on Gauss nodes, and Euler with its entropy filter
unless a flow says otherwise."""

import itertools
import math
import os
import re
import shutil
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .runner import Array, execute

Sections = dict[str, dict[str, float | str]]


class Shape(NamedTuple):
    dim: int
    gmsh_types: tuple[int, int]  # Of the element and of its faces.
    pieces: (
        str  # The elements of a grid cell, by corners: bit k of a digit is the offset on axis k.
    )
    face: str


SHAPES = {
    "tri": Shape(2, (2, 1), "013 032", "line"),
    "quad": Shape(2, (3, 1), "0132", "line"),
    "tet": Shape(3, (4, 2), "0137 0517 0327 0267 0457 0647", "tri"),
    "hex": Shape(3, (5, 3), "01324576", "quad"),
}
GAUSS_NODES = {"tri": "williams-shunn", "tet": "shunn-ham"}


def installed() -> bool:
    return shutil.which("pyfr") is not None


def navier_stokes(mu: float, prandtl: float, is_filtered: bool) -> Sections:
    """What a flow adds to be viscous, with the LDG constants of PyFR's own examples."""
    capturing = "entropy-filter" if is_filtered else "none"
    return {
        "constants": {"mu": mu, "Pr": prandtl},
        "solver": {"system": "navier-stokes", "shock-capturing": capturing},
        "solver-interfaces": {"ldg-beta": 0.5, "ldg-tau": 0.1},
    }


def grid_mesh(
    element: str, counts: Sequence[int], width: float, side_name: Callable[[int, bool, float], str]
) -> str:
    """A grid in Gmsh 2.2. `side_name` takes a face's axis, whether it is the high side, and x."""
    shape, axes = SHAPES[element], range(len(counts))
    grid = list(itertools.product(*(range(count + 1) for count in counts)))
    number = {point: i for i, point in enumerate(grid, 1)}
    tags, rows = {"fluid": 1}, []
    for cell, piece in itertools.product(np.ndindex(*counts), shape.pieces.split()):
        corners = [tuple(cell[k] + (int(digit) >> k & 1) for k in axes) for digit in piece]
        rows.append((shape.gmsh_types[0], 1, corners))
        for axis, high in itertools.product(axes, (False, True)):
            face = [corner for corner in corners if corner[axis] == high * counts[axis]]
            if len(face) >= shape.dim:
                name = side_name(axis, high, (cell[0] + 0.5) * width)
                rows.append((shape.gmsh_types[1], tags.setdefault(name, len(tags) + 1), face))
    sections = {
        "PhysicalNames": [f'{shape.dim - (tag > 1)} {tag} "{name}"' for name, tag in tags.items()],
        "Nodes": [f"{number[p]} " + " ".join(repr(k * width) for k in (*p, 0)[:3]) for p in grid],
        "Elements": [
            f"{i} {kind} 2 {tag} {tag} " + " ".join(str(number[corner]) for corner in corners)
            for i, (kind, tag, corners) in enumerate(rows, 1)
        ],
    }
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(
        "\n".join([f"${name}", str(len(lines)), *lines, f"$End{name}\n"])
        for name, lines in sections.items()
    )


class Reading(NamedTuple):
    seconds: float  # Outside plugins, since the start.
    evaluations: float


class Case:
    """A mesh and a flow, in a folder of their own."""

    def __init__(self, folder: Path, element: str, order: int, mesh: str, flow: Sections) -> None:
        self.folder, self.element, self.order, self.flow = folder, element, order, flow
        self.mesh_file = folder / "case.msh"
        self.mesh_file.write_text(mesh)
        self.command("import", "case.msh", "case.pyfrm")

    def command(self, *words: str, cache: Path | None = None) -> None:
        one_thread = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        one_rank = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_pml": "ob1"}
        environment = os.environ | one_thread | one_rank | {"OMPI_MCA_btl": "self"}
        if cache:
            environment["XDG_CACHE_HOME"] = str(cache)
        execute(["pyfr", *words], cwd=self.folder, env=environment)

    def run(self, dt: float, steps: int, snapshots: int, cache: Path | None = None) -> float:
        """Takes RK4 steps, with evenly spaced snapshots. Gives the whole command's seconds."""
        face = SHAPES[self.element].face
        nodes = {each: GAUSS_NODES.get(each, "gauss-legendre") for each in (self.element, face)}
        stepping: dict[str, float | str] = {"scheme": "rk4", "controller": "none", "dt": dt}
        sections: Sections = {
            "backend": {"precision": "double"},
            "constants": {"gamma": 1.4},
            "solver": {"system": "euler", "order": self.order, "shock-capturing": "entropy-filter"},
            "solver-time-integrator": stepping | {"formulation": "std", "tend": steps * dt},
            "solver-interfaces": {"riemann-solver": "rusanov"},
            f"solver-interfaces-{face}": {"flux-pts": nodes[face]},
            f"solver-elements-{self.element}": {"soln-pts": nodes[self.element]},
        }
        if snapshots:
            sections["soln-plugin-nancheck"] = {"nsteps": math.gcd(steps, 50)}
            sections["soln-plugin-writer"] = {
                "dt-out": steps * dt / snapshots,
                "basename": "snapshot-{n}",
                "async-timeout": 0,
            }
        with (self.folder / "case.ini").open("w") as file:
            for name in sections | self.flow:
                entries = sections.get(name, {}) | self.flow.get(name, {})
                print(f"[{name}]", *(f"{k} = {v}" for k, v in entries.items()), sep="\n", file=file)
        start = time.monotonic()
        self.command("run", "-b", "openmp", "case.pyfrm", "case.ini", cache=cache)
        return time.monotonic() - start

    def reading(self, snapshot: int) -> Reading:
        """PyFR's own clock and counter, which a snapshot holds as plain text."""
        pattern = rb"^((?:plugin-)?wall-time[\w-]*|nfevals) = ([\d.e+-]+)$"
        content = (self.folder / f"snapshot-{snapshot}.pyfrs").read_bytes()
        stats = {k.decode(): float(v) for k, v in re.findall(pattern, content, re.MULTILINE)}
        plugins = sum(value for key, value in stats.items() if key.startswith("plugin-"))
        return Reading(stats["wall-time"] - plugins, stats["nfevals"])

    def density(self, snapshot: int) -> tuple[Array, Array]:
        """The positions of the solution nodes of simplices, and the density there."""
        import h5py  # Only needed where PyFR is.

        with h5py.File(self.folder / "case.pyfrm") as mesh:
            cells = mesh[f"eles/{self.element}"]
            corners, reference = mesh["nodes"]["location"][cells["nodes"]], cells.attrs["pts"]
        with h5py.File(self.folder / f"snapshot-{snapshot}.pyfrs") as file:
            solution = file[f"soln/p{self.order}-{self.element}"]
            nodes, density = solution.attrs["pts"], solution[:, 0]
        weights = np.insert(nodes, 0, 1, axis=1) @ np.linalg.inv(np.insert(reference, 0, 1, axis=1))
        return (weights @ corners).reshape(density.size, -1), density.ravel()
