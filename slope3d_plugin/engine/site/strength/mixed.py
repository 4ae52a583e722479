"""The strength at many places, each of which may have a share in several materials."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ...geometry.arrays import Array, cache_blocks
from .model import Envelope, Values


@dataclass(frozen=True, eq=False)
class Curved:
    """A curved envelope, and its `share` of the strength at each place. `points` are the same for all places."""

    model: Callable[[Values, Array], Envelope]
    values: Values
    points: Values
    share: Array

    def add_tangent(self, stress: Array, total: Envelope) -> None:
        """Add its share to flat arrays. The model is asked only where it has one, as its values may be absent."""
        share = _flat(self.share, stress.shape)
        values = {name: _flat(each, stress.shape) for name, each in self.values.items()}
        own = None if share.all() else np.flatnonzero(np.broadcast_to(share, stress.size))
        flat = stress.ravel()
        for block in cache_blocks(flat.size if own is None else own.size):
            some = block if own is None else own[block]
            chosen = {name: each[some] if each.ndim else each for name, each in values.items()}
            for sums, part in zip(total, self.model({**chosen, **self.points}, flat[some])):
                sums[some] += part * (share[some] if share.ndim else share)


def _flat(values: Array, shape: tuple[int, ...]) -> Array:
    return np.broadcast_to(values, shape).ravel() if values.ndim else values


@dataclass(frozen=True, eq=False)
class Strength:
    """τ(σ′) at each place: a straight `line`, plus any `curves`."""

    line: Envelope
    curves: tuple[Curved, ...] = ()

    def tangent(self, stress: Array) -> Envelope:
        """The line that touches the envelope at each effective normal stress (kPa)."""
        if not self.curves:
            return self.line
        stress = np.broadcast_arrays(stress, *self.line, *(each.share for each in self.curves))[0]
        total = Envelope(*(np.array(np.broadcast_to(each, stress.shape), stress.dtype).ravel() for each in self.line))
        for each in self.curves:
            each.add_tangent(stress, total)
        return Envelope(*(each.reshape(stress.shape) for each in total))

    def at(self, stress: Array) -> Array:
        return self.tangent(stress).at(stress)

    def take(self, index: Array) -> Strength:
        """At some places of a flat array."""

        def some(values: Array) -> Array:
            return values[index] if np.ndim(values) else values

        curves = tuple(
            replace(each, values={name: some(values) for name, values in each.values.items()}, share=some(each.share))
            for each in self.curves
        )
        return Strength(Envelope(*map(some, self.line)), curves)

    def shares_of_curves(self, share: Array) -> tuple[Curved, ...]:
        return tuple(replace(each, share=np.asarray(each.share * share)) for each in self.curves if np.any(share))

    def blended(self, share: Array, other: Envelope) -> Strength:
        """With that share of each place given to a straight line instead."""
        kept = 1 - np.asarray(share, self.line.cohesion.dtype)
        line = Envelope(*(own * kept + np.where(share > 0, new, 0) * (1 - kept) for own, new in zip(self.line, other)))
        return Strength(line, self.shares_of_curves(kept))
