"""The Taylor-Green vortex at Re 1600 and Mach 0.1, beside PyFR on the same mesh and order."""

import json
import math
import tempfile
from pathlib import Path

import numpy as np

from . import peer, plots
from .runner import Array, read_columns
from .study import Study, table
from .versus import name_absent

CELLS, ORDER, END = 9, 4, 10
COMPARED_UNTIL = 8
# RK4 is stable at N = 4 up to a tenth of a cell's width over the sum of the axes' wave speeds.
PEER_STEPS = 10_000


def run_peer(folder: Path) -> dict[str, list[float]]:
    """Without its filter, which this flow does not need."""
    mesh = peer.grid_mesh("hex", [CELLS] * 3, math.pi / CELLS, lambda *_: "mirror")
    pressure = "100 / 1.4 + (cos(2 * x) + cos(2 * y)) * (cos(2 * z) + 2) / 16"
    flow: peer.Sections = {
        "soln-bcs-mirror": {"type": "slp-adia-wall"},
        "soln-ics": {
            "rho": f"({pressure}) * 1.4 / 100",
            "u": "sin(x) * cos(y) * cos(z)",
            "v": "-cos(x) * sin(y) * cos(z)",
            "w": 0,
            "p": pressure,
        },
        "soln-plugin-integrate": {
            "nsteps": PEER_STEPS // (20 * END),
            "file": "energy.csv",
            "int-energy": "rho * (u * u + v * v + w * w) / 2",
        },
    }
    law = peer.navier_stokes(1 / 1600, 0.71, is_filtered=False)
    case = peer.Case(folder, "hex", ORDER, mesh, law | flow)
    case.run(END / PEER_STEPS, PEER_STEPS, snapshots=1)
    rows = read_columns(folder / "energy.csv")
    energy = rows["int-energy"] / math.pi**3
    return {"t": list(rows["t"]), "energy": list(energy), "cost": list(case.reading(1))}


def peer_curve(study: Study) -> dict[str, list[float]] | None:
    """It takes long, so it is kept beside the pictures, and used again while it is there."""
    kept = study.picture(f"taylor_green_pyfr_{CELLS}").with_suffix(".json")
    if not kept.exists() and peer.installed():
        with tempfile.TemporaryDirectory() as folder:
            kept.write_text(json.dumps(run_peer(Path(folder))))
    return dict(json.loads(kept.read_text())) if kept.exists() else None


def taylor_green(study: Study) -> None:
    """An eighth of the periodic box on 9 x 9 x 9 hexes at N = 4, until t = 10. The difference is
    the largest in kinetic energy up to t = 8."""
    run = study.dgcc.run("taylor_green", {"cells": CELLS, "order": ORDER, "end": END})
    curves = {"dgcc": (run.monitors["t"], run.monitors["energy"])}
    costs = {"dgcc": [run.summary["solve_seconds"], run.summary["rhs_evals"]]}
    if theirs := peer_curve(study):
        curves["PyFR"] = np.array(theirs["t"]), np.array(theirs["energy"])
        costs["PyFR"] = theirs["cost"]

    def row(name: str, times: Array, energy: Array) -> list[object]:
        dissipation = -np.gradient(energy, times)
        peak = f"{dissipation.max():.5f} at t = {times[dissipation.argmax()]:.2f}"
        apart = np.abs(np.interp(times, *curves["dgcc"]) / energy - 1)[times <= COMPARED_UNTIL]
        difference = "" if name == "dgcc" else study.at_most(apart.max(), 0.02, ".2%")
        return [name, difference, peak, *(f"{cost:.0f}" for cost in costs[name])]

    head = ["solver", "difference", "peak of dissipation", "seconds", "right-hand sides"]
    table(head, (row(name, *curve) for name, curve in curves.items()))
    print(f"Largest artificial viscosity: {run.summary['max_viscosity']:.2g}.\n")
    name_absent(study, [] if theirs else ["PyFR"])
    plots.energies(curves, study.picture("taylor_green"))
