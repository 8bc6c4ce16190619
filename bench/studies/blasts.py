"""Shocks in two and three dimensions."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .profiles import crossings
from .runner import Run
from .study import Study, table


class Probe(NamedTuple):
    """A line from undisturbed gas towards a shock, which it meets where density passes `level`."""

    name: str
    origin: Sequence[float]  # Distances count from here,
    direction: Sequence[float]  # along this,
    start: float  # and the search goes from this distance to 0.
    level: float
    expected: float


def locate_shocks(
    study: Study, case: str, cells: int, probes: list[Probe], margin: float | None = None
) -> Run:
    """The margin is one cell by default, where `cells` is for each unit of length."""
    margin = margin or 1 / cells
    lines = [np.linspace(probe.start, 0, 2000) for probe in probes]
    points = [
        np.array(probe.origin) + np.outer(line, probe.direction) / np.linalg.norm(probe.direction)
        for probe, line in zip(probes, lines, strict=True)
    ]
    run = study.dgcc.run(case, {"cells": cells}, np.concatenate(points))
    study.keep_picture(case, run)
    densities = np.split(run.samples["rho"], len(probes))
    rows = [
        [probe.name, study.near(crossings(line, rho, probe.level)[0], probe.expected, margin)]
        for probe, line, rho in zip(probes, lines, densities, strict=True)
    ]
    table(["shock", "place"], rows)
    summary = run.summary
    print(
        f"{summary['elements']} elements, N = {summary['order']}, {summary['steps']} steps,",
        f"{run.rejected_percent:.1f}% rejected, {summary['solve_seconds']:.0f} s.\n",
    )
    return run


def double_mach(study: Study) -> None:
    """Double Mach reflection at t = 0.2."""

    def incident(y: float) -> Probe:
        place = 1 / 6 + (y + 4) / math.sqrt(3)
        return Probe(f"incident, x at y = {y}", (0, y), (1, 0), 4, 4.7, place)

    foot = Probe("the stem's foot, x", (0, 0), (1, 0), 4, 4.7, 2.78)
    run = locate_shocks(study, "double_mach", 42, [incident(1), incident(0.7), foot])
    print(f"Rejected steps, %: {study.at_most(run.rejected_percent, 8, '.1f')}\n")


def quadrants(study: Study) -> None:
    """Four quadrants at t = 0.3."""
    probes = [
        Probe("x on the top side", (0, 1), (1, 0), 1, 1.016, 0.301),
        Probe("y on the right side", (1, 0), (0, 1), 1, 1.016, 0.301),
        Probe("x on the bottom side", (0, 0), (1, 0), 1, 0.335, 0.373),
        Probe("y on the left side", (0, 0), (0, 1), 1, 0.335, 0.373),
    ]
    locate_shocks(study, "quadrants", 40, probes)


def rays(directions: Sequence[Sequence[int]], start: float, radius: float) -> list[Probe]:
    return [Probe(f"r along {way}", [0] * len(way), way, start, 2, radius) for way in directions]


def sedov_2d(study: Study) -> None:
    """Sedov's blast in the plane at t = 1."""
    locate_shocks(study, "sedov_2d", 40, rays([(1, 0), (2, 1), (1, 1), (0, 1)], 1, 0.75))


def sedov_3d(study: Study) -> None:
    """Sedov's blast in space at t = 1."""
    locate_shocks(study, "sedov_3d", 12, rays([(1, 0, 0), (0, 1, 1), (1, 1, 1)], 1.25, 1))


def sedov_weighted(study: Study) -> None:
    """Sedov's blast in space at t = 1, along a radius and beside an axis of symmetry."""
    for case, cells, directions in (
        ("sedov_sphere", 100, [(1,)]),
        ("sedov_axis", 48, [(1, 0), (1, 1), (0, 1)]),
    ):
        probes = [ray._replace(level=3) for ray in rays(directions, 1.2, 1)]
        run = locate_shocks(study, case, cells, probes, margin=0.01)
        print(f"Change of energy: {study.at_most(run.drift('E'), 1e-12, '.0e')}\n")


def nozzle(study: Study) -> None:
    """A steady shock in a nozzle, against the relations of isentropic flow and a normal shock."""
    cells = 60
    line = np.linspace(3, 0, 6000)
    run = study.dgcc.run("nozzle", {"cells": cells}, line)
    study.keep_picture("nozzle", run)
    choked = math.sqrt(1.4) / 1.2**3
    rows = [["shock", study.near(crossings(line, run.samples["mach"], 1)[0], 2.0993, 3 / cells)]]
    for end, flow in run.summary["monitors"].items():
        rows.append([f"error of the {end}", study.at_most(abs(flow - choked), 1e-6, ".0e")])
    table(["figure", "value"], rows)


def explosions(study: Study) -> None:
    """Mild blasts between walls, with viscosity active: the relative change of the integrals."""

    def row(case: str) -> list[str]:
        run = study.dgcc.run(case, {})
        study.keep_picture(case, run)
        nu = run.summary["max_viscosity"]
        drifts = [study.at_most(run.drift(column), 1e-12, ".0e") for column in ("rho", "E")]
        return [case, study.check(nu > 0, f"{nu:.1e}"), *drifts]

    head = ["example", "largest viscosity", "mass", "energy"]
    table(head, map(row, ["explosion_2d", "explosion_3d"]))
