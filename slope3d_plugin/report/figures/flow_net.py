"""Heads and flow lines on a section."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.body.section_lines import SectionLines
from ...engine.errors import sure
from ...engine.geometry.arrays import Array, either_side
from ...engine.groundwater.readings import Readings
from ...palette import DRAIN_COLOUR, WATER_COLOUR
from .charts import label_axes, literal, new_figure
from .section_view import finish_section
from .site_view import stretched_section

_LEVELS, _EVERY = 160, 5  # of the picture's grid; and the stations that it takes
_CONTOURS, _FLATTEST = 12, 0.2  # the latter is a drawing's height over its length
_AT_REST = 1e-3  # m
_HEAD_COLOUR = "#3d3d3d"
_MOST_NAMED = 30


def flow_net_figure(lines: SectionLines, floor: Array, drains: Sequence[Array]) -> Any:
    """`drains` are rows of station and elevation."""
    figure, axes = stretched_section(lines, float(np.nanmin(floor)), _FLATTEST)
    limits = axes.get_xlim(), axes.get_ylim()
    station, z, head, velocity = _sampled(lines, floor)
    if head.count():
        axes.contourf(station, z, 0 * head, [-1, 1], colors=[WATER_COLOUR], alpha=0.13, zorder=1.5)
    if head.count() and np.ptp(head) > _AT_REST:
        contours = axes.contour(station, z, head, _CONTOURS, colors=_HEAD_COLOUR, linewidths=0.5, linestyles="solid")
        axes.clabel(contours, fontsize=6, fmt="%g")
        axes.streamplot(
            station, z, *velocity, density=(1.0, 0.55), color=WATER_COLOUR, linewidth=0.6, arrowsize=0.7, minlength=0.15
        )
        axes.plot([], [], color=_HEAD_COLOUR, lw=0.5, label="Head (m)")
        axes.plot([], [], color=WATER_COLOUR, lw=0.6, label="Flow line")
    below = np.fmin(floor, lines.soil.ground)
    axes.fill_between(
        lines.station, limits[1][0], below, fc="white", ec="0.5", hatch="////", lw=0.5, label="Floor", zorder=2.2
    )
    for number, each in enumerate(drains):
        marker = "o" if np.ptp(each, axis=0).max() < _AT_REST else None
        axes.plot(*each.T, color=DRAIN_COLOUR, lw=2, marker=marker, ms=4, label=None if number else "Drain", zorder=6)
    axes.set(xlim=limits[0], ylim=limits[1])
    return finish_section(figure, axes)


def _sampled(lines: SectionLines, floor: Array) -> tuple[Array, Array, Any, list[Any]]:
    """Stations and levels, and on their grid the head and the velocity, masked where there is no water."""
    some = np.arange(0, lines.station.size, _EVERY)
    soil, station = lines.soil.take(some), lines.station[some]
    z = np.linspace(np.nanmin(floor), np.nanmax(soil.ground), _LEVELS)
    levels = z[:, None] + 0 * station
    head, stratum = sure(soil.heads).at(levels), soil.stratum_at(levels)
    is_wet = (levels < soil.ground) & (levels >= floor[some]) & (head >= levels)
    # Only the direction shows, and that must not be taken across a contact.
    rises = [_rise(head, stratum, axis) / step for axis, step in ((1, station[1] - station[0]), (0, z[1] - z[0]))]
    ratio = np.nan_to_num(soil.pick("permeability_ratio", stratum), nan=1.0)
    velocity = [np.ma.masked_where(~is_wet, each) for each in (-rises[0], -rises[1] * ratio)]
    return station, z, np.ma.masked_where(~is_wet, head), velocity


def _rise(head: Array, stratum: Array, axis: int) -> Array:
    """From one point to the next, within each point's own stratum."""
    steps = np.where(np.diff(stratum + 0 * head, axis=axis) == 0, np.diff(head, axis=axis), np.nan)
    none = np.full_like(np.take(head, [0], axis), np.nan)
    return np.nan_to_num(either_side(np.concatenate([steps, none], axis), np.concatenate([none, steps], axis)))


def readings_figure(readings: Readings) -> Any:
    figure, axes = new_figure(3.6)
    measured = readings.computed - readings.misfits
    ends = [np.nanmin([measured, readings.computed]) - 0.5, np.nanmax([measured, readings.computed]) + 0.5]
    axes.plot(ends, ends, color="0.5", lw=0.8)
    axes.plot(measured, readings.computed, "o", color=WATER_COLOUR, ms=4)
    for name, *place in zip(readings.names, measured, readings.computed) if len(measured) <= _MOST_NAMED else ():
        axes.annotate(literal(name), place, (4, -8), textcoords="offset points", fontsize=7)
    axes.set(xlim=ends, ylim=ends, aspect=1)
    label_axes(axes, "Measured head (m)", "Computed head (m)")
    return figure
