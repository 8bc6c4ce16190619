"""Runs PyClaw's classic solver, with Roe's flux and the MC limiter, where `clawpack` is there."""

import importlib.util
import tempfile
import time
from contextlib import chdir
from typing import NamedTuple

import numpy as np

from .exact_riemann import GAMMA
from .race_problems import Problem
from .runner import Array


class Result(NamedTuple):
    steps: int
    seconds: float  # Of the processor, for time stepping alone.
    density: Array  # At the problem's points.


def installed() -> bool:
    return importlib.util.find_spec("clawpack") is not None


def initial_means(problem: Problem, cells: int) -> Array:
    """Of the density, the momentum and the energy, as [variable, x, y]."""
    nodes, weights = np.polynomial.legendre.leggauss(6)
    total = np.zeros((4, cells, cells))
    for node in np.ndindex(len(nodes), len(nodes)):
        axes = [(np.arange(cells) + (1 + nodes[i]) / 2) / cells for i in node]
        at = np.array(np.meshgrid(*axes, indexing="ij"))
        rho, u, p = problem.initial(problem.low + (problem.high - problem.low) * at)
        energy = p / (GAMMA - 1) + rho * (u**2).sum(axis=0) / 2
        total += np.prod(weights[list(node)] / 2) * np.array([rho, *(rho * u), energy])
    return total


def reconstruct(problem: Problem, means: Array) -> Array:
    """At the problem's points: spectrally if it is smooth, and else with the MC limiter."""
    cells = len(means)
    at = (problem.points - problem.low) / (problem.high - problem.low) * cells
    if problem.is_periodic:
        k = np.fft.fftfreq(cells)
        x, y = np.exp(2j * np.pi * k * (at[..., None] - 0.5)) / np.sinc(k) / cells
        return np.asarray((x @ np.fft.fft2(means) * y).sum(axis=1).real)
    cell = at.astype(int)
    value: Array = means[tuple(cell)]
    for axis in range(2):
        back = np.diff(means, axis=axis, prepend=means.take([0], axis))[tuple(cell)]
        ahead = np.diff(means, axis=axis, append=means.take([-1], axis))[tuple(cell)]
        slope = np.minimum(2 * np.minimum(abs(back), abs(ahead)), abs(back + ahead) / 2)
        value += (back * ahead > 0) * np.sign(back) * slope * (at[axis] - cell[axis] - 0.5)
    return value


def solve(problem: Problem, cells: int, is_split: bool) -> Result:
    # Importing it leaves a log in the current folder.
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        from clawpack import pyclaw, riemann

    solver = pyclaw.ClawSolver2D(riemann.euler_4wave_2D)
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.dimensional_split, solver.transverse_waves = is_split, 2
    solver.all_bcs = pyclaw.BC.periodic if problem.is_periodic else pyclaw.BC.wall
    solver.max_steps = 10**6
    domain = pyclaw.Domain([problem.low] * 2, [problem.high] * 2, [cells] * 2)
    state = pyclaw.State(domain, 4)
    state.problem_data.update(gamma=GAMMA, gamma1=GAMMA - 1)
    state.q[...] = initial_means(problem, cells)
    solution = pyclaw.Solution(state, domain)
    solver.setup(solution)
    solver.dt = 0.1 * (problem.high - problem.low) / cells
    start = time.thread_time()
    steps = solver.evolve_to_time(solution, problem.end)["numsteps"]
    return Result(steps, time.thread_time() - start, reconstruct(problem, solution.state.q[0]))
