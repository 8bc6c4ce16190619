"""The smoothness estimate by itself."""

import json

from .runner import RunError, execute
from .study import Study, table

# A function, what is fitted, the paper's exponent, and a margin that is wide where it says "about".
PAPER = [
    ("H(x)", "raw", 1, 0.03),
    ("H(x)", "baseline and skyline", 1.05, 0.03),
    ("x H(x)", "raw", 7, 0.5),
    ("x H(x)", "skyline", 1.67, 0.005),
    ("x^2 H(x)", "raw", 13, 1),
    ("x^2 H(x)", "skyline", 3, 0.1),
    ("the highest mode", "skyline", 0, 1e-12),
    ("cos(3 + sin 1.3x)", "skyline", 4, 0.25),
    ("sin(pi x)", "skyline", 4, 0.25),
]


def exponents(study: Study) -> None:
    """The decay exponents of the paper's sample functions, at degree 10."""
    printer = study.dgcc.command.parent / "bench" / "decay_exponents"
    if not printer.exists():
        raise RunError(f"{printer} does not exist; build it with the tests")
    found = json.loads(execute([str(printer)]))

    def row(function: str, fit: str, paper: float, margin: float) -> list[object]:
        ours = found[function][fit]
        return [function, fit, study.check(abs(ours - paper) <= margin, f"{ours:z.2f}"), paper]

    table(["function", "fit", "dgcc", "paper"], (row(*entry) for entry in PAPER))
