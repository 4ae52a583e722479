"""Hansen's evolution strategy with covariance adaptation, for several independent runs in step.

Each run draws trials around a mean, and moves it toward the best of them. It also learns in which directions steps
pay, and so follows the slanting ridges that limits and contacts make. It needs only the trials' order, and no slopes.
"""

from __future__ import annotations

import math
from typing import Callable

import numpy as np

from ..geometry.arrays import TINY, Array
from ..progress import advance

# The usual rates are for runs of thousands of generations.
_HASTE = 2.5
_SHRINK_IF_LOST = 0.6  # on the step of a run that has no admissible trial
_THINNEST = 1e-10  # of the sum of the variances
_MOST_GROWTH = 0.4  # of the logarithm of the step, in one generation


class Strategy:
    """`start` and `spread` are runs by genes. A gene without any spread stays as it is."""

    def __init__(self, start: Array, spread: Array, population: int, seed: int) -> None:
        self._start, self._free = start, np.flatnonzero(spread.any(axis=0))
        self._spread, self._random = spread[:, self._free], np.random.default_rng(seed)
        runs, genes = self._spread.shape
        self._rates = _Rates(genes, population)
        self._mean, self._step = np.zeros((runs, genes)), np.ones(runs)
        self._covariance = np.tile(np.eye(genes), (runs, 1, 1))
        self._path, self._step_path = np.zeros((runs, genes)), np.zeros((runs, genes))
        self._draws, self._moves = np.zeros((population, genes)), np.zeros((runs, population, genes))

    @property
    def mean(self) -> Array:
        return self._genes(self._mean[:, None])[:, 0]

    def _genes(self, offsets: Array) -> Array:
        genes = np.repeat(self._start[:, None], offsets.shape[1], axis=1)
        genes[..., self._free] += offsets * self._spread[:, None]
        return genes

    def ask(self) -> Array:
        """Runs by trials by genes."""
        self._draws = self._random.standard_normal(self._draws.shape)
        self._moves = self._draws @ np.linalg.cholesky(self._covariance).transpose(0, 2, 1)
        return self._genes(self._mean[:, None] + self._step[:, None, None] * self._moves)

    def tell(self, cost: Array) -> None:
        """`cost` is that of the trials last asked for, and is infinite for one that is not admissible."""
        rates = self._rates
        weights = rates.weights[np.argsort(np.argsort(cost, axis=1, kind="stable"), axis=1)]
        good = np.maximum(weights, 0) * np.isfinite(cost)
        is_lost = ~good.any(axis=1)
        good /= good.sum(axis=1, keepdims=True) + TINY
        move = (good[:, None] @ self._moves)[:, 0]
        self._mean += self._step[:, None] * move
        self._adapt_covariance(move, good, np.minimum(weights, 0) * ~is_lost[:, None])
        self._step_path = _trail(self._step_path, good @ self._draws, rates.step_path, rates.parents)
        surplus = np.linalg.norm(self._step_path, axis=1) / rates.usual_length - 1
        self._step *= np.where(is_lost, _SHRINK_IF_LOST, np.exp(np.minimum(rates.step * surplus, _MOST_GROWTH)))

    def _adapt_covariance(self, move: Array, good: Array, bad: Array) -> None:
        rates = self._rates
        self._path = _trail(self._path, move, rates.path, rates.parents)
        # A bad move counts by its direction alone, which keeps the covariance positive.
        weights = good + bad * move.shape[1] / (self._draws**2).sum(axis=1)
        kept = 1 - rates.from_path - rates.from_trials * (good + bad).sum(axis=1)
        self._covariance *= kept[:, None, None]
        self._covariance += rates.from_path * self._path[:, :, None] * self._path[:, None]
        self._covariance += rates.from_trials * (self._moves * weights[..., None]).transpose(0, 2, 1) @ self._moves
        # In a long run some directions shrink to nothing, and rounding would make them negative.
        self._covariance += _THINNEST * np.einsum("rii->r", self._covariance)[:, None, None] * np.eye(move.shape[1])


def improved(
    start: Array, spread: Array, cost_of: Callable[[Array], Array], population: int, generations: int
) -> tuple[Array, Array]:
    """The best genes of each run, and their cost. `cost_of` takes runs by trials by genes, and must not vary."""
    best, lowest, every = start.copy(), cost_of(start[:, None])[:, 0], np.arange(len(start))
    strategy = Strategy(start, spread, population, seed=start.shape[1])
    for generation in range(generations):
        advance(generation / generations)
        genes = strategy.ask()
        cost = cost_of(genes)
        strategy.tell(cost)
        first = cost.argmin(axis=1)
        better = cost[every, first] < lowest
        best[better], lowest[better] = genes[every, first][better], cost[every, first][better]
    return best, lowest


def _trail(path: Array, move: Array, rate: float, parents: float) -> Array:
    """A fading sum of moves, which is as long as one draw if they are unrelated."""
    return (1 - rate) * path + math.sqrt(rate * (2 - rate) * parents) * move


class _Rates:
    """After Hansen, The CMA Evolution Strategy: A Tutorial (2016), table 1."""

    def __init__(self, genes: int, population: int) -> None:
        ranks = math.log((population + 1) / 2) - np.log(np.arange(1, population + 1))
        good, bad = np.maximum(ranks, 0) / ranks[ranks > 0].sum(), np.minimum(ranks, 0) / -ranks[ranks < 0].sum()
        self.parents = parents = 1 / float(good @ good)
        self.path = (4 + parents / genes) / (genes + 4 + 2 * parents / genes)
        self.step_path = (parents + 2) / (genes + parents + 5)
        self.step = self.step_path / (1 + 2 * max(0, math.sqrt((parents - 1) / (genes + 1)) - 1) + self.step_path)
        self.from_path = _HASTE * 2 / ((genes + 1.3) ** 2 + parents)
        self.from_trials = min(_HASTE * 2 * (parents - 2 + 1 / parents) / ((genes + 2) ** 2 + parents), 0.5)
        most_bad = (1 - self.from_path - self.from_trials) / (genes * self.from_trials)
        self.weights = good + bad * min(1 + self.from_path / self.from_trials, most_bad)
        self.usual_length = math.sqrt(genes) * (1 - 1 / (4 * genes) + 1 / (21 * genes**2))
