"""Beds and materials: convergence with a moving shore, their cost, and the examples' pictures."""

import tempfile
from pathlib import Path

from .scaling import timer
from .study import Study, table
from .versus import SMOOTH, fastest

RING = "periodic left, right\nperiodic bottom, top\n"
RIPPLE = "sin(2 * pi * x) * cos(2 * pi * y)"
WATER = f"use shallow_water\n{RING}initial = water(2 + {RIPPLE} / 10, [0.7, -0.4])\n"
SOUND = f"use acoustics\n{RING}initial = state({RIPPLE}, 0)\n"
VARIED = {
    "a smooth bed": (WATER, f"field bed = {RIPPLE} / 20"),
    "two materials": (
        SOUND,
        "field density = if x < 0.5 then 1 else 4\nfield speed = if x < 0.5 then 1 else 0.5",
    ),
    "a smooth medium": (SOUND, f"field density = 2 + {RIPPLE}\nfield speed = 1 + {RIPPLE} / 4"),
}


def thacker(study: Study) -> None:
    """One turn of Thacker's lake: the L1 error of the depth, and the water's relative change."""
    rows = []
    before = float("inf")
    for cells in (12, 24, 48, 96):
        run = study.dgcc.run("thacker", {"cells": cells})
        error = run.summary["errors"]["h"]["l1"]
        falls = study.check(error < 0.6 * before, f"{error:.2e}")
        least = study.at_least(run.summary["range"]["h"]["min"], 0)
        rows.append([f"{cells} x {cells}", falls, study.at_most(run.drift("h"), 1e-12), least])
        before = error
    table(["quads", "error", "water", "least depth"], rows)


def costs(study: Study) -> None:
    """Smooth 2D flow with constant coefficients and with fields: ns for each node and right-hand
    side."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        plain, varied = Path(folder) / "plain.claw", Path(folder) / "varied.claw"
        for name, (law, fields) in VARIED.items():
            plain.write_text(law)
            varied.write_text(law + fields)
            for case in (case for case in SMOOTH if case.dim == 2):
                timers = [timer(study, case=case, program=each) for each in (plain, varied)]
                constant, fielded = fastest(study, timers)
                ratio = study.at_most(fielded / constant, 1.3)
                rows.append([name, case.element, f"{constant:.3g}", f"{fielded:.3g}", ratio])
    table(["fields", "element", "constant", "with fields", "ratio"], rows)


def pictures(study: Study) -> None:
    """The examples of each kind."""
    for name in ("refraction", "lamb", "island", "hump", "two_gases", "atmosphere"):
        study.keep_picture(name, run := study.dgcc.run(name, {}))
        print(f"- {name}: {run.summary['steps']} steps, {run.summary['solve_seconds']:.1f} s")
    print()
