"""The exact solution of the Riemann problem for an ideal gas, which shares nothing with dgcc."""

import math
from typing import NamedTuple

import numpy as np

from .runner import Array

GAMMA = 1.4
SQUEEZE = (GAMMA - 1) / (GAMMA + 1)


class Gas(NamedTuple):
    rho: float
    u: float
    p: float

    @property
    def sound(self) -> float:
        return math.sqrt(GAMMA * self.p / self.rho)

    def slowing(self, p: float) -> float:
        """The speed that this gas loses in a wave that brings it to the pressure p."""
        if p > self.p:
            return (p - self.p) * math.sqrt((1 - SQUEEZE) / (self.rho * (p + SQUEEZE * self.p)))
        return 2 * self.sound / (GAMMA - 1) * (math.pow(p / self.p, (GAMMA - 1) / (2 * GAMMA)) - 1)

    def density_left_of_contact(self, p: float, u: float, speeds: Array) -> Array:
        if p > self.p:
            shocked = self.rho * (p + SQUEEZE * self.p) / (self.p + SQUEEZE * p)
            shock = (shocked * u - self.rho * self.u) / (shocked - self.rho)
            return np.where(speeds < shock, self.rho, shocked)
        flow = np.clip(self.u + (1 - SQUEEZE) * (speeds - self.u + self.sound), self.u, u)
        cooling = 1 - (GAMMA - 1) * (flow - self.u) / (2 * self.sound)
        return np.asarray(self.rho * cooling ** (2 / (GAMMA - 1)))


class Tube(NamedTuple):
    left: Gas
    right: Gas
    jump: float
    end: float

    def star(self) -> tuple[float, float]:
        """The pressure and the velocity at the contact, by bisection."""
        low, high = 1e-30, 1e30
        for _ in range(100):
            p = math.sqrt(low * high)
            gap = self.right.u + self.right.slowing(p) - self.left.u + self.left.slowing(p)
            low, high = (low, p) if gap > 0 else (p, high)
        return p, self.left.u - self.left.slowing(p)

    def density(self, x: Array) -> Array:
        p, u = self.star()
        speeds = (x - self.jump) / self.end
        mirrored = self.right._replace(u=-self.right.u)
        return np.where(
            speeds < u,
            self.left.density_left_of_contact(p, u, speeds),
            mirrored.density_left_of_contact(p, -u, -speeds),
        )
