"""What monitors add to a step."""

import tempfile
from pathlib import Path

from .runner import ROOT
from .scaling import timer
from .study import Study, table
from .versus import SMOOTH, fastest

FIVE_MONITORS = """
monitor mass    = integral(rho)
monitor kinetic = integral(dot(m, u) / 2)
monitor force   = integral(p * normal, left)
monitor peak    = maximum(p)
monitor station = at(u, [0.6, 0.3])
"""


def monitors(study: Study) -> None:
    """Smooth 2D flow, without monitors and with five after every step: ns for each node and
    right-hand side."""
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for case in (case for case in SMOOTH if case.dim == 2):
            example = (ROOT / "examples" / f"{case.example}.claw").read_text()
            (program := Path(folder) / "monitored.claw").write_text(example + FIVE_MONITORS)
            timers = [timer(study, case=case), timer(study, case=case, program=program)]
            plain, monitored = fastest(study, timers)
            ratio = study.at_most(monitored / plain, 1.1)
            name = f"{case.element}, N = {case.order}"
            rows.append([name, f"{plain:.3g}", f"{monitored:.3g}", ratio])
    table(["case", "without", "with", "ratio"], rows)
