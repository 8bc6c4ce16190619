"""Measurements of a solution along a line."""

import numpy as np

from .runner import Array


def cell_points(low: float, high: float, cells: int) -> Array:
    """Many points in each cell, out to its ends, so that the jumps at faces are seen."""
    inside = np.linspace(1e-6, 1 - 1e-6, 65)
    return np.asarray(low + (high - low) / cells * (np.arange(cells)[:, None] + inside).ravel())


def l1_norm(x: Array, values: Array) -> float:
    sizes = np.abs(values)
    return float(np.diff(x) @ (sizes[1:] + sizes[:-1]) / 2)


def total_variation(values: Array) -> float:
    return float(np.abs(np.diff(values)).sum())


def crossings(x: Array, values: Array, level: float) -> Array:
    """Where the values pass a level, in rising order; a single NaN if they never do."""
    before = np.flatnonzero(np.diff(values > level))
    share = (level - values[before]) / (values[before + 1] - values[before])
    return x[before] + share * (x[before + 1] - x[before]) if before.size else np.array([np.nan])
