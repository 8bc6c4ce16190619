"""The CUDA back end's figures."""

import json
import os
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from . import ptxas
from .runner import RunError, Settings
from .study import Study, table
from .versus import SMOOTH, Smooth

HIGHEST_ORDERS = {"line": 15, "tri": 10, "quad": 10, "tet": 7, "hex": 7}
# So gentle that even a coarse mesh needs no viscosity.
RIPPLE: Settings = {"exact": "gas(2 + sin(phase[0]) * cos(phase[1]) / 1000, wind, 1)"}
STEP_KERNELS = ("stage", "first_stage", "detect", "traces")


def resources(study: Study) -> None:
    """Euler in double precision: what `ptxas` reports, and the theoretical occupancy."""

    def rows(case: Smooth) -> Iterator[list[object]]:
        both = [ptxas.kernels(study.dgcc, case.example, case.settings, a) for a in (80, 90)]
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


def every_order(study: Study) -> None:
    """Euler fits each architecture: the most registers, shared KiB and spilled bytes of a kernel."""

    def cell(case: Smooth, architecture: int) -> str:
        is_line = case.element == "line"
        example = "density_wave_1d" if is_line else case.example
        settings: Settings = {"order": case.order} if is_line else case.settings
        try:
            kernels = ptxas.kernels(study.dgcc, example, settings, architecture)
        except RunError as error:
            return study.failure(error)
        registers, shared, spilled = map(
            max, zip(*((k.registers, k.shared, k.spilled) for k in kernels), strict=True)
        )
        fits = all(kernel.fits(architecture) for kernel in kernels)
        return study.check(fits, f"{registers}, {shared / ptxas.KIB:.0f}, {spilled}")

    cases = [
        Smooth(element, order, 2)
        for element, highest in HIGHEST_ORDERS.items()
        for order in study.orders(range(1, highest + 1))
    ]
    table(
        ["element", "N", *(f"sm_{architecture}" for architecture in ptxas.SHARED_LIMITS)],
        ([c.element, c.order, *(cell(c, a) for a in ptxas.SHARED_LIMITS)] for c in cases),
    )


def simulate(study: Study, case: Smooth, steps: int) -> Counter[str]:
    """The simulated device's counts over a whole run, with the summary's."""
    simulator = study.dgcc.command.parent / "simgpu"
    if not (simulator / "libcuda.so.1").exists():
        raise RunError(f"{simulator} has no simulated device; scripts/test builds it")
    environment = os.environ | {"LD_LIBRARY_PATH": str(simulator), "SIMGPU_REPORT": "1"}
    dgcc = replace(study.dgcc, flags=["--backend", "cuda", "--quiet"])
    with tempfile.TemporaryDirectory() as out:
        words = dgcc.words(case.example, case.settings | RIPPLE, ["--steps", str(steps), "--out", out])
        done = subprocess.run(words, env=environment, capture_output=True, text=True, check=False)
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
