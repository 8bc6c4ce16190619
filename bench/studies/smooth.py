"""Smooth flow, which shock capturing has to leave alone."""

import math

from .runner import Settings
from .study import Study, table

# The time error would hide that of the space discretisation.
TOLERANCES = {"density_wave_1d": 1e-12, "density_wave_2d": 1e-12}
LOOSEST = 1e-8
# Each example's orders, with the coarser of two meshes.
STUDIES = {
    "density_wave_1d": {4: 16, 5: 8, 7: 4, 9: 3},
    "density_wave_2d": {4: 12, 5: 8, 7: 4},
    "density_wave_3d": {4: 6, 5: 4},
    "vortex": {4: 32, 5: 24},
}


def convergence(study: Study) -> None:
    """The L2 error of density on two meshes, with shock capturing on."""

    def row(case: str, order: int, cells: int) -> list[object]:
        stepping: Settings = {"integrator": "dp54", "tolerance": TOLERANCES.get(case, LOOSEST)}
        coarse, fine = (
            study.dgcc.run(case, stepping | {"order": order, "cells": k}).summary
            for k in (cells, 2 * cells)
        )
        errors = [summary["errors"]["rho"]["l2"] for summary in (coarse, fine)]
        return [
            case,
            order,
            f"{cells}, {2 * cells}",
            f"{errors[0]:.2e}, {errors[1]:.2e}",
            study.at_least(math.log2(errors[0] / errors[1]), order + 0.5),
            study.check(fine["max_viscosity"] == 0, f"{fine['max_viscosity']:.2g}"),
        ]

    table(
        ["example", "N", "cells a side", "errors", "order", "largest viscosity, finer mesh"],
        (row(case, n, meshes[n]) for case, meshes in STUDIES.items() for n in study.orders(meshes)),
    )


def silence(study: Study) -> None:
    """The fewest cells for a wavelength, of 2 to 64, on which a 25% wave gets no viscosity."""

    def row(order: int) -> list[object]:
        for cells in (2, 4, 8, 16, 32, 64):
            run = study.dgcc.run("density_wave_1d", {"order": order, "cells": cells})
            if run.summary["max_viscosity"] == 0:
                return [order, study.check(True, str(cells))]
        return [order, study.check(False, "none")]

    table(["N", "cells"], map(row, study.orders(range(1, 10))))
