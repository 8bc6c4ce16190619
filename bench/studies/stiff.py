"""Friction at a dry front, a relaxation system and Robertson's kinetics."""

import math

import numpy as np

from .runner import ROOT, Run, Settings
from .study import Study, table

BENCH = ROOT / "bench"
ROBERTSON = {
    40: [0.7158271, 9.185535e-6, 0.2841637],
    1e11: [2.083340e-8, 8.333361e-14, 0.99999998],
}


def attempts(run: Run) -> int:
    return int(run.summary["steps"] + run.summary["rejected"])


def friction(study: Study) -> None:
    """A flood over a dry bed: attempted steps over those without friction, and where the depth
    falls to 1 mm, in cells of 2.5 m."""
    x = np.linspace(0, 100, 10001)

    def front(run: Run) -> float:
        return float(x[run.samples["h"] > 1e-3].max())

    smooth = attempts(study.dgcc.run(BENCH / "rough_flood", {"manning": 0}))
    explicit: Settings = {"integrator": "ssp43", "tolerance": 1e-6}
    tiny = study.dgcc.run(BENCH / "rough_flood", explicit, x)

    def row(case: str) -> list[object]:
        run = study.dgcc.run(BENCH / case, {}, x)
        ratio = study.at_most(attempts(run) / smooth, 1.5)
        return [case, attempts(run), ratio, study.near(front(run), front(tiny), 0.5)]

    rows = [row("rough_flood"), row("own_friction")]
    rows += [["no friction", smooth, "", ""], ["explicit", attempts(tiny), "", front(tiny)]]
    table(["case", "steps", "ratio", "front"], rows)


def relaxation(study: Study) -> None:
    """Jin and Xin's system: attempted steps and the L2 error of v on 20 cells, and the order from
    there to 40."""

    def run(tau: float, cells: int) -> Run:
        return study.dgcc.run(BENCH / "relaxation", {"tau": tau, "cells": cells})

    mild = attempts(run(1, 20))

    def row(tau: float) -> list[object]:
        runs = [run(tau, cells) for cells in (20, 40)]
        coarse, fine = (each.summary["errors"]["v"]["l2"] for each in runs)
        order = math.log2(coarse / fine)
        return [
            f"{tau:g}",
            study.at_most(attempts(runs[0]), 2 * mild, ".0f"),
            f"{coarse:.1e}",
            study.at_least(order, 1.9) if tau in (1, 1e-10) else f"{order:.3g}",
        ]

    table(["tau", "steps", "error", "order"], map(row, [1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-10]))


def kinetics(study: Study) -> None:
    """Robertson's reactions at the default tolerance: relative errors against published values."""

    def row(end: float) -> list[object]:
        run = study.dgcc.run(BENCH / "robertson", {"end": end})
        found = (run.summary["range"][name]["max"] for name in "abc")
        errors = (abs(a / b - 1) for a, b in zip(found, ROBERTSON[end], strict=True))
        return [f"{end:g}", attempts(run), *(study.at_most(e, 5e-5, ".1e") for e in errors)]

    table(["t", "steps", "a", "b", "c"], map(row, ROBERTSON))
