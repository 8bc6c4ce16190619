"""dgcc beside PyFR and an earlier release. Their runs take turns, so that all meet the same state
of the machine."""

import tempfile
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from . import peer
from .runner import ROOT, Dgcc, Settings
from .study import Study, table

Timer = Callable[[], float]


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

    def for_peer(self, folder: Path, law: peer.Sections | None = None) -> peer.Case:
        def side_name(axis: int, high: bool, _: float) -> str:
            return f"periodic_{axis}_{'r' if high else 'l'}"

        mesh = peer.grid_mesh(self.element, [self.cells] * self.dim, 1 / self.cells, side_name)
        flow: Settings = {"rho": "2 + sin(2 * pi * x) * cos(2 * pi * y) / 2", "p": 1}
        flow |= {"u": 0.7, "v": -0.4, "w": 0.2}
        return peer.Case(folder, self.element, self.order, mesh, {"soln-ics": flow} | (law or {}))


TRIANGLES = Smooth("tri", 4, 64)
SMOOTH = [TRIANGLES, Smooth("quad", 4, 64), Smooth("tet", 3, 12), Smooth("hex", 3, 16)]
SMALL_STEP = 2.0**-14  # A power of two, so that PyFR's snapshots fall exactly on steps.
OVER_RELEASE = 1.5
OVER_PEER = {"tri": 5, "tet": 5, "quad": 7, "hex": 7}
OVER_PEER_WHEN_VISCOUS = {"tri": 3, "tet": 3, "quad": 4, "hex": 4}
MU = 1e-4  # So small that waves set the step.


def fastest(study: Study, timers: Sequence[Timer]) -> list[float]:
    """Each timer's least time, as other work on a machine can only add to it."""
    rounds = [[timer() for timer in timers] for _ in range(study.repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def in_turns(study: Study, timers: Mapping[str, Timer]) -> dict[str, float]:
    return dict(zip(timers, fastest(study, list(timers.values())), strict=True))


def builds(study: Study) -> dict[str, Dgcc]:
    return {"dgcc": study.dgcc} | ({"release": study.release} if study.release else {})


def heads(rivals: Iterable[str]) -> list[str]:
    return ["dgcc", *(head for rival in rivals for head in (rival, f"{rival} / dgcc"))]


def comparison(
    study: Study, times: Mapping[str, float], targets: Mapping[str, float | None]
) -> list[str]:
    """The cells under `heads`. Those of a rival that was not timed are empty."""
    cells = [f"{times['dgcc']:.3g}"]
    for rival, target in targets.items():
        if rival not in times:
            cells += ["", ""]
            continue
        ratio = times[rival] / times["dgcc"]
        verdict = f"{ratio:.3g}" if target is None else study.at_least(ratio, target)
        cells += [f"{times[rival]:.3g}", verdict]
    return cells


def name_absent(study: Study, rivals: Collection[str]) -> None:
    if "release" in rivals and not study.release:
        print("No --release is given, so its figures are left out.\n")
    if "PyFR" in rivals and not peer.installed():
        print("pyfr is not on PATH, so its figures are left out.\n")


def peer_cost(case: peer.Case, nodes: int) -> float:
    """In ns for each node and right-hand side. The first half of the steps is left out, as PyFR
    compiles kernels during it."""
    case.run(SMALL_STEP, 40, snapshots=2)
    seconds, evaluations = np.subtract(case.reading(2), case.reading(1))
    return float(1e9 * seconds / evaluations / nodes)


def smooth_flow(study: Study) -> None:
    """Smooth flow with shock capturing on, on one thread: ns for each node and right-hand side."""

    def row(case: Smooth, folder: Path) -> list[object]:
        report: dict[str, Any] = {}

        def ours(dgcc: Dgcc) -> float:
            report.update(dgcc.bench(case.example, case.settings, ["--threads", "1"]))
            return float(report["ns_per_node_rhs"])

        timers: dict[str, Timer] = {name: partial(ours, b) for name, b in builds(study).items()}
        if peer.installed():
            other = case.for_peer(folder)
            timers["PyFR"] = lambda: peer_cost(other, report["nodes"])
        targets = {"release": OVER_RELEASE, "PyFR": OVER_PEER[case.element]}
        cells = comparison(study, in_turns(study, timers), targets)
        return [f"{report['elements']:,} {case.element}", case.order, *cells]

    rivals = ["release", "PyFR"]
    with tempfile.TemporaryDirectory() as folder:
        cases = (case for case in SMOOTH if study.orders([case.order]))
        table(["elements", "N", *heads(rivals)], (row(case, Path(folder)) for case in cases))
    name_absent(study, rivals)


def navier_stokes(study: Study) -> None:
    """The same flow with viscosity and heat conduction, beside PyFR with its entropy filter and
    without: ns for each node and right-hand side."""
    rivals = {"PyFR": True, "unfiltered": False}

    def row(case: Smooth, folder: Path) -> list[object]:
        text = (ROOT / "examples" / f"{case.example}.claw").read_text()
        (program := folder / "viscous.claw").write_text(
            text.replace("use euler", "use navier_stokes")
        )
        report: dict[str, Any] = {}

        def ours() -> float:
            report.update(study.dgcc.bench(program, case.settings | {"mu": MU}, ["--threads", "1"]))
            return float(report["ns_per_node_rhs"])

        def theirs(is_filtered: bool) -> Timer:
            law = peer.navier_stokes(MU, 0.72, is_filtered)
            other = case.for_peer(Path(tempfile.mkdtemp(dir=folder)), law)
            return lambda: peer_cost(other, report["nodes"])

        timers: dict[str, Timer] = {"dgcc": ours}
        if peer.installed():
            timers |= {name: theirs(is_filtered) for name, is_filtered in rivals.items()}
        targets = {"PyFR": OVER_PEER_WHEN_VISCOUS[case.element], "unfiltered": None}
        cells = comparison(study, in_turns(study, timers), targets)
        return [f"{report['elements']:,} {case.element}", case.order, *cells]

    with tempfile.TemporaryDirectory() as folder:
        cases = (case for case in SMOOTH if study.orders([case.order]))
        table(["elements", "N", *heads(rivals)], (row(case, Path(folder)) for case in cases))
    name_absent(study, rivals)


def start_up(study: Study) -> None:
    """Seconds from the command to the end of the first step, on 8,192 triangles. dgcc starts its
    initial frame on the way. PyFR writes nothing and has imported its mesh before, but is timed
    until it exits."""

    def ours(cache: Path) -> float:
        flags = ["--steps", "1"]
        run = study.dgcc.run(TRIANGLES.example, TRIANGLES.settings, flags=flags, cache=cache)
        return run.seconds_to_history

    def theirs(cache: Path) -> float:
        return other.run(SMALL_STEP, 1, snapshots=0, cache=cache)

    with tempfile.TemporaryDirectory() as folder:
        starts = {"dgcc": ours}
        if peer.installed():
            other = TRIANGLES.for_peer(Path(folder))
            starts["PyFR"] = theirs
        caches: dict[str, Path] = {}

        def empty() -> Path:
            return Path(tempfile.mkdtemp(dir=folder))

        def cold(name: str) -> float:
            caches[name] = empty()
            return starts[name](caches[name])

        def warm(name: str) -> float:
            """With the cache that the last cold start filled."""
            return starts[name](caches[name])

        def row(cache: str, start: Callable[[str], float], target: float) -> list[str]:
            times = in_turns(study, {name: partial(start, name) for name in starts})
            return [cache, *comparison(study, times, {"PyFR": target})]

        table(["cache", *heads(["PyFR"])], [row("empty", cold, 3), row("warm", warm, 10)])
        name_absent(study, ["PyFR"])
        (sod,) = fastest(study, [lambda: study.dgcc.run("euler", {}, cache=empty()).seconds])
        print(f"All of examples/euler.claw with an empty cache: {study.at_most(sod, 2)} s.\n")
