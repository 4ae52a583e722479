"""Many trial bodies seen along their slides. A method that has a batched form takes this, and gives each an FS."""

from __future__ import annotations

from functools import cached_property
from typing import Callable, NamedTuple

from ..body.tangents import Round
from ..body.trial_columns import TrialColumns
from ..geometry.arrays import Array
from .along_slide import AlongSlide

# A trial has too few columns to tell a driving force below this share of its weight from none.
_LEAST_DRIVE = 1e-4


class Push(NamedTuple):
    """A horizontal force along the slide on each column, and the elevation at which it acts."""

    force: Array
    z: Array


class Holding(NamedTuple):
    """Horizontal forces that hold each trial back and are divided by FS, as arrays of trials by forces."""

    force: Array
    z: Array
    cos_alpha: Array  # of the slip surface, where each crosses it


class Root(NamedTuple):
    """Of each trial by Spencer's method: λ, the least m_α over cos δ, and the mean fall of the base.

    `firmness` is how fast the moment changes with λ, over the forces between columns. It is 0 where a root vanishes.
    """

    scale: Array
    least_conditioning: Array
    fall: Array
    firmness: Array


class Solved(NamedTuple):
    """Each trial's FS, infinite where it has none; and how to work out what a curved envelope needs next."""

    fs: Array
    round: Callable[[], Round]
    root: Root | None = None


class Batch(AlongSlide):
    """The `ground_` forces are those of loads and ponds.

    Bishop's method needs the level `centre_z` about which each trial turns, and Spencer's each column's `station`
    along the slide.
    """

    def __init__(
        self,
        columns: TrialColumns,
        tan_alpha: Array,
        centre_z: Array | None,
        ground_down: Array | None = None,
        ground_along: Array | None = None,
        holding: Holding | None = None,
        crack: Push | None = None,
        station: Array | None = None,
    ) -> None:
        self.columns, self.tan_alpha, self.centre_z, self.holding = columns, tan_alpha, centre_z, holding
        self.station = station
        self.last_roots: tuple[Array, Array] | None = None  # from which Spencer's method starts, on new lines
        soil, site = columns.soil, columns.soil.site
        self.down = columns.weight * (1 + site.kv) if site.kv else columns.weight
        if ground_down is not None:
            self.down = self.down + ground_down
        self.pushes = [] if ground_along is None else [Push(ground_along, soil.ground)]
        self.pushes += [] if crack is None else [crack]
        if site.kh:
            self.pushes.append(Push(site.kh * columns.weight, soil.centroid(columns.base)))

    @cached_property
    def along(self) -> Array | None:
        forces = [push.force for push in self.pushes]
        return sum(forces[1:], forces[0]) if forces else None

    @property
    def least_drive(self) -> Array:
        return _LEAST_DRIVE * self.columns.total(self.columns.weight)
