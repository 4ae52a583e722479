"""What lies along a section, as lines to draw, tabulate or export."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Array
from ..geometry.fields import Points
from ..site.description import Site
from ..site.sampling import sample_soil
from ..site.soil_profiles import NO_WATER, SoilProfiles
from .sections import Sections

_STATIONS = 1500


@dataclass(frozen=True, eq=False)
class SectionLines:
    """Elevations at stations, which run from 0 down the slide. `slip` is NaN outside the body."""

    start: float  # the section's own station at 0
    station: Array
    points: Points
    slip: Array
    soil: SoilProfiles
    crack: tuple[float, float, float] | None = None  # its station, and the levels of its foot and its top

    def named(self) -> dict[str, Array]:
        """Every line, from the top down."""
        known = np.isfinite(self.soil.ground)
        lines = {"ground": self.soil.ground, "slip": self.slip}
        if self.soil.water is not None:
            lines["water"] = np.where(known, self.soil.water, np.nan)
        lines |= {name: np.where(known, level, np.nan) for name, level in self.other_levels().items()}
        return lines | {f"base_{n + 1}": np.where(known, bottom, np.nan) for n, bottom in enumerate(self.soil.bottoms)}

    def other_levels(self) -> dict[str, Array]:
        """The other water levels and the weak surface, where they have values."""
        soil = self.soil
        levels = {f"piezometric_{number}": each for number, each in enumerate(soil.piezometric, 1)}
        levels |= {} if soil.heads is None or soil.site.has_seepage else {"free_surface": soil.heads.free_surface}
        levels |= {} if soil.lowered is None else {"drawdown": np.minimum(soil.lowered.level, soil.first_water)}
        levels = {name: np.where(each > NO_WATER, each, np.nan) for name, each in levels.items()}
        levels |= {} if soil.weak is None else {"weak": np.where(soil.weak <= soil.ground, soil.weak, np.nan)}
        return {name: np.broadcast_to(each, self.station.shape) for name, each in levels.items()}


def lines_along(site: Site, ends: Array, first_station: float = 0.0) -> SectionLines:
    """The site between two points, with no slip surface."""
    station = np.linspace(0.0, float(np.hypot(*(ends[1] - ends[0]))), _STATIONS)
    points = Points(*np.linspace(ends[0], ends[1], _STATIONS).T)
    soil = sample_soil(site, points, strict=False)
    return SectionLines(0.0, first_station + station, points, np.full(_STATIONS, np.nan), soil)


def section_lines(site: Site, section: Sections, margin: float = 0.15) -> SectionLines:
    """Sample a single section at its slices and ends, and on the ground for `margin` of its length beyond."""
    spans = section.spans(0)
    first, last = spans[0, 0], spans[-1, 1]
    gap = 1e-6 * (last - first)
    around = np.linspace(first - margin * (last - first), last + margin * (last - first), 200)
    around = around[
        ~((around[:, None] > spans[:, 0] - 2 * gap) & (around[:, None] < spans[:, 1] + 2 * gap)).any(axis=1)
    ]
    # The slip line starts and ends on the ground, up a vertical face if there is one.
    outer = np.concatenate([spans[:, 0] - gap, spans[:, 1] + gap])
    station = np.concatenate([section.station, spans[:, 0], spans[:, 1], outer, around])
    points = Points(*section.place(0, station))
    ground = site.ground(points.x, points.y)
    inner = section.station.size + outer.size
    slip = np.concatenate(
        [section.bases.z, section.rim.z, ground[inner : inner + outer.size], np.full(around.size, np.nan)]
    )
    order = np.argsort(station)
    points = Points(points.x[order], points.y[order])
    soil = sample_soil(site, points, strict=False)
    start, crack = float(station.min()), None
    if site.crack_depth:
        top = float(ground[section.station.size])
        crack = first - start, max(float(section.rim.z[0]), top - site.crack_depth), top
    return SectionLines(start, station[order] - start, points, np.minimum(slip, ground)[order], soil, crack)
