"""Orders of convergence with physical diffusion, on every shape."""

import math
from itertools import pairwise

from .runner import ROOT, Settings
from .study import Study, table

# The coarser mesh's cells in a unit of length, for N = 1 to 5; and the side of each shape's domain.
DENSITIES = [16, 8, 8, 8, 4]
SIDES = {"interval": 1, "triangle": 1, "quad": 1, "tet": 0.5, "hex": 0.5}


def grid(shape: str, density: int) -> str:
    side = SIDES[shape]
    cells = round(side * density)
    if shape == "interval":
        return f"interval(0, {side}, {cells})"
    if shape in ("triangle", "quad"):
        return f"rectangle(0, {[side] * 2}, {[cells] * 2}, {shape})"
    return f"box(0, {[side] * 3}, {[cells] * 3}, {shape})"


def orders(study: Study, case: str, columns: list[str]) -> None:
    def order(shape: str, degree: int) -> str:
        def errors(density: int) -> list[float]:
            mesh = grid(shape, density)
            settings: Settings = {"mesh": mesh, "order": degree, "tolerance": 1e-11}
            found = study.dgcc.run(ROOT / "bench" / case, settings).summary["errors"]
            return [found[column]["l2"] for column in columns]

        density = DENSITIES[degree - 1]
        pairs = zip(errors(density), errors(2 * density), strict=True)
        return study.at_least(min(math.log2(a / b) for a, b in pairs), degree + 0.7, ".2f")

    degrees = study.orders(range(1, 6))
    rows = ([shape, *(order(shape, degree) for degree in degrees)] for shape in SIDES)
    table(["shape", *(f"N = {degree}" for degree in degrees)], rows)


def scalar_orders(study: Study) -> None:
    """Anisotropic advection-diffusion: the order of the L2 error between two meshes."""
    orders(study, "spreading_wave", ["u"])


def flow_orders(study: Study) -> None:
    """Manufactured Navier-Stokes flow: the least order of the L2 errors of rho, m_x and E."""
    orders(study, "viscous_wave", ["rho", "m_x", "E"])


def thick_flow(study: Study) -> None:
    """The same at 30 times the viscosity: the density's order on quads, from 2 x 2."""

    def row(degree: int) -> list[object]:
        def error(density: int) -> float:
            settings: Settings = {"mesh": grid("quad", density), "order": degree, "mu": 0.03}
            run = study.dgcc.run(ROOT / "bench" / "viscous_wave", settings | {"tolerance": 1e-11})
            return float(run.summary["errors"]["rho"]["l2"])

        *rates, last = (math.log2(a / b) for a, b in pairwise(map(error, [2, 4, 8, 16])))
        return [
            degree,
            *(f"{rate:.2f}" for rate in rates),
            study.at_least(last, degree + 0.7, ".2f"),
        ]

    table(["N", "to 4", "to 8", "to 16"], map(row, study.orders(range(1, 6))))


def profiles(study: Study) -> None:
    """Becker's shock and Barenblatt's front at the defaults: L1 errors, and the least value."""

    def row(cells: int) -> list[object]:
        shock = study.dgcc.run("becker", {"cells": cells}).summary
        front = study.dgcc.run("barenblatt", {"cells": cells}).summary
        errors = [shock["errors"]["rho"]["l1"], front["errors"]["u"]["l1"]]
        return [cells, *(f"{e:.2e}" for e in errors), study.at_least(front["range"]["u"]["min"], 0)]

    table(["cells", "Becker", "Barenblatt", "least"], map(row, [10, 20, 40, 80]))
