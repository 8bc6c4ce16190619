"""Times of whole runs on one thread, which other work on the machine disturbs little."""

import resource
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from .runner import Array, Run, Settings
from .study import Study

Outcome = TypeVar("Outcome")
LONG_SECONDS = 5  # Longer timings are not repeated.


class Timed(NamedTuple):
    run: Run
    seconds: float  # Of the processor, for time stepping alone.

    @property
    def mean_elements(self) -> float:
        """Over the evaluations of the right-hand side."""
        return float(self.run.summary["cell_evals"] / self.run.summary["rhs_evals"])


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed_run(
    study: Study,
    case: str | Path,
    settings: Settings,
    points: Array | None = None,
    flags: Sequence[str] = (),
) -> Timed:
    """`solve_seconds` is by the wall clock, so it is scaled by the run's share of a core."""
    before = children_seconds()
    run = study.dgcc.run(case, settings, points, ["--threads", "1", *flags])
    share = min((children_seconds() - before) / run.seconds, 1)
    return Timed(run, run.summary["solve_seconds"] * share)


def quickest(
    study: Study, solve: Callable[[], Outcome], seconds: Callable[[Outcome], float]
) -> Outcome:
    outcomes = [solve()]
    while len(outcomes) < study.repeats and sum(map(seconds, outcomes)) < LONG_SECONDS:
        outcomes.append(solve())
    return min(outcomes, key=seconds)
