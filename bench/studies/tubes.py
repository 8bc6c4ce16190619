"""Euler's equations in one dimension."""

from collections.abc import Iterator
from typing import NamedTuple

from .exact_riemann import Gas, Tube
from .profiles import cell_points, crossings, l1_norm, total_variation
from .runner import Run, RunError, Settings
from .study import Study, table

# The L1 errors of Klöckner, Warburton and Hesthaven (2011), by order, from 20 cells upwards.
PAPER = {
    4: (9.982e-3, 5.442e-3, 2.945e-3, 1.548e-3, 8.087e-4, 4.207e-4),
    5: (7.934e-3, 4.231e-3, 2.219e-3, 1.166e-3, 6.006e-4, 3.111e-4),
    7: (6.522e-3, 3.395e-3, 1.778e-3, 9.488e-4, 5.121e-4, 2.806e-4),
    9: (5.567e-3, 2.921e-3, 1.568e-3, 8.329e-4, 4.598e-4),
}


class Problem(NamedTuple):
    tube: Tube
    star: tuple[float, float]  # Known values, to check the exact solver.
    limit: float  # On the error at order 4, on 80 and 81 cells.


PROBLEMS = {
    "shock_tube": Problem(
        Tube(Gas(1, 0, 1), Gas(0.125, 0, 0.1), 0.5, 0.25), (0.303130178, 0.92745262), 3.1e-3
    ),
    "sonic_point": Problem(
        Tube(Gas(1, 0.75, 1), Gas(0.125, 0, 0.1), 0.3, 0.2), (0.466293567, 1.36090552), 4.5e-3
    ),
    "lax": Problem(
        Tube(Gas(0.445, 0.698, 3.528), Gas(0.5, 0, 0.571), 0.5, 0.13),
        (2.46609792, 1.52872303),
        8.9e-3,
    ),
    "near_vacuum": Problem(
        Tube(Gas(1, -2, 0.4), Gas(1, 2, 0.4), 0.5, 0.15), (0.00189387342, 0), 6.1e-3
    ),
    "strong_shock": Problem(
        Tube(Gas(1, 0, 1000), Gas(1, 0, 0.01), 0.5, 0.012), (460.893787, 19.5974514), 8.1e-2
    ),
    "collision": Problem(
        Tube(Gas(5.99924, 19.5975, 460.894), Gas(5.99242, -6.19633, 46.095), 0.4, 0.035),
        (1691.64696, 8.68977441),
        0.28,
    ),
}


def solve(study: Study, name: str, order: int, cells: int) -> tuple[float, Run]:
    """The L1 error of density, and the run."""
    x = cell_points(0, 1, cells)
    run = study.dgcc.run(name, {"order": order, "cells": cells}, x)
    return l1_norm(x, run.samples["rho"] - PROBLEMS[name].tube.density(x)), run


def star_values(study: Study) -> None:
    """The exact solver's pressure and velocity at the contact, against known values."""

    def row(name: str, problem: Problem) -> list[str]:
        pairs = zip(problem.tube.star(), problem.star, strict=True)
        return [name] + [
            study.check(abs(ours - known) <= 1e-8 * abs(known) + 1e-12, f"{round(ours, 12):.9g}")
            for ours, known in pairs
        ]

    table(["problem", "p*", "u*"], (row(*entry) for entry in PROBLEMS.items()))


def sod_table(study: Study) -> None:
    """Sod's problem: the L1 error of density / the paper's = their ratio."""
    orders = study.orders(PAPER)

    def cell(order: int, level: int) -> str:
        if level >= len(PAPER[order]):
            return ""
        error, paper = solve(study, "shock_tube", order, 20 << level)[0], PAPER[order][level]
        return study.check(error <= paper, f"{error:.2e} / {paper:.2e} = {error / paper:.2f}")

    levels = [level for level in range(6) if 20 << level <= study.most_cells]
    table(
        ["K", *(f"N = {order}" for order in orders)],
        ([20 << level, *(cell(order, level) for order in orders)] for level in levels),
    )


def sod_by_order(study: Study) -> None:
    """Sod's problem on 80 cells, at each order."""
    error_limits = {1: 8e-3, 2: 5e-3, 3: 3.5e-3} | {n: errors[2] for n, errors in PAPER.items()}

    def row(order: int) -> list[object]:
        error, run = solve(study, "shock_tube", order, 80)
        variation = total_variation(run.samples["rho"]) / (1 - 0.125)
        limit = error_limits.get(order)
        return [
            order,
            study.at_most(error, limit, ".2e") if limit else f"{error:.2e}",
            study.at_most(variation, 1.2, ".3f") if order == 5 else f"{variation:.3f}",
            run.summary["steps"],
            study.at_most(run.rejected_percent, 8, ".1f"),
        ]

    head = ["N", "L1 error of density", "total variation / exact", "steps", "rejected, %"]
    table(head, map(row, study.orders(range(1, 10))))


def riemann_limits(study: Study) -> None:
    """Six Riemann problems at order 4: the L1 error of density, and the steps taken."""

    def cell(name: str, cells: int) -> str:
        try:
            error, run = solve(study, name, 4, cells)
        except RunError as failure:
            return study.failure(failure)
        steps = f"{run.summary['steps']} steps, {run.rejected_percent:.0f}% rejected"
        return f"{study.at_most(error, PROBLEMS[name].limit, '.2e')}; {steps}"

    rows = ([name, cell(name, 80), cell(name, 81)] for name in PROBLEMS if study.orders([4]))
    table(["problem", "K = 80, jump on a face", "K = 81, jump in a cell"], rows)


def riemann_orders(study: Study) -> None:
    """Six Riemann problems: the error on 160 cells / that on 40, then 161 / 41. Each must be at
    most 0.67, with density and pressure positive."""

    def ratio(name: str, order: int, extra: int) -> str:
        try:
            (coarse, fine), runs = zip(
                *(solve(study, name, order, cells + extra) for cells in (40, 160)), strict=True
            )
        except RunError as failure:
            return study.failure(failure)
        if min(run.summary["range"][each]["min"] for run in runs for each in ("rho", "p")) <= 0:
            return study.check(False, "not positive")
        return study.check(fine <= coarse * 2 / 3, f"{fine / coarse:.2f}")

    rows = (
        [order, *(f"{ratio(name, order, 0)}, {ratio(name, order, 1)}" for name in PROBLEMS)]
        for order in study.orders(range(1, 10))
    )
    table(["N", *PROBLEMS], rows)


def weak_jumps(study: Study) -> None:
    """A jump of 10% on 40 cells: the largest viscosity over (wave speed) h / N, and the overshoot
    as a share of the jump in density."""
    x = cell_points(0, 1, 40)
    right: Settings = {"rho_right": 1, "p_right": 1, "cells": 40, "jump": 0.31}
    contact = right | {"rho_left": 1.1, "u_left": 1, "u_right": 1}
    shock = right | {"rho_left": 1.1, "p_left": 1.142857, "u_left": 0.113961}

    def cells(settings: Settings, order: int, speed: float) -> list[str]:
        run = study.dgcc.run("shock_tube", settings | {"order": order}, x)
        share = run.summary["max_viscosity"] / (speed / 40 / order)
        overshoot = (abs(run.samples["rho"] - 1.05).max() - 0.05) / 0.1
        return [study.check(share > 0, f"{share:.3f}"), f"{overshoot:.1%}"]

    orders = study.orders(range(1, 10))
    rows = ([n, *cells(contact, n, 2.18), *cells(shock, n, 1.32)] for n in orders)
    table(["N", "contact: viscosity", "overshoot", "shock: viscosity", "overshoot"], rows)


def lax_and_shu_osher(study: Study) -> None:
    """The paper's other gas problems, at N = 5 on 80 cells."""

    def rows() -> Iterator[list[str]]:
        error, run = solve(study, "lax", 5, 80)
        study.keep_picture("lax", run)
        yield ["Lax: L1 error of density", study.at_most(error, PROBLEMS["lax"].limit, ".2e")]
        x = cell_points(-5, 5, 80)
        run = study.dgcc.run("shu_osher", {}, x)
        study.keep_picture("shu_osher", run)
        shock = crossings(x, run.samples["rho"], 2.2)[-1]
        yield ["Shu-Osher: the shock's place", study.near(shock, 2.39, 10 / 80)]

    table(["figure", "measured"], rows())


def woodward_colella(study: Study) -> None:
    """Two blast waves between walls, at N = 4 on 200 cells."""
    x = cell_points(0, 1, 200)
    run = study.dgcc.run("woodward_colella", {}, x)
    study.keep_picture("woodward_colella", run)
    pressure = run.samples["p"]
    rows = [
        ["relative change of mass", study.at_most(run.drift("rho"), 1e-12, ".0e")],
        ["relative change of energy", study.at_most(run.drift("E"), 1e-12, ".0e")],
        ["left shock", study.near(crossings(x, pressure, 250)[0], 0.647, 1 / 200)],
        ["right shock", study.near(crossings(x, pressure, 60)[-1], 0.866, 1 / 200)],
    ]
    table(["figure", "measured"], rows)
