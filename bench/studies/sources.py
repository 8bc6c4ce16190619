"""What the costly functions in a source add to a step."""

import tempfile
from pathlib import Path

from .runner import ROOT
from .scaling import timer
from .study import Study, table
from .versus import TRIANGLES, in_turns

NONE, LINEAR = "none", "rho"
COSTLY = ["rho^1.37", "rho^(4 / 3)", "exp(-rho)", "rho * sin(x) * cos(y)"]
# So weak that the flow stays smooth, though sin(x) * cos(y) jumps at the periodic sides.
RATE = 1e-6


def write_program(path: Path, term: str) -> Path:
    example = (ROOT / "examples" / f"{TRIANGLES.example}.claw").read_text()
    path.write_text(example + ("" if term == NONE else f"source E = -{RATE} * {term}\n"))
    return path


def sources(study: Study) -> None:
    """Smooth flow on 8,192 triangles at N = 4, with a weak sink of energy, on one thread: ns for
    each node and right-hand side."""
    with tempfile.TemporaryDirectory() as folder:
        timers = {
            term: timer(study, program=write_program(Path(folder) / f"source_{i}.claw", term))
            for i, term in enumerate([NONE, LINEAR, *COSTLY])
        }
        times = in_turns(study, timers)

    def row(term: str, ns: float) -> list[str]:
        over_linear = study.at_most(ns / times[LINEAR], 1.15) if term in COSTLY else ""
        name = term if term == NONE else f"`{term}`"
        return [name, f"{ns:.3g}", over_linear, f"{ns / times[NONE]:.3g}"]

    head = ["source", "ns", f"over `{LINEAR}`", "over none"]
    table(head, [row(term, ns) for term, ns in times.items()])
