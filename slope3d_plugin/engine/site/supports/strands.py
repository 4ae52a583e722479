"""Supports as straight strands in the ground, each with the force that it can hold wherever it is crossed."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...geometry.arrays import TINY, Array
from ...geometry.fields import Points
from ..description import Site
from ..factors import Factors
from ..sampling import sample_soil
from ..soil_at import SoilAt
from ..soil_profiles import SoilProfiles
from ..strength.bedding import Normal
from ..strength.model import Envelope
from ..table_field import UNSET
from . import SUPPORT_TYPES
from .layout import Layout
from .model import SupportType

_IN_GROUND = 1e-3  # m: this far above the ground is still on it, and a strand starts this far within it
_MOSTLY_BURIED = 0.6
_HALVINGS = 10


@dataclass(frozen=True, eq=False)
class Strands:
    """Of one type, with one row each. A place along a strand is the share of the way from its head to its tip.

    `span` runs from head to tip, and `start` is where a strand enters the ground. `cover` is the depth of ground, and
    `grip` its sum from the start, at equal steps. `anchorage` is infinite for one that cannot pull out.
    """

    model: SupportType
    owner: Array
    element: Array
    count: Array
    length: Array
    head: Array
    span: Array
    start: Array
    cover: Array
    grip: Array
    capacity: Array
    anchorage: Array
    bonded: Array
    plate: Array
    is_passive: Array
    is_tangent: Array

    def __len__(self) -> int:
        return int(self.owner.size)

    def take(self, index: Array) -> Strands:
        return replace(self, **{name: each[index] for name, each in vars(self).items() if name != "model"})

    def single(self, origin: Array) -> Strands:
        """In Float32, and with places measured from an origin."""
        floats = {name: each for name, each in vars(self).items() if name != "model" and each.dtype.kind == "f"}
        floats["head"] = self.head - origin
        single: dict[str, Any] = {name: each.astype(np.float32) for name, each in floats.items()}
        single |= {name: np.asfortranarray(single[name]) for name in ("head", "span")}
        return replace(self, **single)

    def merged(self, cell: float) -> Strands:
        """One stands for all that are alike but for less than a `cell` in place."""
        places = np.rint(np.hstack([self.head, self.head + self.span]) / cell)
        limits = [self.capacity, self.anchorage, self.bonded, self.plate, self.is_passive, self.is_tangent]
        kinds = np.column_stack([places, *(np.minimum(each, UNSET).round(3) for each in np.array(limits))])
        _, first, group = np.unique(kinds, axis=0, return_index=True, return_inverse=True)
        return replace(self.take(first), count=np.bincount(group.ravel(), self.count))

    def at(self, index: Array, share: Array) -> Array:
        """Rows of x, y and z."""
        head, span = self.lines(index)
        return head + span * share

    def lines(self, index: Array) -> tuple[Array, Array]:
        """The heads and the spans of some, as rows of x, y and z."""
        return self.head.T.take(index, axis=1), self.span.T.take(index, axis=1)

    def limits(self, index: Array, share: Array) -> Array:
        """Rows of the capacity, and of what holds beyond a crossing and before it. All are 0 above the ground."""
        steps = self.model.steps
        step = np.minimum((share * steps).astype(np.intp), steps - 1)
        flat, rest = index * (steps + 1) + step, share * steps - step.astype(share.dtype)
        grip = self.grip.take(flat) * (1 - rest) + self.grip.take(flat + 1) * rest
        beyond = np.minimum(self.anchorage[index] - grip, self.bonded[index])
        is_buried = np.maximum(self.cover.take(flat), self.cover.take(flat + 1)) > -_IN_GROUND
        return np.where(is_buried, np.maximum([self.capacity[index], beyond, self.plate[index] + grip], 0), 0.0)


class Laid:
    """Pieces of one type in the ground. Arrays of two axes are pieces by steps."""

    def __init__(self, site: Site, model: SupportType, layout: Layout) -> None:
        self.site, self.model, self.layout = site, model, layout
        self.values = {name: each[layout.owner, None] for name, each in site.supports.numbers.items()}
        self.ground_at_head = site.ground(*layout.place.T)
        given, plunge = self.values["elevation"][:, 0], np.radians(self.values["plunge"][:, 0])
        plunge = np.nan_to_num(plunge, nan=np.pi / 2 * model.shears)
        level = np.where(np.abs(plunge) < np.pi / 2, np.cos(plunge), 0)[:, None]
        axis = np.column_stack([np.where(level > 0, layout.toward * level, 0), -np.sin(plunge)])
        self.has_direction = np.isfinite(axis).all(axis=1)
        self.head = np.column_stack([layout.place, np.where(np.isnan(given), self.ground_at_head, given)])
        self.span = np.nan_to_num(axis) * layout.length[:, None]
        self.cover = self._cover(np.linspace(0, 1, model.steps + 1))

    def _at(self, shares: Array, index: Array | slice = slice(None)) -> Array:
        return self.head[index].T[..., None] + self.span[index].T[..., None] * shares

    def _cover(self, shares: Array, index: Array | slice = slice(None)) -> Array:
        """NaN off the ground's data."""
        x, y, z = self._at(shares, index)
        return self.site.ground(x.ravel(), y.ravel()).reshape(z.shape) - z

    @property
    def is_on_site(self) -> Array:
        return np.isfinite(self.cover).any(axis=1) if self.model.is_sheet else np.isfinite(self.ground_at_head)

    @property
    def is_buried(self) -> Array:
        """A bar must lie mostly in the ground. Any part of a sheet may, and the lower part of a pile."""
        if self.model.is_sheet:
            return np.any(self.cover > _IN_GROUND, axis=1)
        below = ~(self.cover < -_IN_GROUND)
        return below[:, -1] & (self.model.shears | (below.mean(axis=1) > _MOSTLY_BURIED))

    @property
    def factors(self) -> Factors:
        return self.site.factors

    @cached_property
    def _middles(self) -> tuple[SoilProfiles, Array]:
        x, y, z = self._at((np.arange(self.model.steps) + 0.5) / self.model.steps)
        soil = sample_soil(self.site, Points(x.ravel(), y.ravel()), strict=False)
        return soil, z.ravel()

    def soil(self, above: float = 0.0) -> tuple[Envelope, Array]:
        """Nothing grips in the air, or off the data."""
        soil, z = self._middles
        place = SoilAt(soil, z, soil.stratum_at(z + above), normal=Normal(0.0, 0.0) if above else None)
        stress, is_buried = np.nan_to_num(place.vertical_stress), soil.ground > z
        cohesion, tan_friction, stress = (
            np.where(is_buried, each, 0).reshape(len(self.head), -1)
            for each in (*place.strength().tangent(stress), stress)
        )
        return Envelope(cohesion, tan_friction), stress

    def _start(self) -> Array:
        step = 1 / self.model.steps
        high = np.argmax(self.cover > -_IN_GROUND, axis=1) * step
        emerging = np.flatnonzero(high)
        for _ in range(_HALVINGS if emerging.size else 0):
            step /= 2
            high[emerging] -= step * (self._cover(high[emerging, None] - step, emerging)[:, 0] > -_IN_GROUND)
        return np.minimum(high + _IN_GROUND / self.layout.length, 1)

    def _buried_shares(self, start: Array) -> Array:
        """Of each step. A bar may reach beyond the ground's data, but a sheet grips only what is known."""
        beyond_start = np.clip(np.arange(1, self.model.steps + 1) - start[:, None] * self.model.steps, 0, 1)
        cover = np.nan_to_num(self.cover, nan=-_IN_GROUND * 2 * self.model.is_sheet) + _IN_GROUND
        ends = np.array([cover[:, :-1], cover[:, 1:]])
        below = np.maximum(ends, 0).sum(axis=0) / (np.abs(ends).sum(axis=0) + TINY)
        return np.where(beyond_start < 1, beyond_start, below)

    def strands(self) -> Strands:
        layout, supports, start, steps = self.layout, self.site.supports, self._start(), self.model.steps
        capacity, grip, pulls_out, bonded, plate = self.model.limits(self.values, self)
        in_ground = self._buried_shares(start) * layout.length[:, None] / steps
        grip = np.pad(np.cumsum(grip * in_ground, axis=1), ((0, 0), (1, 0)))
        return Strands(
            self.model,
            *(layout.owner, layout.element, layout.quantity, layout.length, self.head, self.span, start),
            np.nan_to_num(self.cover),
            grip,
            capacity[:, 0],
            np.where(pulls_out[:, 0], grip[:, -1], np.inf),
            *(bonded[:, 0], plate[:, 0], supports.is_passive[layout.owner], supports.is_tangent[layout.owner]),
        ).take(self.is_on_site & self.has_direction & self.is_buried)


def laid(site: Site, layout: Layout) -> list[Laid]:
    """By type."""
    types = site.supports.types[layout.owner]
    present = set(types.tolist())
    return [Laid(site, model, layout.take(types == key)) for key, model in SUPPORT_TYPES.items() if key in present]


def strands_of(site: Site, *layouts: Layout) -> list[Strands]:
    """Without those that lie off the site or point out of the ground, which the site's checks name."""
    return [strands for layout in layouts for each in laid(site, layout) if len(strands := each.strands())]
