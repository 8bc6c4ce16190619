"""A whole double Mach reflection, beside PyFR and an earlier release."""

import math
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from . import peer, plots
from .runner import Columns, Dgcc, RunError, Settings
from .study import Study, table
from .versus import Timer, builds, comparison, heads, in_turns, name_absent

CELLS = 36  # For each unit of length.


def reflection_mesh(cells: int) -> str:
    """The flow has not reached x = 10/3 at the end, so the mesh stops there."""

    def side_name(axis: int, high: bool, x: float) -> str:
        return [["left", "right"], ["inlet" if x < 1 / 6 else "wall", "top"]][axis][high]

    return peer.grid_mesh("tri", [cells * 10 // 3, cells], 1 / cells, side_name)


def reflection_for_peer(folder: Path, cells: int) -> peer.Case:
    def incident(time: str) -> Settings:
        # PyFR's expressions have no branches.
        place = f"(x - 1.0 / 6 - (y + 20 * {time}) / sqrt(3.0))"
        ahead = f"max(0.0, min(1.0, 1e9 * {place}))"
        jumps = {"rho": (8, 1.4), "u": (7.1447096, 0), "v": (-4.125, 0), "p": (116.5, 1)}
        return {name: f"{a} + ({b} - ({a})) * {ahead}" for name, (a, b) in jumps.items()}

    outside = incident("t") | {"type": "sup-in-fa"}
    flow = {f"soln-bcs-{side}": outside for side in ("left", "right", "top", "inlet")}
    flow |= {"soln-bcs-wall": {"type": "slp-adia-wall"}, "soln-ics": incident("0")}
    return peer.Case(folder, "tri", 4, reflection_mesh(cells), flow)


def fewest_steps(case: peer.Case, guess: int) -> int:
    """Walks from a guess, 5% at a time, to the fewest steps that PyFR survives."""

    def survives(steps: int) -> bool:
        try:
            case.run(0.2 / steps, steps, snapshots=1)
        except RunError as error:
            if "NaN" not in str(error):
                raise
            print(f"- PyFR fails at dt = {0.2 / steps:.3g}.", flush=True)
            return False
        print(f"- PyFR survives dt = {0.2 / steps:.3g}.", flush=True)
        return True

    ladder = {rung: 10 * math.ceil(guess * 1.05**rung / 10) for rung in range(-40, 41)}
    if survives(ladder[0]):
        return next(ladder[1 - rung] for rung in range(1, 41) if not survives(ladder[-rung]))
    return next(ladder[rung] for rung in range(1, 41) if survives(ladder[rung]))


def reflection(study: Study) -> None:
    """Double Mach reflection to t = 0.2 on the same 8,640 triangles at N = 4, on one thread:
    seconds of time stepping."""
    points = (np.argwhere(np.ones((600, 180))) + 0.5) / 180
    steps: dict[str, int] = {}
    fields: Columns = {}

    def ours(name: str, dgcc: Dgcc) -> float:
        run = dgcc.run("double_mach", {"mesh": f'"{mesh}"'}, points, ["--threads", "1"])
        steps[name], fields[name] = run.summary["steps"], run.samples["rho"]
        return float(run.summary["solve_seconds"])

    def theirs() -> float:
        nonlocal points
        other.run(0.2 / steps["PyFR"], steps["PyFR"], snapshots=1)
        points, fields["PyFR"] = other.density(1)
        return other.reading(1).seconds - other.reading(0).seconds

    with tempfile.TemporaryDirectory() as folder:
        (mesh := Path(folder) / "reflection.msh").write_text(reflection_mesh(CELLS))
        timers: dict[str, Timer] = {}
        if peer.installed():
            other = reflection_for_peer(Path(folder), CELLS)
            steps["PyFR"] = study.peer_steps or fewest_steps(other, 520)
            print("" if study.peer_steps else "\n", end="")
            # PyFR goes first, as dgcc is sampled at its nodes.
            timers["PyFR"] = theirs
        timers |= {name: partial(ours, name, dgcc) for name, dgcc in builds(study).items()}
        times = in_turns(study, timers)
    shown: Columns = {name: fields[name] for name in ("dgcc", "PyFR") if name in fields}
    plots.densities(points, shown, study.picture("reflection"))
    targets = {"release": None, "PyFR": 3.0}
    names = ["dgcc", *targets]
    row = [*(steps.get(name, "") for name in names), *comparison(study, times, targets)]
    table([*(f"{name}'s steps" for name in names), *heads(targets)], [row])
    name_absent(study, targets)
