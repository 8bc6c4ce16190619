"""Large meshes from the real Gmsh, and the programs of bench/mesh that measure them."""

import json
import statistics
import subprocess
from pathlib import Path

from .runner import ROOT, RunError, execute
from .study import Study, table

Figures = dict[str, float]


def gmsh_mesh(study: Study, shape: str, cells: int) -> Path:
    """Kept in the study's folder, as a large one takes a minute to make."""
    path = study.folder / f"{shape}-{cells}.msh"
    if not path.exists():
        study.folder.mkdir(parents=True, exist_ok=True)
        geometry = ROOT / "bench" / "mesh" / f"{shape}.geo"
        partial = path.with_suffix(".part.msh")
        execute(
            ["gmsh", "-3", str(geometry), "-setnumber", "cells", str(cells), "-o", str(partial)]
        )
        partial.rename(path)
    return path


def measure(study: Study, program: str, *arguments: object) -> list[Figures]:
    words = [str(study.dgcc.command.parent / "bench" / "mesh" / program), *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RunError(f"status {done.returncode} from {program}\n{done.stderr}")
    return [json.loads(line) for line in done.stdout.splitlines()]


def reading(study: Study) -> None:
    """Unstructured triangles in ASCII MSH 4.1: seconds to read them, to check and connect them, and
    to locate one random point for every ten cells; and the peak memory."""
    files = [gmsh_mesh(study, "square", cells) for cells in (100_000, 1_000_000)]
    rounds = [[measure(study, "time_mesh", f)[0] for f in files] for _ in range(study.repeats)]
    small: Figures
    large: Figures
    small, large = (
        {key: statistics.median(run[key] for run in runs) for key in runs[0]}
        for runs in zip(*rounds, strict=True)
    )
    phases = ["read", "connect", "locate"]
    for figures in (small, large):
        figures["all"] = sum(figures[phase] for phase in phases)

    def row(figures: Figures) -> list[str]:
        seconds = [f"{figures[phase]:.3f}" for phase in phases]
        total = study.at_most(figures["all"], 5)
        return [f"{figures['cells']:,.0f}", *seconds, total, f"{figures['bytes'] / 1e6:.0f}"]

    def growth(key: str) -> float:
        return 10 * (large[key] / large["cells"]) / (small[key] / small["cells"])

    factors = [f"{growth(phase):.1f}" for phase in phases]
    limits = [study.at_most(growth("all"), 13), study.at_most(growth("bytes"), 11)]
    rows = [row(small), row(large), ["ten times the cells", *factors, *limits]]
    table(["cells", *phases, "in all", "MB"], rows)
