"""Kriging with a linear variogram: a surface through scattered values that does not overshoot between them.

It is a constant or a plane, less a weighted sum of the distances to the points. Far from them it runs parallel to
that constant or plane. Some values may be only bounds.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...errors import require
from ...geometry.arrays import TINY, Array
from ...progress import checkpoint

_NUGGET = 1e-6  # of the points' spread, so that two of them may coincide
_ACROSS = 0.1  # points that spread less than this much of their length across it are a row, and show no tilt across
_MOST_ROUNDS, _FREEING_ROUNDS = 30, 8
_SLACK = 1e-3  # m
_PAIRS = 100_000  # of a place and a point, taken at once so that they stay in the processor's cache


class Kriged(NamedTuple):
    """`weights` are by point, and `plane` is the constant and the rise to the east and to the north.

    `errors` are, for each point that it rests on, the surface without that point less the point's value; else NaN.
    """

    weights: Array
    plane: Array
    errors: Array


class Kriging:
    def __init__(self, places: Array) -> None:
        self.centre = places.mean(axis=0)
        self.places = places - self.centre
        self._distance = require("scipy.spatial.distance").cdist(self.places, self.places)
        self._spread = max(float(self._distance.max()), 1.0)

    def within(self, low: Array, high: Array, *, tilted: bool = False) -> Kriged:
        """The smoothest surface that lies between each point's bounds. It rests only on those that it would break."""
        is_exact = low == high
        held = is_exact.copy() if is_exact.any() else np.isfinite(low) | np.isfinite(high)
        values = np.where(np.isfinite(low), low, high)
        for number in range(_MOST_ROUNDS):
            weights, plane, _ = self._through(held, values, tilted)
            levels = plane[0] + self.places @ plane[1:] - self._distance @ weights
            below, above = ~held & (levels < low - _SLACK), ~held & (levels > high + _SLACK)
            # A bound can only push. The last rounds free none, so that they must come to an end.
            pulls = held & ~is_exact & (np.where(values == low, -weights, weights) > _SLACK / self._spread)
            pulls &= number < _FREEING_ROUNDS and bool((held & ~pulls).any())
            if not (below | above | pulls).any():
                break
            held, values = (held | below | above) & ~pulls, np.where(below, low, np.where(above, high, values))
        return self._through(held, values, tilted, with_errors=True)

    def _through(self, held: Array, values: Array, tilted: bool, *, with_errors: bool = False) -> Kriged:
        checkpoint()
        linalg, places = require("scipy.linalg"), self.places[held]
        # Less any distance that is at least their spread, distances are a covariance.
        covariance = self._spread - self._distance[np.ix_(held, held)]
        covariance[np.diag_indices(len(places))] += _NUGGET * self._spread
        factor = linalg.cho_factor(covariance, lower=True, overwrite_a=True, check_finite=False)
        axes = _axes(places) if tilted else np.zeros((0, 2))
        trend = np.column_stack([np.ones(len(places)), places @ axes.T])
        weighed = linalg.cho_solve(factor, trend, check_finite=False)
        inverse_moments = np.linalg.inv(trend.T @ weighed)
        terms = inverse_moments @ (weighed.T @ values[held])
        weights, errors = np.zeros(held.size), np.full(held.size, np.nan)
        weights[held] = linalg.cho_solve(factor, values[held] - trend @ terms, check_finite=False)
        if with_errors and len(places) > trend.shape[1]:
            # Dubrule's identity gives every leave-one-out error from one inverse.
            diagonal = np.diag(linalg.lapack.dpotri(factor[0], lower=True, overwrite_c=True)[0])
            errors[held] = -weights[held] / np.maximum(diagonal - np.sum(weighed @ inverse_moments * weighed, 1), TINY)
        return Kriged(weights, np.append(terms[0], terms[1:] @ axes), errors)

    def at(self, surfaces: list[Kriged], x: Array, y: Array) -> Array:
        """A row of values for each surface. They share the distances, which are most of the work."""
        places = np.column_stack([x, y]) - self.centre
        weights, planes = (np.column_stack([each[part] for each in surfaces]) for part in (0, 1))
        found, step = planes[0] + places @ planes[1:], max(_PAIRS // len(self.places), 1)
        distances = require("scipy.spatial.distance").cdist
        for start in range(0, len(places), step):
            checkpoint()
            found[start : start + step] -= distances(places[start : start + step], self.places) @ weights
        return found.T


def _axes(places: Array) -> Array:
    """The directions along which the points can show a tilt."""
    _, spreads, axes = np.linalg.svd(places - places.mean(axis=0), full_matrices=False)
    return axes[spreads > max(_ACROSS * spreads[0], _SLACK)]
