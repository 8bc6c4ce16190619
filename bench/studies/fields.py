"""Stretched cells, and a flux that is not convex."""

import math
import tempfile
from pathlib import Path

import numpy as np

from .profiles import crossings
from .runner import Array, Run
from .study import Study, table

SHAPES = {"quad": 4, "triangle": 4, "hex": 3, "tet": 3}  # With their orders.
FLOOD = "use buckley_leverett\ninitial = if x < 0.1 then 1 else 0\nend = 0.4\n"
SOD = "use euler\ninitial = if x < 0.5 then gas(1, 0, 1) else gas(0.125, 0, 0.1)\nend = 0.2\n"
ALONG = np.linspace(1e-4, 1 - 1e-4, 4000)


def solve(study: Study, text: str, points: Array) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "case.claw"
        program.write_text(text + "boundary default = initial\n")
        return study.dgcc.run(program, {}, points)


def on_strip(study: Study, law: str, shape: str, cells: int, aspect: float) -> Run:
    """A row of cells that are `aspect` times as long as they are wide."""
    width = 1 / cells / aspect
    across = [np.full_like(ALONG, share * width) for share in (0.3, 0.6)]
    if shape in ("quad", "triangle"):
        mesh = f"rectangle([0, 0], [1, {width}], [{cells}, 1], {shape})"
        across.pop()
    else:
        mesh = f"box([0, 0, 0], [1, {width}, {width}], [{cells}, 1, 1], {shape})"
        mesh += "\nperiodic back, front"
    text = f"{law}mesh = {mesh}\nperiodic bottom, top\norder = {SHAPES[shape]}\n"
    return solve(study, text, np.column_stack([ALONG, *across]))


def stretched_flood(study: Study) -> None:
    """A water flood on 160 cells of each aspect ratio: the front's distance from Welge's, which
    may be 0.005, and the steps taken."""
    aspects = (1, 1.5, 10, 1000)

    def cell(shape: str, aspect: float) -> str:
        run = on_strip(study, FLOOD, shape, 160, aspect)
        miss = crossings(ALONG, run.samples["s"], 0.29)[-1] - 0.1 - 0.2 * (1 + math.sqrt(3))
        return study.check(abs(miss) <= 0.005, f"{miss:.4f}; {run.summary['steps']}")

    table(["shape", *aspects], ([shape, *(cell(shape, a) for a in aspects)] for shape in SHAPES))


def stretched_sod(study: Study) -> None:
    """Sod's problem on 20 cells of each aspect ratio: the largest velocity, which is 0.927 in the
    exact solution and may be 1% above that on square cells."""
    aspects = (0.01, 2, 30)

    def row(shape: str) -> list[str]:
        square, *others = (
            on_strip(study, SOD, shape, 20, aspect).samples["u_x"].max() for aspect in (1, *aspects)
        )
        return [
            shape,
            f"{square:.3f}",
            *(study.check(u <= 1.01 * square, f"{u:.3f}") for u in others),
        ]

    table(["shape", 1, *aspects], map(row, SHAPES))


def viscosity_ratios(study: Study) -> None:
    """Buckley and Leverett's flood on 160 cells, at each ratio of viscosities: how far the front,
    and then the saturation behind it, are from the entropy solution's."""
    ratios = (0.02, 0.5, 2, 10, 30, 50)

    def cell(order: int, ratio: float) -> str:
        behind = math.sqrt(ratio / (1 + ratio))
        speed = behind / (behind**2 + ratio * (1 - behind) ** 2)
        text = FLOOD.replace("0.4", str(0.6 / speed)) + "mesh = interval(0, 1, 160)\n"
        s = solve(
            study, f"{text}order = {order}\nparam viscosity_ratio = {ratio}\n", ALONG
        ).samples["s"]
        miss = crossings(ALONG, s, behind / 2)[-1] - 0.7
        excess = s[ALONG > 0.68].max() - behind
        return study.check(abs(miss) <= 2 / 160 and excess <= 0.02, f"{miss:.4f}; {excess:z.3f}")

    table(["N", *ratios], ([n, *(cell(n, r) for r in ratios)] for n in study.orders((2, 4, 7))))
