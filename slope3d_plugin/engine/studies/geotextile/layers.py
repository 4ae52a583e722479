"""Layers of geotextile in a slope, from its toe up, and the sheets that they add to its site."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...geometry.arrays import Array
from ...geometry.polygons import polygon
from ...limits import GEOTEXTILE_LAYERS, check_count
from ...search.section.circle import Circle
from ...search.section.transect import Transect
from ...site.description import Site
from ...site.supports import GEOSYNTHETIC
from ...site.supports.support import Support, Supports
from ..slope_face import Face

_LEAST_ANCHORAGE = 1.0  # m
_STEPS_PER_METRE = 10  # to which lengths are rounded up


def allowable_strength(ultimate: float, installation: float, creep: float, chemical: float, biological: float) -> float:
    """T_allow (kN/m): the ultimate strength over the four reduction factors."""
    return ultimate / (installation * creep * chemical * biological)


@dataclass(frozen=True)
class Geotextile:
    """`strength` is allowable (kN/m). `grip` is the interaction coefficient over the factor against pull-out."""

    strength: float
    spacing: float
    grip: float
    max_length: float | None = None


@dataclass(frozen=True, eq=False)
class Layers:
    """On the transect of the `bare` slope. Each is wrapped at the `face` and ends at `back` (stations)."""

    bare: Transect
    fabric: Geotextile
    half_width: float
    levels: Array
    face: Array
    back: Array

    @classmethod
    def fitting(cls, circle: Circle, fabric: Geotextile, half_width: float, first_level: float | None) -> Layers:
        """Every layer that fits in the slope of a circle, from its toe to its crest, each as long as it can be."""
        transect = circle.transect
        crest = int(np.argmax(transect.ground[: transect.index(np.asarray(circle.exit)) + 1]))
        top, toe = float(transect.ground[crest]), Face.around(circle).foot
        ahead = transect.station > transect.station[crest]
        first = toe if first_level is None else first_level
        if not transect.ground[ahead].min(initial=toe) - 1e-6 <= first < top:
            raise InputError(
                f"FIRST_LEVEL is {first:g}. Give a level between the toe, {toe:.2f} m, and the crest, {top:.2f} m."
            )
        head = float(transect.ground_at(np.asarray(circle.entry)))
        check_count("SPACING", (head - first) / fabric.spacing, GEOTEXTILE_LAYERS, "layers")
        levels = np.arange(first, max(top - 0.5 * fabric.spacing, first + 1e-9), fabric.spacing)[:GEOTEXTILE_LAYERS]
        open_air = transect.ground <= levels[:, None] + 1e-6 * (top - toe)
        face = np.where(open_air & ahead, transect.station, transect.length).min(axis=1)
        back = np.where(open_air & ~ahead, transect.station, 0.0).max(axis=1)
        if fabric.max_length is not None:
            back = np.maximum(back, face - fabric.max_length)
        return cls(transect, fabric, half_width, levels, face, back)

    def lowest(self, count: int) -> Layers:
        return replace(self, levels=self.levels[:count], face=self.face[:count], back=self.back[:count])

    def across(self, first: float, last: float, half_width: float) -> list[Array]:
        """The polygon between two stations."""
        ends, (east, north) = np.column_stack(self.bare.place(np.array([first, last]))), self.bare.direction
        aside = half_width * np.array([north, -east])
        return polygon(np.vstack([ends + aside, ends[::-1] - aside]))

    @cached_property
    def sheets(self) -> list[Support]:
        values = {"type": GEOSYNTHETIC, "capacity": self.fabric.strength, "interaction": self.fabric.grip}
        return [
            Support(
                f"Layer {n}", "polygon", self.across(back, face, self.half_width), values | {"elevation": float(level)}
            )
            for n, (level, face, back) in enumerate(zip(self.levels, self.face, self.back), 1)
        ]

    @cached_property
    def site(self) -> Site:
        """With the layers first among its supports."""
        return replace(self.bare.site, supports=Supports([*self.sheets, *self.bare.site.supports]))

    @cached_property
    def transect(self) -> Transect:
        return self.bare.with_site(self.site)

    def anchored_behind(self, crossing: Array, margin: float) -> Layers:
        """Cut the layers back to their full anchorage, at least a metre, behind `crossing`, plus a margin."""
        length = self.face - crossing + _LEAST_ANCHORAGE
        for strands in (each for each in self.transect.strands if each.model.is_sheet):
            for owner, grip, whole in zip(strands.owner, strands.grip, strands.length):
                if owner < length.size:
                    behind_face = np.linspace(0, whole, grip.size)
                    needed = np.interp(self.face[owner] - crossing[owner], behind_face, grip) + self.fabric.strength
                    length[owner] = max(length[owner], np.interp(needed, grip, behind_face))
        length = np.ceil(length * (1 + margin) * _STEPS_PER_METRE) / _STEPS_PER_METRE
        return replace(self, back=np.maximum(self.face - length, self.back))
