"""Sparse equations in time proportional to their number: cells are merged into groups, and those again.

Groups form along the strongest links, so a contrast in permeability or a flat cell does not slow the solution.
"""

from __future__ import annotations

from typing import Any, Callable

import numpy as np

from ..errors import require
from ..geometry.arrays import TINY, Array, dot
from ..progress import checkpoint

_DIRECT = 6000  # so few unknowns are solved by elimination
_ROUNDS, _PAIRINGS = 4, 2
_STRONG = 0.25  # of a cell's strongest link
_DAMPING, _LINE_DAMPING = 0.7, 0.9
_INNER_STEPS, _INNER_SHARE, _MOST_STEPS = 4, 0.1, 40
_STALLED = 0.8  # a level that keeps more of its unknowns than this is the last


def groupings(conductance: Any) -> list[Array]:
    """For each level, the group of each of its unknowns. `conductance` is symmetric, with an empty diagonal."""
    found: list[Array] = []
    while conductance.shape[0] > _DIRECT:
        group, weight = np.arange(conductance.shape[0]), np.asarray(conductance.sum(axis=1)).ravel() + TINY
        for _ in range(_PAIRINGS):
            checkpoint()
            pair = _pairs(conductance, weight)
            group, weight, summing = pair[group], np.bincount(pair, weight), _summing(pair)
            conductance = (summing @ conductance @ summing.T).tocsr()
            conductance -= require("scipy.sparse").diags(conductance.diagonal())
            conductance.eliminate_zeros()
        found.append(group)
        if conductance.shape[0] > _STALLED * group.size:
            break
    return found


def _pairs(conductance: Any, weight: Array) -> Array:
    """Two that are each other's best become a pair. One that is left over joins its best."""
    count, other = conductance.shape[0], conductance.indices
    own = np.repeat(np.arange(count), np.diff(conductance.indptr))
    # Without some noise, a row of equal cells would all choose the same way, and none would pair.
    noise = np.random.default_rng(count).random(count)
    strength = conductance.data * (1 / weight[own] + 1 / weight[other]) * (1 + 0.05 * (noise[own] + noise[other]))
    best, greatest = _best(own, other, strength, count)
    leader, is_free = np.arange(count), np.ones(count, dtype=bool)
    is_strong = strength >= _STRONG * greatest[own]
    for _ in range(_ROUNDS):
        own, other, strength = (each[is_strong] for each in (own, other, strength))
        choice = _best(own, other, strength, count)[0]
        mutual = np.flatnonzero((choice[choice] == np.arange(count)) & (choice != np.arange(count)))
        leader[mutual], is_free[mutual] = np.minimum(mutual, choice[mutual]), False
        is_strong = is_free[own] & is_free[other]
    joins = is_free & ~is_free[best]
    leader[joins] = leader[best[joins]]
    return (np.cumsum(leader == np.arange(count)) - 1)[leader]


def _best(own: Array, other: Array, strength: Array, count: int) -> tuple[Array, Array]:
    """Each unknown's strongest neighbour, or itself; and that strength. `own` is in order."""
    best, greatest = np.arange(count), np.zeros(count)
    if own.size:
        starts = np.flatnonzero(np.diff(own, prepend=-1))
        greatest[own[starts]] = np.maximum.reduceat(strength, starts)
        is_best = strength == greatest[own]
        best[own[is_best]] = other[is_best]
    return best, greatest


def _summing(group: Array, weight: Array | None = None, count: int = 0) -> Any:
    values = np.ones(group.size) if weight is None else weight
    shape = max(count, int(group.max()) + 1), group.size
    return require("scipy.sparse").csc_matrix((values, group, np.arange(group.size + 1)), shape).tocsr()


class Multigrid:
    """For one matrix, whose unknowns run up each column in turn.

    A cell that only passes water down has no part in a group's head. What it lacks is owed by the one it `drains_to`.
    """

    def __init__(self, matrix: Any, groups: list[Array], drains_to: Array) -> None:
        self._groups, self._matrices, self._transfers = groups, [matrix], []
        for level, group in enumerate(groups):
            count, is_own = int(group.max()) + 1, None if level else 1.0 * (drains_to == np.arange(group.size))
            gather = _summing(group if level else group[drains_to], None, count)
            spread = _summing(group, is_own).T.tocsr()
            self._matrices.append((gather @ (self._matrices[-1] @ spread)).tocsr())
            self._transfers.append((gather, spread))
            checkpoint()
        # A group that is all above the water table has no equation.
        diagonals = [each.diagonal() for each in self._matrices]
        self._diagonals = [np.where(each > 0, each, 1.0) for each in diagonals]
        self._coarsest = eliminated(self._matrices[-1] + require("scipy.sparse").diags(1.0 * (diagonals[-1] <= 0)))
        self._lapack = require("scipy.linalg.lapack")
        self._lines = self._lapack.dgttrf(matrix.diagonal(-1), self._diagonals[0], matrix.diagonal(1))[:-1]

    def solve(self, load: Array, share: float) -> Array:
        """Until that `share` of the error is left."""
        return self._improved(0, load, _MOST_STEPS, share)

    def _smoothed(self, level: int, load: Array) -> Array:
        if level:
            return _DAMPING * load / self._diagonals[level]
        return _LINE_DAMPING * self._lapack.dgttrs(*self._lines, load)[0]

    def _cycle(self, level: int, load: Array) -> Array:
        matrix, (gather, spread) = self._matrices[level], self._transfers[level]
        guess = self._smoothed(level, load)
        coarse = gather @ (load - matrix @ guess)
        is_last = level + 1 == len(self._groups)
        guess += spread @ (
            self._coarsest(coarse) if is_last else self._improved(level + 1, coarse, _INNER_STEPS, _INNER_SHARE)
        )
        return guess + self._smoothed(level, load - matrix @ guess)

    def _improved(self, level: int, load: Array, steps: int, share: float) -> Array:
        """Generalised conjugate residuals. They are weighed so that tight ground counts as well as gravel."""
        weight = 1 / np.sqrt(self._diagonals[level])
        solution, residual = np.zeros(load.size), load * weight
        target = share**2 * dot(residual, residual)
        tried: list[tuple[Array, Array]] = []
        for _ in range(steps):
            checkpoint()
            direction = self._cycle(level, residual / weight)
            image = weight * (self._matrices[level] @ direction)
            for earlier, its_image in tried:
                overlap = dot(image, its_image)
                direction -= overlap * earlier
                image -= overlap * its_image
            size = np.sqrt(dot(image, image)) + 1e-300
            tried.append((direction / size, image / size))
            step = dot(residual, tried[-1][1])
            solution += step * tried[-1][0]
            residual -= step * tried[-1][1]
            if dot(residual, residual) <= target:
                break
        return solution


def eliminated(matrix: Any) -> Callable[[Array], Array]:
    """Each column's diagonal outweighs the rest of it, so no pivots need be sought."""
    options = {"SymmetricMode": True}
    found = require("scipy.sparse.linalg").splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0.0, options=options)
    return found.solve  # type: ignore[no-any-return]
