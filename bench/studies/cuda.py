"""The CUDA back end's figures."""

import json
import os
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

from . import ptxas
from .runner import Dgcc, RunError, Settings
from .study import Study, table
from .versus import SMOOTH, Smooth

HIGHEST_ORDERS = {"line": 15, "tri": 10, "quad": 10, "tet": 7, "hex": 7}
# So gentle that even a coarse mesh needs no viscosity.
RIPPLE: Settings = {"exact": "gas(2 + sin(phase[0]) * cos(phase[1]) / 1000, wind, 1)"}
STEP_KERNELS = ("stage", "first_stage", "detect", "traces")


def resources(study: Study) -> None:
    """Euler in double precision: what `ptxas` reports, and the theoretical occupancy."""

    def rows(case: Smooth) -> Iterator[list[object]]:
        both = [ptxas.kernels(study.dgcc, *problem(case), a) for a in (80, 90)]
        for name in STEP_KERNELS:
            a, b = (next(k for k in ks if k.name.partition("_")[2] == name) for ks in both)
            yield [
                f"{case.element}, N = {case.order}",
                name,
                f"{a.lanes} x {a.rows} / {b.lanes} x {b.rows}",
                f"{a.registers} / {b.registers}",
                study.check(a.spilled + b.spilled == 0, f"{a.spilled} / {b.spilled}"),
                f"{a.shared / ptxas.KIB:.1f} / {b.shared / ptxas.KIB:.1f}",
                f"{a.occupancy(80):.0%} / {b.occupancy(90):.0%}",
            ]

    print("Each figure is for sm_80 / sm_90.\n")
    head = ["element", "kernel", "block", "registers", "spilled bytes", "shared KiB", "occupancy"]
    table(head, (row for case in SMOOTH for row in rows(case)))


def all_orders(study: Study) -> list[Smooth]:
    return [
        Smooth(element, order, 2)
        for element, highest in HIGHEST_ORDERS.items()
        for order in study.orders(range(1, highest + 1))
    ]


def problem(case: Smooth) -> tuple[str, Settings]:
    """A mild blast between walls, which brings in every kernel."""
    if case.element == "line":
        return "explosion_2d", {"mesh": "interval(0, 1, 9)", "order": case.order}
    return "explosion_2d", {key: case.settings[key] for key in ("mesh", "order")}


def fit(study: Study) -> None:
    """Euler on each architecture: the most registers, shared KiB and spilled bytes of a kernel."""

    def cell(case: Smooth, architecture: int) -> str:
        try:
            kernels = ptxas.kernels(study.dgcc, *problem(case), architecture)
        except RunError as error:
            return study.failure(error)
        registers, shared, spilled = map(
            max, zip(*((k.registers, k.shared, k.spilled) for k in kernels), strict=True)
        )
        fits = all(kernel.fits(architecture) for kernel in kernels)
        return study.check(fits, f"{registers}, {shared / ptxas.KIB:.0f}, {spilled}")

    table(
        ["element", "N", *(f"sm_{architecture}" for architecture in ptxas.SHARED_LIMITS)],
        (
            [c.element, c.order, *(cell(c, a) for a in ptxas.SHARED_LIMITS)]
            for c in all_orders(study)
        ),
    )


@contextmanager
def simulated_device(study: Study) -> Iterator[Dgcc]:
    simulator = study.dgcc.command.parent / "simgpu"
    if not (simulator / "libcuda.so.1").exists():
        raise RunError(f"{simulator} has no simulated device; scripts/test builds it")
    with patch.dict(os.environ, LD_LIBRARY_PATH=str(simulator), SIMGPU_REPORT="1"):
        yield replace(study.dgcc, flags=["--backend", "cuda"])


def agreement(study: Study) -> None:
    """Each element and order on the simulated device: how far from the CPU, after two steps."""

    def row(case: Smooth) -> list[object]:
        points = np.random.default_rng(1).random((50, 1 if case.element == "line" else case.dim))
        try:
            with simulated_device(study) as simulated:
                both = replace(study.dgcc, flags=["--backend", "cpu"]), simulated
                cpu, cuda = (dgcc.run(*problem(case), points, ["--steps", "2"]) for dgcc in both)
        except RunError as error:
            return [case.element, case.order, "", study.failure(error)]
        gap = max(np.abs(cpu.samples[name] - cuda.samples[name]).max() for name in cpu.samples)
        nu = cuda.summary["max_viscosity"]
        return [case.element, case.order, f"{nu:.2g}", study.at_most(gap, 1e-10, ".1g")]

    table(["element", "N", "largest nu", "difference"], map(row, all_orders(study)))


def simulate(study: Study, case: Smooth, steps: int) -> Counter[str]:
    """The simulated device's counts over a whole run, with the summary's."""
    with simulated_device(study) as dgcc, tempfile.TemporaryDirectory() as out:
        words = dgcc.words(case.example, case.settings | RIPPLE, ["--steps", str(steps)])
        words += ["--quiet", "--out", out]
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        if done.returncode:
            raise RunError(done.stderr)
        summary = json.loads((Path(out) / "summary.json").read_text())
    counts = Counter({key: summary[key] for key in ("rhs_evals", "steps", "rejected")})
    counts["state_bytes"] = 8 * summary["nodes"] * (case.dim + 2)
    counts["viscous"] = summary["max_viscosity"] > 0
    for name, count in re.findall(r" (\w+) (\d+)", done.stderr):
        counts[name] += int(count)
    return counts


def traffic(study: Study) -> None:
    """Smooth flow on the simulated device: global memory traffic in a stage, in state sizes."""

    def row(case: Smooth) -> list[object]:
        # Starting and writing the results cost the same in both runs.
        short, long = simulate(study, case, 1), simulate(study, case, 3)
        extra = long - short
        states = extra["rhs_evals"] * long["state_bytes"]
        return [
            f"{case.element}, N = {case.order}",
            study.check(not long["viscous"], "yes" if long["viscous"] else "no"),
            study.at_most(extra["bytes"] / states, 10),
            f"{extra['sectors'] / extra['rhs_evals']:,.0f}",
            f"{32 * extra['sectors'] / states:.3g}",
            f"{32 * extra['table_sectors'] / states:.3g}",
            study.at_most(extra["waits"] / (extra["steps"] + extra["rejected"]), 1),
        ]

    head = ["element", "viscous", "bytes", "sectors", "their bytes", "tables", "waits in a step"]
    table(head, (row(case._replace(cells=16 if case.dim == 2 else 4)) for case in SMOOTH))


def speed(study: Study) -> None:
    """Smooth flow on a real GPU: ns for each node and right-hand side."""
    dgcc = replace(study.dgcc, flags=["--backend", "cuda"])

    def row(case: Smooth) -> list[object]:
        reports = [
            dgcc.bench(case.example, case.settings, ["--precision", precision])
            for precision in ("double", "single")
        ]
        times = [f"{report['ns_per_node_rhs']:.3g}" for report in reports]
        return [f"{case.element}, N = {case.order}", f"{case.cells}^{case.dim}", *times]

    cases = [case._replace(cells=(4 if case.dim == 2 else 2) * case.cells) for case in SMOOTH]
    table(["element", "grid", "double", "single"], map(row, cases))
