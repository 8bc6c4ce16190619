"""The heat equation, and viscous flows in 2D."""

import tempfile
from pathlib import Path

import numpy as np

from . import plots
from .runner import Array, Run, Settings, execute
from .study import Study, table


def heat(study: Study) -> None:
    """examples/heat.claw at the defaults, and with `bs32` alone. The error is the largest at the
    end, over the largest temperature then."""

    def row(cells: int) -> list[object]:
        ours = study.dgcc.run("heat", {"cells": cells}).summary
        error = ours["errors"]["T"]["linf"] / ours["range"]["T"]["max"]
        # Stability gives all its steps one length, so a part of the run tells the whole.
        pair: Settings = {"cells": cells, "integrator": "bs32", "end": ours["t"] / 20}
        theirs = 20 * study.dgcc.run("heat", pair).summary["rhs_evals"]
        saving = f"{theirs / ours['rhs_evals']:.1f}"
        cost = [ours["steps"], ours["rhs_evals"], f"{ours['solve_seconds']:.2g}"]
        return [f"{cells} x {cells}", study.at_most(error, 1e-4, ".1e"), *cost, saving]

    head = ["quads", "error", "steps", "right-hand sides", "seconds", "bs32 takes times as many"]
    table(head, map(row, (8, 16, 32, 64)))


def plot(study: Study, results: str, picture: Path, options: list[str]) -> None:
    picture.unlink(missing_ok=True)
    execute([str(study.dgcc.command), "plot", results, *options, "-o", str(picture)])


def print_cost(run: Run) -> None:
    summary, last_viscosity = run.summary, run.history["max_viscosity"][-1]
    print(
        f"{summary['elements']} cells, {summary['steps']} steps, {summary['rhs_evals']} right-hand "
        f"sides, {summary['solve_seconds']:.0f} s. Largest artificial viscosity: "
        f"{summary['max_viscosity']:.2g} in the run, {last_viscosity:.2g} at its end.\n"
    )


def flat_plate(study: Study) -> None:
    """Skin friction times the root of Re_x, at Re 100,000 and Mach 0.3. Blasius has 0.664."""
    x = np.linspace(0.01, 0.99, 99)
    run = study.dgcc.run("flat_plate", {}, np.column_stack([x, 0 * x]))
    scaled = run.samples["friction"] * np.sqrt(1e5 * x)
    stations = [np.abs(x - station).argmin() for station in (0.1, 0.3, 0.5, 0.7, 0.9)]
    rows = [[f"{x[i]:.1f}", study.near(scaled[i], 0.664, 0.03 * 0.664)] for i in stations]
    table(["x", "friction"], rows)
    worst = study.at_most(np.abs(scaled / 0.664 - 1)[stations[0] :].max(), 0.03, ".1%")
    drag = run.summary["monitors"]["drag"] * np.sqrt(1e5)
    print(f"From x = 0.1 on, it is off by at most {worst}. The drag: {drag:.3f}, for 1.328.")
    print_cost(run)


def upward_crossings(times: Array, values: Array) -> Array:
    before = np.flatnonzero((values[:-1] < 0) & (values[1:] >= 0))
    return times[before] - values[before] * np.diff(times)[before] / np.diff(values)[before]


def cylinder(study: Study) -> None:
    """Re 100 and Mach 0.2, over the last three periods of the lift."""
    with tempfile.TemporaryDirectory() as out:
        run = study.dgcc.run("vortex_street", {}, folder=Path(out))
        view = ["--columns", "vorticity", "--scale", "diverging", "--limits", "-2:2", "--animate"]
        view += ["--window", "x=-2:18,y=-3.5:3.5", "--resolution", "0.75"]
        plot(study, out, animation := study.picture("vortex_street").with_suffix(".webp"), view)
    plots.shrink_animation(animation)
    times, drag, lift = (run.monitors[name] for name in ("t", "drag", "lift"))
    first, *_, last = upward_crossings(times, lift)[-4:]
    within = (first <= times) & (times < last)
    strouhal = study.near(3 / (last - first), 0.165, 0.03 * 0.165)
    row = [strouhal, study.near(drag[within].mean(), 1.36, 0.03), f"{lift[within].max():.3f}"]
    table(["Strouhal number", "mean drag", "largest lift"], [row])
    print_cost(run)


def triple_point(x: Array, y: Array, pressure: Array) -> tuple[float, float]:
    """Where the lambda's front leg meets the main shock, each taken as straight near there."""

    def front(low: float, high: float, ratio: float) -> Array:
        rows = (low <= y) & (y <= high)
        first = np.argmax(pressure[rows] > ratio * pressure[rows, :1], axis=1)
        return np.polyfit(y[rows], x[first], 1)

    # Halfway up each jump: the leg doubles the pressure, and the main shock trebles it.
    leg, shock = front(0.07, 0.11, 1.5), front(0.16, 0.2, 2)
    height = (shock[1] - leg[1]) / (leg[0] - shock[0])
    return float(np.polyval(shock, height)), float(height)


def vortex_height(x: Array, y: Array, density: Array) -> float:
    """The top of the contour at 90, one of the last that close round the main vortex."""
    is_light = (density[:, (0.75 < x) & (x < 0.83)] < 90).any(axis=1)
    return float(y[is_light].max())


def shock_tube(study: Study) -> None:
    """Daru and Tenaud's, at Re 200 and t = 1."""
    x, y = np.linspace(0.45, 0.9, 451), np.linspace(0.05, 0.22, 341)
    points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    with tempfile.TemporaryDirectory() as out:
        run = study.dgcc.run("viscous_shock_tube", {}, points, folder=Path(out))
        view = ["--columns", "rho", "--contours", "21", "--limits", "22:121", "--resolution", "1"]
        plot(
            study, out, study.picture("viscous_shock_tube"), [*view, "--window", "x=0.4:1,y=0:0.25"]
        )
    pressure, density = (run.samples[name].reshape(len(y), len(x)) for name in ("p", "rho"))
    found = [*triple_point(x, y, pressure), vortex_height(x, y, density)]
    row = [study.near(a, b, 0.05 * b) for a, b in zip(found, (0.58, 0.137, 0.166), strict=True)]
    table(["triple point, x", "y", "vortex's height"], [row])
    print_cost(run)
