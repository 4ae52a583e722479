"""The body as columns. Cells, triangular prisms and the slices of a section all end up here."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Array, dot, thinning
from ..site.strength.mixed import Strength
from ..site.strength.model import Envelope
from .bases import Bases
from .forces import Forces


class WaterParts(NamedTuple):
    """The parts of pore pressure (kPa), for a method that tells buoyancy from other uplift.

    `table` is that of the water table at rest. `excess` is what other heads, fill and loads add, and `from_loads` the
    last of these. `in_crack` is the part of the columns' thrust that is due to water in a tension crack.
    """

    table: Array
    excess: Array
    from_loads: Array
    in_crack: Forces


@dataclass(frozen=True, eq=False)
class Columns:
    """Every force and strength that a method needs, one value per column (m, kN, kPa).

    `loads` are surcharges, anchors and side forces; `surcharge` is their distributed vertical part. `pond`
    (rows of x, y, z) is the water that presses on the ground, `thrust` the water on the body's vertical faces.
    `couple` cancels the moment that the grid leaves of a pressure that is the same all round the body.
    Where `strength` is curved, `cohesion` and `tan_friction` are a tangent to it.
    """

    bases: Bases
    ground: Array
    weight: Array
    centroid_z: Array
    pore_pressure: Array
    cohesion: Array
    tan_friction: Array
    material: Array
    surcharge: Array
    loads: Forces
    pond: Array | None
    thrust: Forces
    couple: Array
    kh: float
    kv: float
    water_unit_weight: float
    strength: Strength
    water_parts: WaterParts | None = None  # None if the water table at rest, or ru, is all
    supported: Array | None = None  # the columns that carry a support, whose normal force is that of no real base

    def __len__(self) -> int:
        return len(self.bases)

    @cached_property
    def total_weight(self) -> float:
        return float(self.weight.sum())

    @cached_property
    def centre(self) -> Array:
        """The centre of gravity."""
        points = self.bases.points
        return np.array([dot(self.weight, each) for each in (points.x, points.y, self.centroid_z)]) / self.total_weight

    @cached_property
    def applied(self) -> Array | None:
        """Rows of x, y and z of the loads and water forces on each column; None if there are none."""
        forces = self.loads + self.thrust
        if not forces:
            return self.pond
        return forces.by_column(len(self)) + (0.0 if self.pond is None else self.pond)

    @cached_property
    def applied_moment(self) -> Array:
        """Their moment about the centre of gravity."""
        moment = (self.loads + self.thrust).moment(self.centre) + self.couple
        if self.pond is not None:
            top = np.array([self.bases.points.x, self.bases.points.y, self.ground])
            moment = moment + Forces(np.arange(len(self)), top, self.pond).moment(self.centre)
        return moment

    @property
    def pond_weight(self) -> Array | float:
        return 0.0 if self.pond is None else -self.pond[2]

    @cached_property
    def capped_pressure(self) -> Array:
        """Pore pressure, capped at what lifts the column: more cannot act, and would make friction negative."""
        if not self.pore_pressure.any():
            return self.pore_pressure
        loaded = 0.0 if self.water_parts is None else self.water_parts.from_loads * self.bases.area
        lift = self.weight * (1 + self.kv) + self.pond_weight + np.maximum(self.surcharge, loaded)
        return np.minimum(self.pore_pressure, lift / self.bases.area)

    @cached_property
    def uplift(self) -> Array:
        """u·a: the vertical part of the water's force on each base."""
        return self.capped_pressure * self.bases.area

    @cached_property
    def cohesion_force(self) -> Array:
        """c·a, on the plan area."""
        return self.cohesion * self.bases.area

    @cached_property
    def unloaded_strength(self) -> Array:
        """(c − u·tan φ) times the plan area: the part of the strength that does not depend on the normal force."""
        return self.cohesion_force - self.uplift * self.tan_friction

    def on_lines(self, lines: Envelope) -> Columns:
        return replace(self, cohesion=lines.cohesion, tan_friction=lines.tan_friction)

    def thinned(self, count: int) -> Columns:
        """About `count` columns that stand for all: a rough copy, for starting values only."""
        index, group = thinning(len(self), count)
        factor = np.bincount(group, self.bases.area) / self.bases.area[index]
        bases = self.bases.take(index)
        return replace(
            self,
            bases=replace(bases, area=bases.area * factor),
            loads=replace(self.loads, column=group[self.loads.column]),
            thrust=replace(self.thrust, column=group[self.thrust.column]),
            pond=None if self.pond is None else self.pond[:, index] * factor,
            strength=Strength(Envelope(self.cohesion[index], self.tan_friction[index])),
            water_parts=None,
            supported=None,
            **{name: getattr(self, name)[index] * factor for name in ("weight", "surcharge")},
            **{
                name: getattr(self, name)[index]
                for name in ("ground", "centroid_z", "pore_pressure", "cohesion", "tan_friction", "material")
            },
        )
