"""The connected part of each of many small lattices.

A row is the bits of one word, so a flood costs next to nothing.
"""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array

_ONE = np.uint8(1)
_STEPS_PER_LOOK = 3  # at whether the flood has stopped


def connected(present: Array, row: Array, col: Array, breaks: tuple[Array, Array] | None = None) -> tuple[Array, Array]:
    """The points that join each lattice's own (row, col) by their sides; and the same with those around them.

    `breaks` mark the points that do not join the next to the east, and to the south.
    """
    allowed = _words(present)
    east, south = allowed & (allowed >> 1), allowed[:-1] & allowed[1:]
    if breaks is not None:
        east, south = east & ~_words(breaks[0]), south & ~_words(breaks[1])[:-1]
    flood = np.zeros_like(allowed)
    flood[row, np.arange(len(present))] = 1 << col
    before, flood = flood + 1, flood & allowed
    while not np.array_equal(flood, before):
        for _ in range(_STEPS_PER_LOOK):
            before, flood = flood, flood | ((flood & east) << 1) | ((flood >> 1) & east)
            flood[1:] |= flood[:-1] & south
            flood[:-1] |= flood[1:] & south
    return _points(flood.T, present.shape[2]), _points(_spread(flood).T, present.shape[2])


def flooded(present: Array, start: Array) -> Array:
    """The points that join any of `start`, even by a corner."""
    allowed = _words(present)
    before, flood = np.zeros_like(allowed), _words(start) & allowed
    while not np.array_equal(flood, before):
        for _ in range(_STEPS_PER_LOOK):
            before, flood = flood, _spread(flood) & allowed
    return _points(flood.T, present.shape[2])


def _spread(words: Array) -> Array:
    wider = words | (words << _ONE) | (words >> _ONE)
    spread = wider.copy()
    spread[1:] |= wider[:-1]
    spread[:-1] |= wider[1:]
    return spread


def reached_lines(present: Array) -> tuple[Array, Array]:
    """The rows, and the columns, of each lattice that have a point."""
    words = _words(present)
    return (words != 0).T, _points(np.bitwise_or.reduce(words, axis=0), present.shape[2])


def _words(present: Array) -> Array:
    """Rows by lattices. A row has at most 64 points."""
    word = np.dtype("<u2" if present.shape[2] <= 16 else "<u4" if present.shape[2] <= 32 else "<u8")
    if present.shape[2] < 8 * word.itemsize:
        given, present = present, np.zeros((*present.shape[:2], 8 * word.itemsize), dtype=bool)
        present[:, :, : given.shape[2]] = given
    return np.packbits(present.ravel(), bitorder="little").view(word).reshape(present.shape[:2]).T.copy()


def _points(words: Array, cols: int) -> Array:
    bits = np.unpackbits(np.ascontiguousarray(words).view(np.uint8).ravel(), bitorder="little")
    return np.ascontiguousarray(bits.view(bool).reshape(*words.shape, -1)[..., :cols])
