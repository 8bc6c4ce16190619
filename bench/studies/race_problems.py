"""The problems of the race: Euler's equations on a square, with solutions that share nothing with
any entrant. Fields take points of shape (2, ...)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from .exact_riemann import GAMMA
from .runner import ROOT, Array

Flow = tuple[Array, Array, Array]  # Density, velocity and pressure.


@dataclass(frozen=True)
class Problem:
    case: str | Path  # dgcc's program.
    low: float
    high: float
    end: float
    is_periodic: bool  # Then it is smooth too. Otherwise it has walls.
    initial: Callable[[Array], Flow]
    final_density: Callable[[Array], Array]

    @cached_property
    def points(self) -> Array:
        """Roberts's low-discrepancy sequence, which lines up with no mesh."""
        plastic_number = 1.324717957244746
        count = 10_000 if self.is_periodic else 50_000
        unit = (0.5 + np.outer(plastic_number ** -np.arange(1.0, 3), np.arange(1, count + 1))) % 1
        return np.asarray(self.low + (self.high - self.low) * unit)

    def error(self, density: Array) -> float:
        """The mean of |density - true density| at the points."""
        return float(np.abs(density - self.final_density(self.points)).mean())


def explosion_start(at: Array) -> Flow:
    inside = np.linalg.norm(at, axis=0) < 0.4
    return np.where(inside, 1, 0.125), 0 * at, np.where(inside, 1, 0.1)


@cache
def explosion_profile(end: float, cells: int = 8000) -> tuple[Array, Array]:
    """Radii and densities, from a conservative Lagrangian scheme, which keeps contacts sharp."""
    r: Array = np.linspace(0, 1, cells + 1)
    u = 0 * r
    rho, _, p = explosion_start((r[None, 1:] + r[None, :-1]) / 2)
    mass, energy = rho * np.diff(r**2) / 2, p / rho / (GAMMA - 1)
    inertia = (mass[1:] + mass[:-1]) / 2
    t = 0.0
    while t < end:
        squeeze, sound = np.maximum(-np.diff(u), 0), np.sqrt(GAMMA * p / rho)
        dt = min(0.9 * float(np.min(np.diff(r) / (1.2 * sound + 3 * squeeze))), end - t)
        area = r + dt / 2 * u
        viscous = rho * squeeze * (0.25 * sound + 1.2 * squeeze)
        push = p * (1 - GAMMA * dt / 2 * np.diff(area * u) * rho / mass) + viscous
        kick = np.pad(dt / 2 * area[1:-1] * np.diff(push) / inertia, 1)
        energy -= dt * push * np.diff(area * (u - kick)) / mass
        r, u = r + dt * (u - kick), u - 2 * kick
        rho = 2 * mass / np.diff(r**2)
        p, t = (GAMMA - 1) * rho * energy, t + dt
    return (r[1:] + r[:-1]) / 2, rho


def explosion_end(at: Array) -> Array:
    return np.asarray(np.interp(np.hypot(*at), *explosion_profile(EXPLOSION.end)))


def vortex_at(at: Array, t: float = 0) -> Flow:
    x, y = (at - t + 5) % 10 - 5
    spin = 5 * np.exp(1 - x**2 - y**2) / (2 * np.pi)
    rho = (1 - (GAMMA - 1) * spin**2 / (4 * GAMMA)) ** (1 / (GAMMA - 1))
    return rho, np.array([1 - spin * y, 1 + spin * x]), rho**GAMMA


def vortex_end(at: Array) -> Array:
    return vortex_at(at, VORTEX.end)[0]


EXPLOSION: Problem = Problem("explosion_2d", 0, 1, 0.25, False, explosion_start, explosion_end)
VORTEX: Problem = Problem(ROOT / "bench" / "periodic_vortex", -5, 5, 2, True, vortex_at, vortex_end)
