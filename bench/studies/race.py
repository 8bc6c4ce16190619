"""Seconds of time stepping to a given error in density, beside PyClaw. Each entrant's mesh is
varied until two runs lie on either side of that error, and the time is interpolated between them,
in logarithms."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from . import finite_volumes
from .race_problems import EXPLOSION, VORTEX, Problem
from .runner import Settings
from .study import Study, table
from .timing import quickest, timed_run

GROWTH = 1.2  # From one mesh to the next, along a side.
MOST_SECONDS = 60  # An entrant that has not arrived after such a run gives up.


class Lap(NamedTuple):
    cells: int  # Along a side, before any adapting.
    unknowns: float  # Of one variable, on average.
    steps: int
    seconds: float
    error: float


class Ours(NamedTuple):
    first_cells: int
    order: int
    adapt: int = 0
    shape: str = "quad"

    @property
    def name(self) -> str:
        adapting = f", adapt = {self.adapt}" if self.adapt else ""
        return f"dgcc, {self.shape}s, N = {self.order}{adapting}"

    def lap(self, study: Study, problem: Problem, cells: int) -> Lap:
        grid = ", ".join(str([k] * 2) for k in (problem.low, problem.high, cells))
        settings: Settings = {"mesh": f"rectangle({grid}, {self.shape})", "end": problem.end}
        settings |= {"order": self.order, "adapt": self.adapt}
        timed = timed_run(study, problem.case, settings, problem.points.T)
        summary = timed.run.summary
        unknowns = timed.mean_elements * summary["nodes"] / summary["elements"]
        error = problem.error(timed.run.samples["rho"])
        return Lap(cells, unknowns, summary["steps"], timed.seconds, error)


class PyClaw(NamedTuple):
    first_cells: int
    is_split: bool

    @property
    def name(self) -> str:
        return f"PyClaw, {'split' if self.is_split else 'unsplit'}"

    def lap(self, study: Study, problem: Problem, cells: int) -> Lap:
        steps, seconds, density = finite_volumes.solve(problem, cells, self.is_split)
        return Lap(cells, cells**2, steps, seconds, problem.error(density))


def laps_towards(
    study: Study, problem: Problem, target: float, entrant: Ours | PyClaw
) -> Iterator[Lap]:
    def lap_on(cells: int) -> Lap:
        return quickest(study, lambda: entrant.lap(study, problem, cells), lambda lap: lap.seconds)

    yield (lap := lap_on(entrant.first_cells))
    while lap.error > target and lap.seconds < MOST_SECONDS:
        yield (lap := lap_on(math.ceil(lap.cells * GROWTH)))
    if lap.cells == entrant.first_cells:
        while lap.error <= target and lap.cells > 1:
            yield (lap := lap_on(math.floor(lap.cells / GROWTH)))


def seconds_to(target: float, laps: Sequence[Lap]) -> float:
    """Between the last two laps. It never extrapolates, but gives infinity."""
    if len(laps) < 2 or (laps[-2].error > target) == (laps[-1].error > target):
        return math.inf
    a, b = laps[-2:]
    share = math.log(target / a.error) / math.log(b.error / a.error)
    return a.seconds * math.pow(b.seconds / a.seconds, share)


def race(
    study: Study, problem: Problem, target: float, ours: list[Ours], peer: PyClaw, limit: float
) -> None:
    """`limit` is on the time of dgcc's best entrant over the peer's."""
    ours = [entrant for entrant in ours if study.orders([entrant.order])]
    entrants: list[Ours | PyClaw] = [peer, *ours] if finite_volumes.installed() else [*ours]
    times: dict[str, float] = {}

    def rows() -> Iterator[list[object]]:
        for entrant in entrants:
            laps = []
            for lap in laps_towards(study, problem, target, entrant):
                laps.append(lap)
                counts = [lap.cells, f"{lap.unknowns:.0f}", lap.steps]
                yield [entrant.name, *counts, f"{lap.seconds:.3f}", f"{lap.error:.2e}"]
            times[entrant.name] = seconds_to(target, laps)

    def row(name: str, seconds: float) -> list[str]:
        if math.isinf(seconds):
            return [name, "not bracketed", ""]
        return [name, f"{seconds:.3f}", f"{seconds / times[peer.name]:.2f}" if is_raced else ""]

    table(["entrant", "cells a side", "mean unknowns", "steps", "seconds", "error"], rows())
    is_raced = math.isfinite(times.get(peer.name, math.inf))
    head = ["entrant", f"seconds to {target:.1e}", "over PyClaw's"]
    table(head, (row(*entry) for entry in times.items()))
    if not finite_volumes.installed():
        print("PyClaw is left out, as this Python cannot import `clawpack`.\n")
    elif is_raced and ours:
        best = min(times[entrant.name] for entrant in ours) / times[peer.name]
        print(f"dgcc's best time over PyClaw's: {study.at_most(best, limit, '.2f')}\n")


def explosion(study: Study) -> None:
    """A circular explosion, to a mean error of 2.5e-3 in density."""
    ours = [Ours(52, 3), Ours(18, 2, 2), Ours(9, 2, 3), Ours(14, 3, 2), Ours(7, 3, 3)]
    race(study, EXPLOSION, 2.5e-3, [*ours, Ours(6, 4, 3)], PyClaw(96, True), 1)


def fine_explosion(study: Study) -> None:
    """The same, to 1e-3."""
    ours = [Ours(14, 2, 4), Ours(20, 3, 3), Ours(10, 3, 4)]
    race(study, EXPLOSION, 1e-3, ours, PyClaw(290, True), 0.5)


def vortex(study: Study) -> None:
    """An isentropic vortex, to a mean error of 5e-5 in density."""
    ours = [Ours(18, 3), Ours(12, 4), Ours(14, 4, shape="triangle")]
    race(study, VORTEX, 5e-5, ours, PyClaw(160, False), 1)
