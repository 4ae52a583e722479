"""Sections of a site that has no slip surface yet: as it was drawn, with its boreholes, or with its earthworks."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.body.section_lines import SectionLines
from ...engine.geometry.arrays import Array
from ...engine.site.drawn_section import DrawnSection
from ...engine.surfaces.boreholes.logs import Hole
from ...engine.surfaces.drawing.pieces import LABEL, WATER, Piece
from ...palette import WATER_COLOUR
from .charts import literal
from .section_view import draw_section, finish_section, soil_colour

_STRETCHES = (1, 2, 5, 10, 20)
_FLATTEST = 0.14  # height over length: a flatter drawing is stretched
_MOST_NAMED = 25


def stretched_section(lines: SectionLines, bottom: float, flattest: float = _FLATTEST) -> tuple[Any, Any]:
    shape = (np.nanmax(lines.soil.ground) - bottom) / np.ptp(lines.station)
    stretch = next((each for each in _STRETCHES if each * shape > flattest), _STRETCHES[-1])
    return draw_section(lines, bottom=bottom, stretch=stretch)


def _lowest_base(lines: SectionLines) -> float:
    """A base that lies far below the slope would leave no room for it."""
    ground = lines.soil.ground
    lowest = float(np.nanmin(ground))
    reach = max(float(np.nanmax(ground)) - lowest, 0.15 * float(np.ptp(lines.station)))
    bases = [each[each > lowest - reach].min(initial=lowest) for each in lines.soil.bottoms]
    return float(min(bases, default=lowest))


def site_figure(lines: SectionLines, before: Array | None = None) -> Any:
    """`before` is the ground that earthworks found."""
    figure, axes = stretched_section(lines, _lowest_base(lines))
    if before is not None:
        axes.plot(lines.station, before, color="black", lw=0.8, ls=":", label="Ground before", zorder=3)
        axes.set_ylim(top=max(axes.get_ylim()[1], np.nanmax(before) + 0.03 * np.ptp(axes.get_ylim())))
    return finish_section(figure, axes)


def drawn_figure(lines: SectionLines, section: DrawnSection, pieces: Sequence[Piece]) -> Any:
    """To true scale, with the lines as they were given on top of what was made of them."""
    points = np.vstack([shape for piece in pieces for shape in piece.shapes])
    figure, axes = draw_section(lines, bottom=float(points[:, 1].min()))
    given = [shape for piece in pieces if piece.role not in (LABEL, WATER) for shape in piece.shapes]
    for number, shape in enumerate(given):
        dot = "." if len(points) < 200 else None
        axes.plot(*shape.T, color="0.2", lw=0.5, marker=dot, ms=3, label=None if number else "As given", zorder=3)
    if "floor" in section.lines:
        floor = np.minimum(section.lines["floor"](lines.station), lines.soil.ground)
        axes.fill_between(
            lines.station, axes.get_ylim()[0], floor, fc="white", ec="0.5", hatch="////", lw=0.5, label="Floor"
        )
    return finish_section(figure, axes)


def logs_figure(
    lines: SectionLines, holes: Sequence[tuple[float, Hole]], colours: dict[int, int], beyond: Array
) -> Any:
    """Holes at their stations. `colours` turns their materials into the site's, and `beyond` marks extrapolation."""
    figure, axes = stretched_section(lines, min([_lowest_base(lines), *(hole.end for _, hole in holes if hole.depths)]))
    low, high = axes.get_ylim()
    axes.fill_between(
        lines.station,
        low,
        lines.soil.ground,
        where=beyond,
        fc=(1, 1, 1, 0.4),
        ec=(0, 0, 0, 0.25),
        hatch="//",
        lw=0,
        label="Extrapolated",
    )
    width = 0.014 * np.ptp(lines.station)
    for station, hole in holes:
        for material, top, base in zip(hole.materials, (0.0, *hole.depths), hole.depths):
            colour = soil_colour(colours[material])
            axes.bar(station, base - top, width, hole.top - base, color=colour, ec="black", lw=0.6, zorder=5)
        if hole.water_depth is not None:
            axes.plot(station + 1.1 * width, hole.top - hole.water_depth, "v", color=WATER_COLOUR, ms=4, zorder=6)
        if len(holes) <= _MOST_NAMED:
            axes.annotate(
                literal(hole.name), (station, hole.top), (0, 3), textcoords="offset points", ha="center", fontsize=7
            )
    axes.set_ylim(low, high + 0.05 * (high - low))
    return finish_section(figure, axes)
