"""Many trial bodies seen along their slides. A method that has a batched form takes this, and gives each an FS."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Callable, NamedTuple

import numpy as np

from ..body.tangents import Round
from ..body.trial_columns import TrialColumns
from ..body.trial_supports import TrialForces
from ..geometry.arrays import Array, row_dot
from .along_slide import AlongSlide

# A trial has too few columns to tell a driving force below this share of its weight from none.
_LEAST_DRIVE = 1e-4


class Push(NamedTuple):
    """A horizontal force along the slide on each column, and the elevation at which it acts."""

    force: Array
    z: Array


class Pull(NamedTuple):
    """The forces of supports on each column (kN), along the slide and downward.

    They are taken to act on its base, and `couple` is each trial's moment that this leaves out.
    """

    along: Array
    down: Array
    couple: Array

    @classmethod
    def of(cls, forces: TrialForces, columns: TrialColumns, station: Array, angle: Array | float = 0.0) -> Pull:
        """For slides at an `angle` to the right of the trials' headings. `station` is each column's, that way."""
        cosine, sine = np.cos(angle), np.sin(angle)
        first, second, down = forces.on_cells
        along = first * np.reshape(cosine, (-1, 1)) + second * np.reshape(sine, (-1, 1))
        couple = (
            forces.moments[0] * cosine
            + forces.moments[1] * sine
            - row_dot(along, columns.base)
            - row_dot(down, station)
        )
        return cls(*(each.astype(columns.area.dtype) for each in (along, down, couple)))

    def drive(self, tan_alpha: Array) -> Array:
        """Down each base, over cos α."""
        return self.down * tan_alpha + self.along

    def pressing(self, tan_alpha: Array) -> Array:
        """Onto each base, over cos α."""
        return self.down - self.along * tan_alpha


class Pulled(NamedTuple):
    """The active supports count in full, and the passive ones over FS."""

    active: Pull | None = None
    passive: Pull | None = None

    @classmethod
    def of(
        cls, forces: Sequence[TrialForces | None], columns: TrialColumns, station: Array, angle: Array | float = 0.0
    ) -> Pulled:
        return cls(*(None if each is None else Pull.of(each, columns, station, angle) for each in forces))

    def total(self, part: Callable[[Pull], Array], mobilised: Array) -> Array | float:
        """Some part of both, where `mobilised` is 1/FS."""
        return sum(
            (part(each) * share for each, share in zip(self, (1.0, mobilised[:, None])) if each is not None), 0.0
        )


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
        pulled: Pulled | None = None,
        crack: Push | None = None,
        station: Array | None = None,
    ) -> None:
        self.columns, self.tan_alpha, self.centre_z = columns, tan_alpha, centre_z
        self.station, self.pulled = station, pulled or Pulled()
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

    @cached_property
    def per_area(self) -> Array:
        """What turns a force on a column into a stress."""
        return 1 / np.where(self.columns.area > 0, self.columns.area, np.inf)

    def support_stress(self, part: Callable[[Pull], Array], fs: Array) -> Array | float:
        return self.pulled.total(part, 1 / fs) * self.per_area if any(self.pulled) else 0.0

    @property
    def least_drive(self) -> Array:
        return _LEAST_DRIVE * self.columns.total(self.columns.weight)
