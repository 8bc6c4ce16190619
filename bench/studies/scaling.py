"""dgcc against itself and against the machine's limits."""

import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import plots
from .runner import LAWS, ROOT, RunError
from .study import Study, table
from .versus import SMOOTH, TRIANGLES, Smooth, fastest


def timer(
    study: Study, *flags: str, case: Smooth = TRIANGLES, program: Path | None = None
) -> Callable[[], float]:
    words = list(flags) if "--threads" in flags else [*flags, "--threads", "1"]
    example = program or case.example
    return lambda: float(study.dgcc.bench(example, case.settings, words)["ns_per_node_rhs"])


def without_limiter(folder: Path) -> Path:
    law = re.sub(r"(?m)^positive .*$", "", (LAWS / "euler.claw").read_text())
    example = (ROOT / "examples" / f"{TRIANGLES.example}.claw").read_text()
    (program := folder / "unlimited.claw").write_text(example.replace("use euler", law))
    return program


def variants(study: Study) -> None:
    """Smooth flow on 8,192 triangles at N = 4, with one thing changed: ns for each node and
    right-hand side."""
    with tempfile.TemporaryDirectory() as folder:
        timers = [
            timer(study),
            timer(study, "--lanes", "1"),
            timer(study, "--threads", "2"),
            timer(study, "--precision", "single"),
            timer(study, program=without_limiter(Path(folder))),
            timer(study, case=TRIANGLES._replace(cells=203)),
        ]
        plain, *others = fastest(study, timers)
    lane, threads, single, unlimited, large = others
    ratios = {
        "one lane": f"{study.at_least(lane / plain, 2.5)} times as slow",
        "two threads": f"{study.at_least(plain / threads, 1.8)} times as fast",
        "single precision": f"{study.at_least(plain / single, 1.6)} times as fast",
        "no `positive`": f"with it, {study.at_most(plain / unlimited, 1.15)} times as slow",
        "ten times the elements": f"{study.at_most(large / plain, 1.4)} times as slow",
    }
    rows = [[name, f"{ns:.3g}", ratios[name]] for name, ns in zip(ratios, others, strict=True)]
    table(["change", "ns", "ratio"], [["none", f"{plain:.3g}", ""], *rows])


def small_runs(study: Study) -> None:
    """Sod's problem on 80 cells: seconds of time stepping."""

    def solve(threads: str) -> Callable[[], float]:
        flags = ["--threads", threads]
        return lambda: float(study.dgcc.run("euler", {}, flags=flags).summary["solve_seconds"])

    one, two = fastest(study, [solve("1"), solve("2")])
    row = [f"{one:.3g}", f"{two:.3g}", study.at_most(two / one, 1.1)]
    table(["one thread", "two threads", "ratio"], [row])


def peak_bytes(study: Study, case: Smooth) -> int:
    """The kernel's count for a child starts at its parent's size, so this reads the child's own."""
    peak = 0
    with tempfile.TemporaryDirectory() as out:
        flags = ["--steps", "5", "--quiet", "--out", out]
        with subprocess.Popen(study.dgcc.words(case.example, case.settings, flags)) as child:
            while child.poll() is None:
                status = Path(f"/proc/{child.pid}/status").read_text()
                if found := re.search(r"VmHWM:\s*(\d+) kB", status):
                    peak = 1024 * int(found[1])
                time.sleep(0.002)
    if child.returncode:
        raise RunError(f"status {child.returncode} from the run on {case.cells} cells a side")
    return peak


def memory(study: Study) -> None:
    """Peak resident memory in MB of a whole run on 82,418 triangles at N = 4, output included."""
    small, large = TRIANGLES._replace(cells=4), TRIANGLES._replace(cells=203)
    peak_bytes(study, small)  # Fills the cache, as compiling would swell the figure for start-up.
    start, peak = peak_bytes(study, small), peak_bytes(study, large)
    state = 2 * large.cells**2 * 15 * 4 * 8
    row = [f"{size / 1e6:.0f}" for size in (state, start, peak)]
    head = ["state", "start-up", "peak", "beyond start-up / state"]
    table(head, [[*row, study.at_most((peak - start) / state, 10)]])


def stage_seconds(report: dict[str, Any]) -> float:
    for kernel in report["kernels"]:
        if kernel["name"] == "stage":
            return float(kernel["seconds"])
    raise RunError("dgcc bench reports no kernel named 'stage'")


def roofline(study: Study) -> None:
    """Each kernel on smooth flow, beside this machine's measured limits. Of a case's runs, the
    one with the median time for `stage` is shown."""

    def typical(case: Smooth) -> dict[str, Any]:
        runs = [study.dgcc.bench(case.example, case.settings) for _ in range(study.repeats)]
        return sorted(runs, key=stage_seconds)[len(runs) // 2]

    reports = {f"{case.element}, N = {case.order}": typical(case) for case in SMOOTH}
    peak = max(report["peak_flops"] for report in reports.values())
    bandwidth = max(report["peak_bytes"] for report in reports.values())
    plots.roofline(reports, peak, bandwidth, study.picture("roofline"))
    rows = []
    for case, report in reports.items():
        total = sum(kernel["seconds"] * kernel["launches"] for kernel in report["kernels"])
        for kernel in report["kernels"]:
            seconds, flops, traffic = kernel["seconds"], kernel["flops"], kernel["bytes"]
            if (share := seconds * kernel["launches"] / total) > 0.05:
                rates = [f"{amount / seconds / 1e9:.1f}" for amount in (flops, traffic)]
                reached = max(flops / peak, traffic / bandwidth) / seconds
                is_stage = kernel["name"] == "stage"
                verdict = study.at_least(reached, 0.45, ".1%") if is_stage else f"{reached:.1%}"
                rows.append([case, kernel["name"], f"{share:.0%}", *rates, verdict])
    table(["case", "kernel", "of the time", "GFLOP/s", "GB/s", "of the roofline"], rows)
    print(f"Measured peaks: {peak / 1e9:.0f} GFLOP/s and {bandwidth / 1e9:.0f} GB/s.\n")
