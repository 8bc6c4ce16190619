#!/usr/bin/env python3
"""Search for fully symmetric quadrature rules and print runtime/element/simplex_rules.cpp.

A symmetric rule is exact if it integrates the symmetric polynomials, which are the products of
the power sums of the barycentric coordinates. Levenberg-Marquardt solves these equations from
many random starts at once. Weights and coordinates are squares of the unknowns, so that they
stay positive. The best solution is then polished against residuals of 50 digits.
"""

import decimal
import itertools
import math
import sys
from collections import Counter
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# An orbit is named by which of its coordinates are equal.
ORBITS = {2: ("000", "002", "012"), 3: ("0000", "0003", "0022", "0023")}
# For each dimension and degree, how many orbits of each kind the smallest known rule has.
LAYOUTS: dict[int, dict[int, tuple[int, ...]]] = {
    2: {
        2: (0, 1, 0),
        4: (0, 2, 0),
        5: (1, 2, 0),
        6: (0, 2, 1),
        8: (1, 3, 1),
        9: (1, 4, 1),
        10: (1, 2, 3),
        12: (0, 5, 3),
        14: (0, 6, 4),
        16: (1, 4, 7),
    },
    3: {
        2: (0, 1, 0, 0),
        3: (0, 2, 0, 0),
        5: (0, 2, 1, 0),
        6: (0, 3, 0, 1),
        7: (1, 1, 1, 2),
        8: (0, 4, 1, 2),
        9: (1, 4, 1, 3),
        10: (1, 2, 0, 6),
    },
}
STARTS, ITERATIONS, BATCHES, ENOUGH = 200, 150, 15, 30


class Orbits(NamedTuple):
    weights: Array  # [..., orbit], each for all points of the orbit.
    points: Array  # [..., orbit, coordinate]


def orbits_of(unknowns: Array) -> Orbits:
    squares = unknowns * unknowns
    return Orbits(squares[..., 0], squares[..., 1:] / squares[..., 1:].sum(-1, keepdims=True))


def grundmann_moeller(dim: int, degree: int) -> Orbits:
    """A rational rule of any degree. Its weights have both signs, which 50 digits forgive."""
    half = degree // 2
    odd = 2 * half + 1
    weights, points = [], []
    for i in range(half + 1):
        width = odd + dim - 2 * i
        weight = Decimal((-1) ** i * width**odd * math.factorial(dim))
        weight /= 4**half * math.factorial(i) * math.factorial(odd + dim - i)
        for index in itertools.product(range(half - i + 1), repeat=dim + 1):
            if sum(index) == half - i:
                weights.append(weight)
                points.append([Decimal(2 * k + 1) / width for k in index])
    return Orbits(np.array(weights), np.array(points))


class Equations:
    """What a rule of one layout has to satisfy. Unknowns are [..., orbit, weight + coordinates]."""

    def __init__(self, dim: int, degree: int, random: np.random.Generator) -> None:
        self.dim = dim
        kinds = list(Counter(dict(zip(ORBITS[dim], LAYOUTS[dim][degree], strict=True))).elements())
        self.sizes: Array = np.array([len(set(itertools.permutations(kind))) for kind in kinds])
        self.ties: Array = np.array([[0, *(1 + int(digit) for digit in kind)] for kind in kinds])
        self.orders = np.arange(2, dim + 2)
        candidates = itertools.product(range(degree // 2 + 1), repeat=dim)
        self.exponents: Array = np.array([e for e in candidates if self.orders @ e <= degree])
        self.exact_moments = self.moments(grundmann_moeller(dim, degree))
        # In a nearly orthonormal basis all equations count alike.
        sample = self.basis(random.dirichlet(np.ones(dim + 1), 20000))
        self.whiten = np.linalg.inv(np.linalg.qr(sample / math.sqrt(len(sample)), mode="r"))

    def tied(self, unknowns: Array) -> Array:
        return unknowns[..., np.arange(len(self.ties))[:, None], self.ties]

    def centred_powers(self, points: Array) -> Array:
        """[..., coordinate, power from 1 to dim + 1]"""
        centred = (self.dim + 1) * points - 1
        return np.cumprod(np.repeat(centred[..., None], self.dim + 1, -1), -1)

    def products(self, points: Array, exponents: Array) -> Array:
        sums = self.centred_powers(points).sum(-2)[..., 1:]
        table = np.repeat(sums[..., None], self.exponents.max() + 1, -1)
        table[..., 0] = 1
        table = np.cumprod(table, -1)
        return np.asarray(math.prod(table[..., k, exponents[..., k]] for k in range(self.dim)))

    def basis(self, points: Array) -> Array:
        return self.products(points, self.exponents)

    def moments(self, orbits: Orbits) -> Array:
        return np.asarray((orbits.weights[..., None] * self.basis(orbits.points)).sum(-2))

    def residual(self, unknowns: Array) -> Array:
        error = self.moments(orbits_of(unknowns)) - self.exact_moments.astype(unknowns.dtype)
        return np.asarray(error.astype(float) @ self.whiten)

    def jacobian(self, unknowns: Array) -> Array:
        """[..., unknown, equation]"""
        weights, points = orbits_of(unknowns)
        lowered = np.maximum(self.exponents - np.eye(self.dim, dtype=int)[:, None], 0)
        by_sum = self.products(points, lowered) * self.exponents.T
        slopes = self.centred_powers(points)[..., :-1] * self.orders * (self.dim + 1)
        slopes -= points[..., None, :] @ slopes
        roots = unknowns[..., 1:]
        slopes *= (2 * weights[..., None] * roots / (roots**2).sum(-1, keepdims=True))[..., None]
        by_weight = (2 * unknowns[..., :1] * self.basis(points))[..., None, :]
        rows = np.concatenate([by_weight, slopes @ by_sum], -2)
        return np.asarray(rows.reshape(*unknowns.shape[:-2], -1, len(self.exponents)) @ self.whiten)

    def step(self, unknowns: Array, residual: Array, damping: Array) -> Array:
        jacobian = self.jacobian(unknowns)
        normal = jacobian.swapaxes(-1, -2) @ jacobian
        normal += damping[..., None, None] * np.eye(len(self.exponents))
        change = jacobian @ np.linalg.solve(normal, -residual[..., None])
        return self.tied(change.reshape(unknowns.shape))


def solutions(equations: Equations, random: np.random.Generator) -> Array:
    """Those of a batch of random starts that converge."""
    unknowns = equations.tied(random.uniform(0.05, 1, (STARTS, *equations.ties.shape)))
    unknowns[..., 0] = np.sqrt(equations.sizes / equations.sizes.sum())
    residual, damping = equations.residual(unknowns), np.full(STARTS, 10.0)
    for _ in range(ITERATIONS):
        trial = unknowns + equations.step(unknowns, residual, damping)
        trial_residual = equations.residual(trial)
        better = np.linalg.norm(trial_residual, axis=-1) < np.linalg.norm(residual, axis=-1)
        unknowns[better], residual[better] = trial[better], trial_residual[better]
        damping = np.clip(damping * np.where(better, 0.4, 3), 1e-9, 1e6)
    return np.asarray(unknowns[np.linalg.norm(residual, axis=-1) < 1e-8])


def merit(equations: Equations, unknowns: Array) -> float:
    """Points far from the boundary and even weights keep a limited solution near the original."""
    weights, points = orbits_of(unknowns)
    each = weights / equations.sizes
    return float(points.min() * each.min() / each.max())


def polish(equations: Equations, rough: Array) -> Orbits:
    unknowns = np.vectorize(Decimal)(rough)
    for _ in range(12):
        step = equations.step(unknowns.astype(float), equations.residual(unknowns), np.zeros(()))
        unknowns += np.vectorize(Decimal)(step)
    if np.abs(equations.residual(unknowns)).max() > 1e-30:
        sys.exit("polishing did not converge")
    return orbits_of(unknowns)


def rule_text(dim: int, degree: int) -> str:
    random = np.random.default_rng([dim, degree])
    equations = Equations(dim, degree, random)
    found: list[Array] = []
    for _ in range(BATCHES):
        if len(found) < ENOUGH:
            found.extend(solutions(equations, random))
    if not found:
        sys.exit(f"found no rule of degree {degree} in {dim}D; raise BATCHES")
    weights, points = polish(equations, max(found, key=lambda each: merit(equations, each)))
    rows = [
        f"      {{{weight / int(size):.21e}L,\n"
        f"       {{{', '.join(f'{c:.21f}L' for c in point)}}}}},"
        for weight, size, point in zip(weights, equations.sizes, points, strict=True)
    ]
    head = f"    {{{dim}, {degree}, {{  // {equations.sizes.sum()} points"
    print(head, f"of {len(found)} found, {points.min():.2e} from the boundary", file=sys.stderr)
    return "\n".join([head, *rows, "    }},"])


def main() -> None:
    decimal.getcontext().prec = 50
    rules = "\n".join(rule_text(dim, degree) for dim in LAYOUTS for degree in LAYOUTS[dim])
    print(f"""// Written by scripts/make_simplex_rules.py.
#include "runtime/element/simplex_rules.h"

namespace dgcc::runtime {{

const std::vector<SimplexRule>& symmetric_simplex_rules() {{
  // clang-format off
  static const std::vector<SimplexRule> rules = {{
{rules}
  }};
  // clang-format on
  return rules;
}}

}}  // namespace dgcc::runtime""")


if __name__ == "__main__":
    main()
