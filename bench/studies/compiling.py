"""How long the kernels of the library's laws take to compile."""

import re
import tempfile
from pathlib import Path

from .runner import LAWS, Settings
from .study import Study, table

# Each element's mesh and highest order.
ELEMENTS = {
    "interval": ("interval(0, 1, 2)", 15),
    "triangle": ("rectangle([0, 0], [1, 1], [1, 1], triangle)", 10),
    "quad": ("rectangle([0, 0], [1, 1], [1, 1], quad)", 10),
    "tet": ("box([0, 0, 0], [1, 1, 1], [1, 1, 1], tet)", 7),
    "hex": ("box([0, 0, 0], [1, 1, 1], [1, 1, 1], hex)", 7),
}


def states_at_rest() -> dict[str, str]:
    """For each law, a state whose reals are 1 and whose vectors are 0."""
    values = {"": "1", "dim]": "0 * pos", "3]": "[0, 0, 0]"}
    return {
        law.stem: ", ".join(values[name.partition("[")[2]] for name in found[1].split(","))
        for law in sorted(LAWS.glob("*.claw"))
        if (found := re.search(r"(?m)^state (.*?)\s*(#|$)", law.read_text()))
    }


def compile_times(study: Study) -> None:
    """Seconds to compile each law at each element's highest order, or the worst of --orders."""

    def seconds(law: str, state: str, mesh: str, order: int) -> float:
        with tempfile.TemporaryDirectory() as name:
            program = Path(name) / "case.claw"
            program.write_text(f"use {law}\ninitial = state({state})\nboundary default = self\n")
            settings: Settings = {"mesh": mesh, "order": order, "end": 1}
            run = study.dgcc.run(program, settings, flags=["--steps", "0"], cache=Path(name))
            return float(run.summary["compile_seconds"])

    def worst(law: str, state: str, mesh: str, highest: int) -> str:
        orders = study.orders(range(1, highest + 1)) if study.only_orders else [highest]
        times = [seconds(law, state, mesh, order) for order in orders]
        return study.at_most(max(times), 10, ".1f") if times else ""

    rows = (
        [law, *(worst(law, state, *element) for element in ELEMENTS.values())]
        for law, state in states_at_rest().items()
    )
    table(["law", *ELEMENTS], rows)
