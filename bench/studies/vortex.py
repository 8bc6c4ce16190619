"""Time to a given error, which does not reward a faster step that is less accurate."""

import math
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .runner import Array, Dgcc, RunError, Settings
from .study import Study, table
from .versus import OVER_RELEASE, builds, comparison, heads, in_turns, name_absent

TOLERANCE = 5e-5
GAMMA, STRENGTH, WIDTH, END = 1.4, 5, 10, 2
PROGRAM = f"""
use euler

let swirl       = {STRENGTH} / (2 * pi) * exp(1 - dot(pos, pos))
let temperature = 1 - (gamma - 1) / (4 * gamma) * swirl^2
let density     = temperature^(1 / (gamma - 1))

periodic left, right
periodic bottom, top
initial = gas(density, [1, 1] + swirl * [-y, x], density * temperature)
end     = {END}
"""


class Bracket(NamedTuple):
    """Two grids, in cells a side, whose errors lie on either side of the tolerance."""

    element: str
    order: int
    coarse: int
    fine: int

    def settings(self, cells: int) -> Settings:
        grid = ", ".join(str([k, k]) for k in (-WIDTH / 2, WIDTH / 2, cells))
        return {"mesh": f"rectangle({grid}, {self.element})", "order": self.order}


BRACKETS = [Bracket("quad", 3, 16, 24), Bracket("quad", 4, 11, 16), Bracket("triangle", 4, 13, 18)]


def scattered_points(count: int) -> Array:
    """The R2 sequence: even, but with no period that a grid could share."""
    plastic = 1.324717957244746
    strides = np.array([1 / plastic, 1 / plastic**2])
    return np.asarray(WIDTH * ((np.arange(1, count + 1)[:, None] * strides + 0.5) % 1 - 0.5))


def final_density(points: Array) -> Array:
    from_centre = points - END
    from_centre -= WIDTH * np.round(from_centre / WIDTH)
    swirl = STRENGTH / (2 * np.pi) * np.exp(1 - np.sum(from_centre**2, axis=1))
    temperature: Array = 1 - (GAMMA - 1) / (4 * GAMMA) * swirl**2
    return temperature ** (1 / (GAMMA - 1))


def seconds_to_tolerance(dgcc: Dgcc, program: Path, case: Bracket) -> float:
    """Takes the time to be a power of the error between the two grids."""
    points = scattered_points(10_000)

    def measure(cells: int) -> tuple[float, float]:
        run = dgcc.run(program, case.settings(cells), points, ["--threads", "1"])
        error = np.mean(np.abs(run.samples["rho"] - final_density(points)))
        return float(error), float(run.summary["solve_seconds"])

    (most, short), (least, long) = measure(case.coarse), measure(case.fine)
    if not least < TOLERANCE < most:
        raise RunError(
            f"{dgcc.command} has errors of {most:.2e} and {least:.2e} on {case}, "
            f"which do not enclose {TOLERANCE:.0e}"
        )
    power = math.log(long / short) / math.log(least / most)
    return short * math.pow(TOLERANCE / most, power)


def vortex(study: Study) -> None:
    """An isentropic vortex drifts across a periodic square until t = 2, on one thread: seconds of
    time stepping to a mean error of 5e-5 in density at 10,000 scattered points."""
    # The runs last about a tenth of a second, so it takes more of them to find the least.
    patient = replace(study, repeats=3 * study.repeats)
    targets = {"release": OVER_RELEASE}

    def row(case: Bracket, program: Path) -> list[object]:
        timers = {
            name: partial(seconds_to_tolerance, dgcc, program, case)
            for name, dgcc in builds(study).items()
        }
        return [case.element, case.order, *comparison(study, in_turns(patient, timers), targets)]

    with tempfile.TemporaryDirectory() as folder:
        (program := Path(folder) / "vortex.claw").write_text(PROGRAM)
        cases = (case for case in BRACKETS if study.orders([case.order]))
        table(["element", "N", *heads(targets)], (row(case, program) for case in cases))
    name_absent(study, targets)
