"""Grids of 10,000 by 10,000 points in each format, and bench/data's program that reads them."""

import json
import statistics
from collections.abc import Callable
from pathlib import Path

import h5py
import numpy as np

from .runner import Array, execute
from .study import Study, table

SIDE = 10_000


def row_at(y: int) -> Array:
    """Rows repeat, so that their text is quick to make."""
    return np.asarray(np.round(500 * np.sin(np.arange(SIDE) / 300) + y % 8, 2))


def write_esri(path: Path) -> None:
    rows = [" ".join(f"{value:.2f}" for value in row_at(y)) + "\n" for y in range(8)]
    with path.open("w") as file:
        file.write(f"ncols {SIDE}\nnrows {SIDE}\nxllcenter 0\nyllcenter 0\ncellsize 1\n")
        file.writelines(rows[y % 8] for y in reversed(range(SIDE)))


def write_table(path: Path) -> None:
    rows = ["".join(f"{x},Y,{z:.2f}\n" for x, z in enumerate(row_at(y))) for y in range(8)]
    with path.open("w") as file:
        file.write("x,y,z\n")
        file.writelines(rows[y % 8].replace("Y", str(y)) for y in range(SIDE))


def write_netcdf(path: Path) -> None:
    """NetCDF-4 is HDF5 with dimension scales."""
    band = np.array([row_at(y) for y in range(400)])
    with h5py.File(path, "w") as file:
        bed = file.create_dataset("bed", (SIDE, SIDE), "f4", chunks=(400, 400), compression=1)
        for y in range(0, SIDE, len(band)):
            bed[y : y + len(band)] = band
        for axis, name in enumerate("yx"):
            file[name] = np.arange(SIDE, dtype=float)
            file[name].make_scale(name)
            bed.dims[axis].attach_scale(file[name])


def timed(study: Study, path: Path, low: int, high: int) -> dict[str, float]:
    program = study.dgcc.command.parent / "bench" / "data" / "time_grid"
    words = [str(word) for word in (program, path, low, high)]
    runs = [json.loads(execute(words)) for _ in range(study.repeats)]
    return {key: statistics.median(run[key] for run in runs) for key in runs[0]}


def reading(study: Study) -> None:
    """Seconds and peak memory under a mesh that covers all of the grid, and a hundredth of it; and
    the time to look up a point."""

    def row(name: str, write: Callable[[Path], None], most_seconds: float) -> list[str]:
        study.folder.mkdir(parents=True, exist_ok=True)
        path = study.folder / "grid"
        write(path)
        size = path.stat().st_size
        whole, part = timed(study, path, 0, SIDE - 1), timed(study, path, 4000, 5000)
        path.unlink()
        # The points lie midway between those of the grid.
        expected = np.mean([(row_at(y)[4000:5000] + row_at(y)[4001:5001]) / 2 for y in range(8)])
        return [
            study.check(bool(abs(part["mean"] - expected) < 1e-3), name),
            f"{size / 1e6:.0f}",
            study.at_most(whole["read"], most_seconds),
            f"{whole['bytes'] / 1e6:.0f}",
            f"{part['read']:.2f}",
            study.at_most(part["bytes"] / 1e6, 100),
            f"{1e3 * part['look_up']:.0f}",
        ]

    forms = [("ESRI", write_esri, 10), ("NetCDF-4", write_netcdf, 10), ("table", write_table, 60)]
    head = ["format", "file, MB", "all, s", "MB", "a hundredth, s", "MB", "look-up, ns"]
    table(head, (row(*form) for form in forms))
