"""The links between cells: down each column, level between columns, and along the contacts of a stratum that dips."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import TINY, Array
from ..progress import checkpoint
from .cells import THINNEST, Cells, Ground
from .links import Links

DRAINING = 0.25  # of a cell's thickness: the depth of water at which it drains at its full permeability
_FILM = 0.01  # m
_LEAST_OPENING = 0.1 * THINNEST


class Faces(NamedTuple):
    """Pairs of neighbouring tiles along one axis, whose centres are a `length` apart. No water passes above `cut`."""

    first: Array
    second: Array
    cut: Array
    length: float
    width: float

    def take(self, chosen: Array) -> Faces:
        return self._replace(first=self.first[chosen], second=self.second[chosen], cut=self.cut[chosen])


def faces_of(ground: Ground, cuts: Array) -> Iterator[Faces]:
    """`cuts` has for each axis and tile the foot of any wall that stands between it and the next."""
    tiling = ground.tiling
    number = np.arange(tiling.count).reshape(tiling.rows, tiling.cols)
    pairs = (number[:, :-1], number[:, 1:]), (number[:-1], number[1:])
    for (first, second), cut, sides in zip(pairs, cuts, (tiling.sides, tiling.sides[::-1])):
        faces = Faces(first.ravel(), second.ravel(), cut[first.ravel()], *sides)
        yield faces.take(ground.known[faces.first] & ground.known[faces.second])


def vertical_links(cells: Cells) -> Links:
    lower = np.flatnonzero(cells.tile[1:] == cells.tile[:-1])
    upper = lower + 1
    conductance = cells.tiling.area / (cells.half_resistance[upper] + cells.half_resistance[lower])
    ramp = DRAINING * np.minimum(cells.thickness[upper], cells.thickness[lower])
    # Water falls freely from the bottom of tight ground, so a coarser cell below does not suck on it.
    drop = 0.5 * cells.thickness[lower] * np.minimum(cells.vertical[upper] / cells.vertical[lower], 1)
    return Links.of(upper, lower, conductance, cells.top[lower], ramp, drop)


def level_links(cells: Cells, faces: Faces) -> Links:
    """One for each stretch of a face at which two cells meet."""
    checkpoint()
    ground = cells.ground
    faces = faces.take(ground.has_cells[faces.first] & ground.has_cells[faces.second])
    lowest = np.maximum(ground.contacts[-1, faces.first], ground.contacts[-1, faces.second])
    highest = np.minimum(np.minimum(ground.contacts[0, faces.first], ground.contacts[0, faces.second]), faces.cut)
    (one, of_one), (other, of_other) = cells.under(faces.first), cells.under(faces.second)
    face = np.concatenate([np.arange(lowest.size), one, other])
    z = np.concatenate([lowest, cells.top[of_one], cells.top[of_other]])
    z = np.maximum(np.minimum(z, highest[face]), lowest[face])
    order = np.argsort(cells.ranked(face, z), kind="stable")
    face, z = face[order], z[order]
    opening = np.flatnonzero((face[1:] == face[:-1]) & (np.diff(z) > _LEAST_OPENING))
    first, second, sill, height = (
        faces.first[face[opening]],
        faces.second[face[opening]],
        z[opening],
        np.diff(z)[opening],
    )
    middle = sill + 0.5 * height
    conductance = height * faces.width / faces.length / ground.level_resistivity(first, second, middle)
    return Links.of(cells.holding(first, middle), cells.holding(second, middle), conductance, sill, height, 0.0)


def dipping_links(cells: Cells, faces: Faces) -> Iterator[Links]:
    """Level links miss the part of a stratum that lies above or below it in the next tile. These carry that part."""
    ground = cells.ground
    for number, thickness in enumerate(ground.thickness):
        checkpoint()
        own = faces.take((thickness[faces.first] > 0) & (thickness[faces.second] > 0))
        tiles = np.array([own.first, own.second])
        tops, bottoms = ground.contacts[number][tiles], ground.contacts[number + 1][tiles]
        missed = thickness[tiles].mean(axis=0) - np.maximum(tops.min(axis=0) - bottoms.max(axis=0), 0)
        at_bottom = np.minimum(0.5 * np.ptp(bottoms, axis=0), missed)
        yield _along_contact(cells, own, number, bottoms, at_bottom, 1)
        yield _along_contact(cells, own, number, tops, missed - at_bottom, -1)


def _along_contact(cells: Cells, faces: Faces, number: int, levels: Array, height: Array, inward: int) -> Links:
    """A band of that `height` in a stratum, along one of its contacts. `inward` is 1 if the stratum lies above that."""
    ground, kept = cells.ground, (height > _LEAST_OPENING) & (levels.mean(axis=0) < faces.cut)
    faces, levels, height = faces.take(kept), levels[:, kept], height[kept]
    is_falling = levels[0] > levels[1]
    upper, lower = np.where(is_falling, [faces.first, faces.second], [faces.second, faces.first])
    high, low = levels.max(axis=0), levels.min(axis=0)
    first, second = (
        cells.holding(*each)
        for each in ((upper, high + inward * _LEAST_OPENING), (lower, low + inward * _LEAST_OPENING))
    )
    permeability = 2 / (1 / cells.horizontal[first] + 1 / cells.horizontal[second])
    # The level links at that height already carry something, through the strata on either side.
    middle = 0.5 * (high + low + inward * height)
    is_buried = (middle < np.minimum(ground.contacts[0, upper], ground.contacts[0, lower])) & (
        middle > np.maximum(ground.contacts[-1, upper], ground.contacts[-1, lower])
    )
    carried = is_buried / (ground.level_resistivity(upper, lower, middle) + TINY)
    flatness = 1 / (1 + ((high - low) / faces.length) ** 2 * cells.horizontal[first] / cells.vertical[first])
    conductance = (permeability - carried) * flatness * height * faces.width / faces.length
    sill = high if inward > 0 else np.maximum(high - height, cells.bottom[first])
    wet_height = 0.5 * (1 + flatness) * np.minimum(height, ground.thickness[number, upper])
    return Links.of(first, second, conductance, sill, wet_height, high - low, film=_FILM).take(
        permeability > 1.001 * carried
    )
