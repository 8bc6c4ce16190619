"""Adapting meshes, against fixed ones. `--set` may change a study's `order` and `cells`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .profiles import cell_points, l1_norm
from .runner import ROOT, Array, Settings
from .study import Study, table
from .timing import Timed, quickest, timed_run
from .tubes import PAPER, PROBLEMS
from .versus import fastest

LEVELS = 3


def scattered_points(sides: Sequence[float]) -> Array:
    return np.asarray(np.random.default_rng(0).random((50_000, len(sides))) * sides)


def against_finest(
    study: Study, case: str | Path, given: Settings, column: str, points: Array, speed_up: float
) -> None:
    def solve(adapt: int, refine: int) -> Timed:
        settings = given | study.dgcc.overrides | {"adapt": adapt}
        return quickest(
            study,
            lambda: timed_run(study, case, settings, points, ["--refine", str(refine)]),
            lambda timed: timed.seconds,
        )

    def difference(timed: Timed) -> float:
        return float(np.abs(timed.run.samples[column] - finest.run.samples[column]).mean())

    def row(name: str, timed: Timed) -> list[object]:
        summary = timed.run.summary
        counts = [f"{timed.mean_elements:.0f}", summary["most_elements"], summary["steps"]]
        return [name, *counts, f"{timed.seconds:.2f}", f"{difference(timed):.2e}"]

    adapted, coarser, finest = solve(LEVELS, 0), solve(0, LEVELS - 1), solve(0, LEVELS)
    study.keep_picture(f"{Path(case).name}_adapted", adapted.run)
    table(
        ["mesh", "mean elements", "most", "steps", "seconds", f"mean difference in {column}"],
        [row("finest", finest), row("one level fewer", coarser), row("adapted", adapted)],
    )
    share = 100 * adapted.run.summary["adapt_seconds"] / adapted.run.summary["solve_seconds"]
    figures = [
        study.at_most(difference(adapted) / difference(coarser), 0.5, ".2f"),
        study.at_least(finest.seconds / adapted.seconds, speed_up, ".1f"),
        study.at_most(share, 15, ".1f"),
    ]
    table(["difference, over one level's", "speed-up", "adapting, % of the time"], [figures])


def double_mach(study: Study) -> None:
    """Double Mach reflection on triangles, with three levels, against the finest mesh."""
    settings: Settings = {"cells": 12, "order": 3}
    against_finest(study, "double_mach", settings, "rho", scattered_points([4, 1]), 4)


def dam_break(study: Study) -> None:
    """A round dam on triangles, with three levels, against the finest mesh."""
    settings: Settings = {"cells": 32, "order": 3}
    against_finest(study, ROOT / "bench" / "round_dam", settings, "h", scattered_points([1, 1]), 4)


def sedov(study: Study) -> None:
    """Sedov's blast on hexes, with three levels, against the finest mesh."""
    # The charge fills one cell of the mesh with one level fewer, so all three hold it exactly.
    mesh = "box([0, 0, 0], [1.25, 1.25, 1.25], [1, 1, 1] * cells * 1.25 / 4, hex)"
    settings: Settings = {"cells": 12.8, "order": 2, "mesh": mesh}
    against_finest(study, "sedov_3d", settings, "rho", scattered_points([1.25] * 3), 8)


def smooth_flow(study: Study) -> None:
    """Smooth flow that the mesh resolves, with `adapt = 3` and without."""

    def row(case: str, settings: Settings) -> list[object]:
        most: dict[int, int] = {}

        def seconds(adapt: int) -> float:
            timed = timed_run(study, case, settings | {"adapt": adapt})
            most[adapt] = timed.run.summary["most_elements"]
            return timed.seconds

        fixed, adapting = fastest(study, [lambda: seconds(0), lambda: seconds(LEVELS)])
        added = study.at_most(most[LEVELS] - most[0], 0, ".0f")
        return [case, most[0], added, f"{fixed:.2f}", study.at_most(adapting / fixed, 1.05, ".2f")]

    cases: dict[str, Settings] = {
        "density_wave_1d": {"cells": 1000},
        "density_wave_2d": {"cells": 48},
        "density_wave_3d": {"cells": 9},
        "vortex": {"cells": 48},
    }
    head = ["example", "elements", "added", "seconds without", "slow-down"]
    table(head, (row(*entry) for entry in cases.items()))


def adapted_sod_table(study: Study) -> None:
    """Sod's problem from 3 cells for each 20 of the paper's K, with five levels, or four at
    K = 20: the L1 error of density, and the mean number of unknowns, over the paper's."""
    orders = study.orders(PAPER)

    def cell(order: int, row: int) -> str:
        if row >= len(PAPER[order]):
            return ""
        cells = 3 << row
        levels = 4 if row == 0 else 5
        x = cell_points(0, 1, cells << levels)
        settings: Settings = {"order": order, "cells": cells, "adapt": levels}
        timed = timed_run(study, "shock_tube", settings, x)
        error = l1_norm(x, timed.run.samples["rho"] - PROBLEMS["shock_tube"].tube.density(x))
        errors, unknowns = error / PAPER[order][row], timed.mean_elements / (20 << row)
        return f"{study.at_most(errors, 0.5, '.2f')}, {study.at_most(unknowns, 1, '.2f')}"

    rows = [row for row in range(6) if 20 << row <= study.most_cells]
    table(
        ["K", *(f"N = {order}" for order in orders)],
        ([20 << row, *(cell(order, row) for order in orders)] for row in rows),
    )
