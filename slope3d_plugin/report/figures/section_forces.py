"""Loads and supports on a drawing of a section."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...engine.body.section_lines import SectionLines
from ...engine.body.supported import strands_on
from ...engine.geometry.arrays import Array
from ...engine.site.loads import LOAD_MEASURES, Load
from ...engine.site.supports.strands import Strands
from ...palette import LOAD_COLOUR, SUPPORT_COLOURS

ARROW = 0.09  # of the drawing's relief
_ARROWS = 45  # across the whole section
_BESIDE = 0.1  # of the section's length: points so far to either side are drawn
_MOST_LOADS, _MOST_LABELLED = 60, 8
_HEAD = {"arrowstyle": "-|>", "color": LOAD_COLOUR, "lw": 0.8, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}


class SectionForces:
    """What acts on a section, as far as it lies on the drawing."""

    def __init__(self, lines: SectionLines) -> None:
        self._lines, site, points = lines, lines.soil.site, lines.points
        ends, self._length = np.array([points.x[[0, -1]], points.y[[0, -1]]]).T, float(np.ptp(lines.station))
        self._direction = (ends[1] - ends[0]) / self._length
        self._origin, beside = ends[0] - lines.station[0] * self._direction, _BESIDE * self._length
        found = ((load, self._arrows(load, 2 * beside)) for load in site.loads)
        self.loads = [(load, stations) for load, stations in found if stations.size][:_MOST_LOADS]
        line = np.array([self._origin, self._direction])
        self._strands = strands_on(site, line, (-beside, beside)) if site.supports else []

    def _arrows(self, load: Load, width: float) -> Array:
        first, last = self._lines.station[[0, -1]]
        station, size = load.along(self._origin, self._direction, (first, last), width)
        station = np.sort(station[size > 0])
        if not station.size:
            return station
        spaced = np.linspace(station[0], station[-1], 1 + round(_ARROWS * np.ptp(station) / self._length))
        return np.unique(station[np.minimum(np.searchsorted(station, spaced), station.size - 1)])

    def _ends(self, strands: Strands) -> tuple[Array, Array]:
        """Rows of the stations, and of the elevations, of the first ends and of the last."""
        ends = np.array([strands.head + strands.start[:, None] * strands.span, strands.head + strands.span])
        return (ends[..., :2] - self._origin) @ self._direction, ends[..., 2]

    @property
    def lowest(self) -> float:
        """Of the supports on the drawing."""
        first, last = self._lines.station[[0, -1]]
        ends = [self._ends(each) for each in self._strands]
        return min(
            (z[(station >= first) & (station <= last)].min(initial=np.inf) for station, z in ends), default=np.inf
        )

    def draw(self, axes: Any, tall: float) -> None:
        """`tall` is the height of an arrow (m)."""
        for load, stations in self.loads:
            self._draw_load(axes, load, stations, tall)
        for strands in self._strands:
            self._draw_supports(axes, strands)

    def _draw_load(self, axes: Any, load: Load, stations: Array, tall: float) -> None:
        levels = np.interp(stations, self._lines.station, self._lines.soil.ground)
        along, up = np.array([load.vector[:2] @ self._direction, load.vector[2]]) * tall / (abs(load.magnitude) or 1)
        for station, level in zip(stations[np.isfinite(levels)], levels[np.isfinite(levels)]):
            axes.annotate("", (station, level), (station - along, level - up), arrowprops=_HEAD)
        if len(self.loads) <= _MOST_LABELLED and np.isfinite(levels).any():
            text = f"{load.magnitude:.4g} {LOAD_MEASURES[load.kind].unit}"
            place = stations.mean() - along, np.nanmax(levels) + 1.1 * abs(up)
            axes.text(*place, text, color=LOAD_COLOUR, fontsize=8, ha="center", clip_on=True)

    def _draw_supports(self, axes: Any, strands: Strands) -> None:
        supports = self._lines.soil.site.supports
        (station, z), kind = self._ends(strands), supports.types[strands.owner[0]]
        style = {"color": SUPPORT_COLOURS[kind], "zorder": 3.5, "solid_capstyle": "butt"}
        drawn = axes.plot(station, z, lw=3 if strands.model.shears else 1.1, **style)
        drawn[0].set_label(f"{kind.capitalize()}s")
        bonded = supports.numbers["bond_length"][strands.owner] / strands.length
        axes.plot(*([last + bonded * (first - last), last] for first, last in (station, z)), lw=3, **style)
