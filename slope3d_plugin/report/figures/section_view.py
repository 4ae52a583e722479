"""Drawings of sections, to true scale."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from ...engine.body.section_lines import SectionLines
from ...engine.errors import require
from ...engine.geometry.arrays import Array
from ...engine.search.section.circle import Circle
from ...palette import SLIP_COLOUR, WATER_COLOUR
from .charts import WIDTH, label_axes, literal, new_figure
from .section_forces import ARROW, SectionForces

WEAKEST_DRAWN = 5  # of a run's sections; the output layer has them all
_SQUARE = 0.002  # a line that is longer than its stations by less crosses the sweep squarely
_THINNEST = 1e-4  # m
_HEAD_COLOUR, _WEAK_COLOUR, _CRACK_WATER_COLOUR = "#00838f", "#8e44ad", "#2ea3f2"
_HEAD_DASHES = ("-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)))
_LEVEL_LABELS = {"weak": "Weak surface", "free_surface": "Zero pressure of the heads", "drawdown": "After drawdown"}
_RIVAL_COLOURS = ("#333333", "#00694a", "#b05c00", "#7b3294")
_SOILS = ("#ead9b0", "#c7b08b", "#a9a9a0", "#f2d46b", "#b5c4a1", "#d99f8f", "#9fb1bc", "#c3b0d1")


def soil_colour(material: int) -> str:
    return _SOILS[material % len(_SOILS)]


def draw_section(
    lines: SectionLines, top: float = -np.inf, bottom: float = np.inf, stretch: int = 1
) -> tuple[Any, Any]:
    """It reaches at least from `bottom` to `top`. `stretch` is the vertical exaggeration."""
    soil, station, length = lines.soil, lines.station, float(np.ptp(lines.station[np.isfinite(lines.soil.ground)]))
    forces = SectionForces(lines)
    known = np.concatenate(
        [each[np.isfinite(each)] for each in (soil.ground, lines.slip, np.array([bottom, forces.lowest]))]
    )
    water = None if soil.water is None else np.where(np.isfinite(soil.ground), soil.water, np.nan)
    relief = max(float(np.ptp(known)), 0.1 * length / stretch)
    low, high = known.min() - 0.2 * relief, max(known.max(), top)
    levels = np.concatenate([[high], *([] if water is None else [water]), *lines.other_levels().values()])
    high = min(float(np.nanmax(levels)), high + relief)
    high += (0.08 + 2 * ARROW * bool(forces.loads)) * relief
    figure, axes = new_figure(float(np.clip(WIDTH * 0.85 * stretch * (high - low) / length + 0.5, 1.6, 5.5)))
    _fill_strata(axes, lines, low)
    if water is not None:
        axes.fill_between(station, soil.ground, np.fmax(water, soil.ground), color="#cfe5f7", lw=0)
        axes.plot(station, water, color=WATER_COLOUR, lw=1.1, ls="--", label="Water table", zorder=2.5)
    axes.plot(station, soil.ground, color="black", lw=1.1, label="Ground")
    if np.isfinite(lines.slip).any():
        axes.fill_between(station, lines.slip, soil.ground, fc="none", ec=(0.75, 0.08, 0.11, 0.3), hatch="|||", lw=0)
        axes.plot(station, lines.slip, color=SLIP_COLOUR, lw=1.6, label="Slip surface", zorder=4)
    _draw_levels(axes, lines)
    _draw_crack(axes, lines)
    forces.draw(axes, ARROW * relief)
    axes.set(xlim=station[np.isfinite(soil.ground)][[0, -1]], ylim=(low, high), aspect=stretch)
    label_axes(axes, "Distance along the section (m)", "Elevation (m)" + f", stretched {stretch}×" * (stretch > 1))
    _show_own_stations(axes, lines)
    return figure, axes


def _show_own_stations(axes: Any, lines: SectionLines) -> None:
    """A section that the user typed or drew keeps its stations, and the side that it faces."""
    sweep, known = (
        getattr(lines.soil.site.ground, "sweep", None),
        np.flatnonzero(np.isfinite(lines.soil.ground))[[0, -1]],
    )
    if sweep is None:
        return
    own, drawn = sweep.alignment.station_at(lines.points.x[known], lines.points.y[known]), lines.station[known]
    if np.isclose(abs(own[1] - own[0]), drawn[1] - drawn[0], rtol=_SQUARE):
        ticks = require("matplotlib.ticker").MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(*np.sort(own))
        ticks, way = ticks[(ticks >= own.min()) & (ticks <= own.max())], 1 if own[1] > own[0] else -1
        axes.set_xticks(drawn[0] + way * (ticks - own[0]))
        axes.set_xticklabels([f"{each:g}" for each in ticks])
        axes.set_xlim(drawn[::way])
        axes.set_xlabel("Station (m)", fontsize=9)


def _draw_levels(axes: Any, lines: SectionLines) -> None:
    known = np.isfinite(lines.soil.ground)
    for (name, level), dashes in zip(lines.other_levels().items(), cycle(_HEAD_DASHES)):
        style = (
            {"color": _WEAK_COLOUR, "lw": 3, "alpha": 0.8}
            if name == "weak"
            else {"color": _HEAD_COLOUR, "ls": dashes, "lw": 1.1}
        )
        label = _LEVEL_LABELS.get(name, name.replace("_", " line ").capitalize())
        axes.plot(lines.station, np.where(known, level, np.nan), label=label, zorder=2.6, **style)


def _draw_crack(axes: Any, lines: SectionLines) -> None:
    if lines.crack is None:
        return
    (station, foot, top), site = lines.crack, lines.soil.site
    style = {"solid_capstyle": "butt", "zorder": 5}
    axes.plot([station] * 2, [foot, top], color="black", lw=4.2, label="Tension crack", **style)
    axes.plot([station] * 2, [foot, top], color="white", lw=2.4, **style)
    if (surface := top - (site.crack_depth or 0.0) * (1 - site.crack_water)) > foot + _THINNEST:
        axes.plot([station] * 2, [foot, surface], color=_CRACK_WATER_COLOUR, lw=2.4, label="Water in it", **style)


def _fill_strata(axes: Any, lines: SectionLines, low: float) -> None:
    soil, station = lines.soil, lines.station
    tops = [soil.ground, *soil.bottoms]
    shown = set()
    for upper, lower, stratum in zip(tops, [*soil.bottoms, np.full(station.size, low)], soil.strata):
        material = np.broadcast_to(stratum.material, station.shape)
        present = np.isfinite(soil.ground) & (upper > np.maximum(lower, low) + _THINNEST)
        for number in np.unique(material[present]).tolist():
            label = None if number in shown else literal(soil.site.materials[number].name)
            shown.add(number)
            where = np.isfinite(soil.ground) & ((material == number) | (np.roll(material, 1) == number))
            axes.fill_between(
                station,
                np.maximum(lower, low),
                np.maximum(upper, low),
                where=where,
                color=soil_colour(number),
                lw=0,
                label=label,
            )


def finish_section(figure: Any, axes: Any) -> Any:
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.0), ncol=4, fontsize=8, frameon=False)
    return figure


def section_figure(lines: SectionLines) -> Any:
    """Ground, strata, water and slip surface."""
    return finish_section(*draw_section(lines))


def rivals_figure(lines: SectionLines, rivals: Mapping[str, Array]) -> Any:
    """A section with other slip lines, each as rows of the section's own stations and of elevations."""
    figure, axes = draw_section(lines, bottom=min((each[1].min() for each in rivals.values()), default=np.inf))
    for (label, (station, z)), colour in zip(rivals.items(), cycle(_RIVAL_COLOURS)):
        axes.plot(station - lines.start, z, color=colour, lw=1.0, ls=(0, (4, 1.5)), label=label, zorder=3)
    return finish_section(figure, axes)


def circle_figure(lines: SectionLines, circle: Circle, others: Sequence[Circle] = ()) -> Any:
    """A section with a circle's centre and its rivals."""
    near = circle.z - np.nanmax(lines.soil.ground) < 0.45 * lines.station[-1]
    figure, axes = draw_section(lines, circle.z if near else -np.inf)
    for other in others:
        station = np.linspace(other.entry, other.exit, 50)
        axes.plot(station - lines.start, other.elevation(station), color="0.35", lw=0.4, zorder=3)
    ends = np.array([circle.entry, circle.exit])
    (head, toe), centre = circle.elevation(ends), circle.station - lines.start
    axes.plot(
        [ends[0] - lines.start, centre, ends[1] - lines.start], [head, circle.z, toe], color=SLIP_COLOUR, lw=0.6, ls=":"
    )
    axes.plot(centre, circle.z, "+", color=SLIP_COLOUR, ms=9)
    return finish_section(figure, axes)
