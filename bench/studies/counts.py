"""What Euler's `stage` would cost on an sm_80 GPU, by the simulated device's counts."""

import json
import os
import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from . import ptxas
from .cuda import RIPPLE, simulated_device
from .runner import RunError
from .study import Study, table
from .versus import SMOOTH, Smooth

ARCHITECTURE = 80
STAGES = 3  # In a step of the default integrator.
MOST_CYCLES = {2: 4.5, 3: 6}
# In a middle stage and in the last: half of release 0.1.0's.
MOST_TRIPS = {"tri": (6, 13), "quad": (8, 15), "tet": (8, 17), "hex": (9, 18)}


class Stages(NamedTuple):
    """Those of one step."""

    launches: list[dict[str, int]]
    unknowns: int
    kernel: ptxas.Kernel


def simulate_stages(study: Study, case: Smooth) -> Stages:
    with simulated_device(study) as dgcc, tempfile.TemporaryDirectory() as folder:
        out, dump = Path(folder) / "out", Path(folder) / "dump"
        words = dgcc.words(case.example, case.settings | RIPPLE, ["--steps", "1"])
        variables = os.environ | {
            "SIMGPU_COSTS": "1",
            "SIMGPU_ARCH": str(ARCHITECTURE),
            "SIMGPU_SHARED_KB": str(ptxas.SHARED_LIMITS[ARCHITECTURE]),
            "DGCC_DUMP": str(dump),
        }
        words += ["--quiet", "--out", str(out)]
        done = subprocess.run(words, capture_output=True, text=True, check=False, env=variables)
        if done.returncode:
            raise RunError(done.stderr)
        summary = json.loads((out / "summary.json").read_text())
        lines = re.findall(r"simgpu: launch ([^_ ]+_stage) (.*)", done.stderr)[-STAGES:]
        report = ptxas.assemble(next(dump.glob("*.ptx")), ARCHITECTURE, entry=lines[0][0])
    if summary["max_viscosity"] > 0:
        raise RunError(f"the flow on {case.element} is not smooth enough to need no viscosity")
    launches = [{k: int(n) for k, n in re.findall(r"(\w+) (\d+)", line)} for _, line in lines]
    last = launches[-1]
    (kernel,) = ptxas.read_report(report, last["threads"], 1, lambda _: last["dynamic_bytes"])
    return Stages(launches, summary["nodes"] * (case.dim + 2), kernel)


def counts(study: Study) -> None:
    """Euler's `stage` in smooth flow on sm_80: cycles and constant loads for each unknown, global
    round trips in series in a middle stage and in the last, and blocks on a multiprocessor."""

    def row(case: Smooth) -> list[object]:
        launches, unknowns, kernel = simulate_stages(study, case)
        shared, l1, constants = (
            sum(launch[key] for launch in launches) / (STAGES * unknowns)
            for key in ("shared_cycles", "l1_cycles", "constant_loads")
        )
        trips = [launch["round_trips"] for launch in launches]
        most_middle, most_last = MOST_TRIPS[case.element]
        return [
            f"{case.element}, N = {case.order}",
            f"{shared:.2f}",
            f"{l1:.2f}",
            study.at_most(shared + l1, MOST_CYCLES[case.dim]),
            f"{constants:.2f}",
            f"{study.at_most(max(trips[:-1]), most_middle)}; {study.at_most(trips[-1], most_last)}",
            study.at_least(kernel.blocks(ARCHITECTURE), 2),
            study.at_most(kernel.spilled, 0),
        ]

    head = ["element", "shared", "L1", "cycles", "constants", "round trips", "blocks", "spilled"]
    table(head, (row(case._replace(cells=8 if case.dim == 2 else 4)) for case in SMOOTH))
