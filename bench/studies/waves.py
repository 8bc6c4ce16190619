"""Jumps in advection, in the wave equation and in Burgers' equation."""

import numpy as np

from . import plots
from .profiles import cell_points, crossings
from .runner import Array, Settings
from .study import Study, table


def advected_box(study: Study) -> None:
    """A box on 20 cells at N = 10, after round trips."""
    x = cell_points(0, 10, 20)

    def row(trips: int, detector: str, limit: float) -> list[object]:
        settings: Settings = {"end": 10 * trips} | ({} if limit else {"viscosity.detector": "none"})
        run = study.dgcc.run("advection", settings, x)
        study.keep_picture(f"box_{trips}_{detector}", run)
        u = run.samples["u"]
        overshoot = 100 * max(u.max() - 1, -u.min())
        edge = abs(x - 5) < 2.5
        width = (crossings(x[edge], u[edge], 0.1)[0] - crossings(x[edge], u[edge], 0.9)[-1]) / 0.5
        if trips == 10:
            plots.history(run.history, study.picture("box_history"))
        return [
            trips,
            detector,
            study.at_most(overshoot, limit) if limit else study.at_least(overshoot, 4),
            study.at_most(width, 1),
            run.summary["steps"],
        ]

    cases = [(1, "auto", 1), (10, "auto", 4), (1, "none", 0)] if study.orders([10]) else []
    head = ["trips", "detector", "overshoot, %", "10% to 90%, in cells", "steps"]
    table(head, (row(*case) for case in cases))


def wave_error(study: Study, detector: str, cells: int, time: float, x: Array) -> Array:
    def profile(s: Array) -> Array:
        return np.asarray(2 + np.cos(5 * np.pi * s) + 4 * (abs((s + 1) % 2 - 1) < 0.3))

    # The time error would hide that of the space discretisation.
    settings: Settings = {"cells": cells, "end": time, "integrator": "dp54", "tolerance": 1e-8}
    run = study.dgcc.run("wave", settings | {"viscosity.detector": detector}, x)
    return np.asarray(abs(run.samples["u"] - (profile(x - time) + profile(x + time)) / 2))


def pollution(study: Study) -> None:
    """The wave equation at N = 5 and t = 0.25: the mean error on 160 cells, and its order from 20
    cells on, ahead of the jumps and between them."""
    bins, meshes, times = 100, (20, 40, 80, 160), np.arange(1, 13) / 20
    x = (np.arange(16 * bins) + 0.5) / (8 * bins) - 1
    regions = {"ahead": abs(x) > 0.75, "between": abs(abs(x) - 0.3) < 0.1}

    def order(errors: Array) -> Array:
        """The slope along the first axis, which runs over the meshes."""
        logs = np.log(errors.reshape(len(meshes), -1) + 1e-16)
        return np.asarray(-np.polyfit(np.log(meshes), logs, 1)[0].reshape(errors.shape[1:]))

    rows, maps = [], {}
    for detector in ("none", "decay", "auto"):
        errors = np.array([[wave_error(study, detector, k, t, x) for t in times] for k in meshes])
        maps[detector] = order(errors.reshape(len(meshes), len(times), bins, -1).mean(-1))
        row = [detector]
        for name, region in regions.items():
            means = errors[:, 4, region].mean(-1)
            slope = float(order(means))
            judged = name == "ahead" or detector == "none"
            row += [f"{means[-1]:.1e}", study.at_least(slope, 5.5) if judged else f"{slope:.3g}"]
        rows.append(row)
    plots.order_maps(maps, times, study.picture("pollution"))
    table(["detector", "ahead: error", "order", "between: error", "order"], rows)


def burgers(study: Study) -> None:
    """Burgers' shock on 40 cells, which symmetry puts at 0.715."""
    x = cell_points(0, 1, 40)
    run = study.dgcc.run("burgers", {}, x)
    study.keep_picture("burgers", run)
    shock = crossings(x, run.samples["u"], 0.5)[-1]
    table(["figure", "measured"], [["the shock's place", study.near(shock, 0.715, 0.1 / 40)]])
