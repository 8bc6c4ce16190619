"""Several MPI ranks: measured on this machine, and modelled on many."""

import json
import math
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .meshes import Figures, gmsh_mesh, measure
from .runner import execute
from .study import Study, table
from .versus import SMOOTH, TRIANGLES, Smooth, fastest

LARGE = TRIANGLES._replace(cells=224)

# Open MPI on this machine alone, through shared memory.
LOCAL_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}

# What the model assumes of a network: 100 Gbit/s, shared by the 64 ranks of a node.
MESSAGE_SECONDS = 2e-6
BYTES_PER_SECOND = 12.5e9 / 64
# A step of bs32 with viscosity sends face values and viscous fluxes at each of its three stages,
# and the cells' viscosities once.
STAGES = 3
MESSAGES_PER_PEER = 2 * STAGES + 1


def launch(study: Study, ranks: int, steps: int, out: str, wrapper: list[str]) -> None:
    flags = ["--steps", str(steps), "--quiet", "--out", out, "--threads", "1"]
    words = study.dgcc.words(LARGE.example, LARGE.settings, flags)
    execute(["mpiexec", "-n", str(ranks), *wrapper, *words], env=LOCAL_MPI | dict(os.environ))


def speed_up(study: Study) -> None:
    """Smooth flow on 100,352 triangles at N = 4, one thread to a rank: seconds for 30 steps."""

    def timer(ranks: int) -> Callable[[], float]:
        def seconds() -> float:
            with tempfile.TemporaryDirectory() as out:
                launch(study, ranks, 30, out, [])
                return float(json.loads((Path(out) / "summary.json").read_text())["solve_seconds"])

        return seconds

    one, two = fastest(study, [timer(1), timer(2)])
    row = [f"{one:.3g}", f"{two:.3g}", study.at_least(one / two, 1.7)]
    table(["one rank", "two ranks", "speed-up"], [row])


def memory(study: Study) -> None:
    """The same case, output included: peak resident memory in MB of the rank that needs most."""

    def peak(ranks: int) -> float:
        with tempfile.TemporaryDirectory() as out:
            log = Path(out) / "peaks"
            launch(study, ranks, 2, f"{out}/run", ["time", "-a", "-o", str(log), "-f", "%M"])
            return max(map(int, log.read_text().split())) * 1024 / 1e6

    peak(1)  # Fills the cache, as compiling would swell the figure.
    counts = [1, 2, 4, 8]
    peaks = [peak(ranks) for ranks in counts]
    falling = [study.check(b < a, f"{b:.0f}") for a, b in zip(peaks, peaks[1:], strict=False)]
    table(["ranks", *counts], [["MB", f"{peaks[0]:.0f}", *falling]])


class Problem(NamedTuple):
    geometry: str
    timed: Smooth  # The same element and order, for the cost of a node.
    nodes: int
    face_nodes: int


def step_seconds(problem: Problem, node_seconds: float, share: Figures) -> tuple[float, float]:
    """For the slowest rank: computing, and communicating with nothing overlapped."""
    compute = STAGES * share["cells"] * problem.nodes * node_seconds
    values = 2 * STAGES * share["faces"] * problem.face_nodes * (problem.timed.dim + 2)
    messages = MESSAGES_PER_PEER * share["peers"] + 2 * math.log2(share["ranks"])
    return compute, messages * MESSAGE_SECONDS + 8 * values / BYTES_PER_SECOND


def model(study: Study) -> None:
    """A model of Euler's equations on a million unstructured cells. Measured: the most cells, cut
    faces and peers of any rank, the time to partition, and the cost of a node."""
    for problem in (Problem("square", TRIANGLES, 15, 5), Problem("cube", SMOOTH[2], 20, 10)):
        case = problem.timed
        nanoseconds = study.dgcc.bench(case.example, case.settings)["ns_per_node_rhs"]
        mesh = gmsh_mesh(study, problem.geometry, 1_000_000)
        shares = measure(study, "halo_sizes", mesh, 1, 16, 64, 256, 1024)
        loading = measure(study, "time_mesh", mesh)[0]
        print(
            f"{shares[0]['total']:,} cells ({case.element}) at N = {case.order}: {nanoseconds:.3g} "
            f"ns for a node; every rank takes {loading['read'] + loading['connect']:.2g} s and "
            f"{loading['bytes'] / 1e6:.0f} MB to load the mesh.\n"
        )
        alone = sum(step_seconds(problem, nanoseconds * 1e-9, shares[0]))
        rows = []
        for share in shares[1:]:
            times = step_seconds(problem, nanoseconds * 1e-9, share)
            rows.append(
                [f"{share[key]:,}" for key in ("ranks", "cells", "faces", "peers")]
                + [f"{share['seconds']:.2g}", *(f"{1e3 * time:.3g}" for time in times)]
                + [f"{alone / sum(times) / share['ranks']:.0%}"]
            )
        head = ["ranks", "cells", "cut faces", "peers", "partition, s"]
        table([*head, "compute, ms", "exchange, ms", "efficiency"], rows)
