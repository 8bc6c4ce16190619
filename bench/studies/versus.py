"""dgcc beside PyFR. Their runs take turns, so that both meet the same state of the machine."""

import math
import statistics
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from . import peer, plots
from .runner import RunError, Settings
from .study import Study, table


class Smooth(NamedTuple):
    """A density wave on a periodic grid."""

    element: str
    order: int
    cells: int

    @property
    def dim(self) -> int:
        return peer.SHAPES[self.element].dim

    @property
    def example(self) -> str:
        return f"density_wave_{self.dim}d"

    @property
    def settings(self) -> Settings:
        kind = "triangle" if self.element == "tri" else self.element
        grid = ", ".join(str([k] * self.dim) for k in (0, 1, self.cells))
        mesh = f"{'rectangle' if self.dim == 2 else 'box'}({grid}, {kind})"
        flat: Settings = {"waves_z": 0} if self.dim == 3 else {}
        return flat | {"mesh": mesh, "order": self.order, "end": 100}

    def for_peer(self, folder: Path) -> peer.Case:
        def side_name(axis: int, high: bool, _: float) -> str:
            return f"periodic_{axis}_{'r' if high else 'l'}"

        mesh = peer.grid_mesh(self.element, [self.cells] * self.dim, 1 / self.cells, side_name)
        flow: Settings = {"rho": "2 + sin(2 * pi * x) * cos(2 * pi * y) / 2", "p": 1}
        flow |= {"u": 0.7, "v": -0.4, "w": 0.2}
        return peer.Case(folder, self.element, self.order, mesh, {"soln-ics": flow})


TRIANGLES = Smooth("tri", 4, 64)
SMOOTH = [TRIANGLES, Smooth("quad", 4, 64), Smooth("tet", 3, 12), Smooth("hex", 3, 16)]
SMALL_STEP = 2.0**-14  # A power of two, so that PyFR's snapshots fall exactly on steps.
NO_PEER = "pyfr is not on PATH, so only dgcc's figures are given.\n"


def medians(study: Study, timers: Sequence[Callable[[], float]]) -> list[float]:
    rounds = [[timer() for timer in timers] for _ in range(study.repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def comparison(study: Study, times: Sequence[float], target: float) -> list[str]:
    ours, *theirs = times
    if not theirs:
        return [f"{ours:.3g}", "", ""]
    return [f"{ours:.3g}", f"{theirs[0]:.3g}", study.at_least(theirs[0] / ours, target)]


def smooth_flow(study: Study) -> None:
    """Smooth flow with shock capturing on, on one thread: ns for each node and right-hand side."""

    def row(case: Smooth, folder: Path) -> list[object]:
        summary = study.dgcc.run(case.example, case.settings, flags=["--steps", "1"]).summary

        def ours() -> float:
            report = study.dgcc.bench(case.example, case.settings, ["--threads", "1"])
            return float(report["ns_per_node_rhs"])

        def theirs() -> float:
            # The first half of the steps is left out, as PyFR compiles kernels during it.
            other.run(SMALL_STEP, 40, snapshots=2)
            seconds, evaluations = np.subtract(other.reading(2), other.reading(1))
            return float(1e9 * seconds / evaluations / summary["nodes"])

        timers = [ours]
        if peer.installed():
            other = case.for_peer(folder)
            timers.append(theirs)
        name = f"{summary['elements']:,} {case.element}"
        return [name, case.order, *comparison(study, medians(study, timers), 3)]

    with tempfile.TemporaryDirectory() as folder:
        cases = (case for case in SMOOTH if study.orders([case.order]))
        table(["elements", "N", "dgcc", "PyFR", "ratio"], (row(c, Path(folder)) for c in cases))
    print("" if peer.installed() else NO_PEER, end="")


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
    cells = 36
    points = (np.argwhere(np.ones((600, 180))) + 0.5) / 180
    steps, fields = ["", ""], {}

    def ours() -> float:
        run = study.dgcc.run("double_mach", {"mesh": f'"{mesh}"'}, points, ["--threads", "1"])
        steps[0], fields["dgcc"] = run.summary["steps"], run.samples["rho"]
        return float(run.summary["solve_seconds"])

    def theirs() -> float:
        other.run(0.2 / fewest, fewest, snapshots=1)
        return other.reading(1).seconds - other.reading(0).seconds

    with tempfile.TemporaryDirectory() as name:
        timers = [ours]
        if peer.installed():
            other = reflection_for_peer(Path(name), cells)
            fewest = fewest_steps(other, 520)
            steps[1] = str(fewest)
            # A run that fails writes no last snapshot, so this is of the fastest that survived.
            points, fields["PyFR"] = other.density(1)
            timers.append(theirs)
        print("" if peer.installed() else NO_PEER)
        (mesh := Path(name) / "reflection.msh").write_text(reflection_mesh(cells))
        times = medians(study, timers)
    plots.densities(points, dict(reversed(fields.items())), study.picture("reflection"))
    head = ["dgcc's steps", "PyFR's steps", "dgcc", "PyFR", "ratio"]
    table(head, [[*steps, *comparison(study, times, 2)]])


def start_up(study: Study) -> None:
    """Seconds from the command to the end of the first step, on 8,192 triangles. dgcc starts its
    initial frame on the way; PyFR writes nothing, and has imported its mesh before."""

    def ours(cache: Path) -> float:
        flags = ["--steps", "1"]
        run = study.dgcc.run(TRIANGLES.example, TRIANGLES.settings, flags=flags, cache=cache)
        return run.seconds_to_history

    with tempfile.TemporaryDirectory() as name:
        other = TRIANGLES.for_peer(Path(name)) if peer.installed() else None

        def times(cache: Callable[[], Path]) -> list[float]:
            timers = [lambda: ours(cache())]
            if other:
                timers.append(lambda: other.run(SMALL_STEP, 1, snapshots=0, cache=cache()))
            return medians(study, timers)

        def empty() -> Path:
            return Path(tempfile.mkdtemp(dir=name))

        warm = empty()
        times(lambda: warm)
        rows = [
            ["empty", *comparison(study, times(empty), 3)],
            ["warm", *comparison(study, times(lambda: warm), 10)],
        ]
        table(["cache", "dgcc", "PyFR", "ratio"], rows)
        print("" if other else NO_PEER, end="")
        (sod,) = medians(study, [lambda: study.dgcc.run("euler", {}, cache=empty()).seconds])
        print(f"All of examples/euler.claw with an empty cache: {study.at_most(sod, 2)} s.\n")
