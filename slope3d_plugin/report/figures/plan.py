"""Maps: a hillshade with a scale and north, and whatever is drawn on it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...engine.analysis.slide import Slide
from ...engine.body.sections import Sections
from ...engine.errors import require, sure
from ...engine.geometry.arrays import Array
from ...engine.geometry.azimuths import heading
from ...engine.geometry.fields import Raster, Surface, on_grid
from ...engine.geometry.grid import Bounds, Grid, grown, round_below
from ...engine.geometry.polygons import extent
from ...engine.site.description import Site
from ...engine.studies.section_set import Section
from ...palette import (
    CLASSES,
    LOAD_COLOUR,
    SUPPORT_COLOURS,
    Classes,
)
from ..page import Report
from .charts import label_axes, literal, new_figure, side_legend

MOST_NAMED_SECTIONS = 40  # more names would hide the plan
_MOST_LOADS = 500
_LABEL_BOX = {"fc": "white", "ec": "none", "alpha": 0.85, "pad": 1}


def _extent(grid: Grid) -> tuple[float, float, float, float]:
    west, south, east, north = grid.bounds
    return west, east, south, north


def _thinned(raster: Raster) -> Raster:
    """At most about as many cells as the figure has pixels."""
    grid, stride = raster.grid, math.ceil(max(raster.grid.shape) / 1200)
    values = raster.values[::stride, ::stride]
    return Raster(Grid(grid.west, grid.north, grid.cell * stride, *values.shape), values)


class Plan:
    def __init__(self, report: Report, ground: Surface, bounds: Bounds, margin: float = 0.2) -> None:
        self.report = report
        self.bounds = west, south, east, north = grown(
            bounds, margin * max(bounds[2] - bounds[0], bounds[3] - bounds[1])
        )
        self.figure, self.axes = new_figure(float(np.clip(6 * (north - south) / (east - west), 2.5, 5.6)))
        self.figure.subplots_adjust(right=0.8)
        self._legend: list[Any] = []
        # Sampling finer than the DEM would shade the facets of its interpolation.
        own = getattr(ground, "grid", None)
        cell = max(east - west, north - south) / 500
        grid = (
            Grid.covering(self.bounds, cell)
            if own is None or own.cell < cell
            else Grid.covering(grown(self.bounds, own.cell), own.cell, (own.west, own.north))
        )
        z = on_grid(ground, grid)
        if min(grid.shape) > 1 and np.isfinite(z).any():
            southward, eastward = np.gradient(z, grid.cell)
            shade = (0.5 * eastward + 0.5 * southward + 0.707) / np.sqrt(1 + eastward**2 + southward**2)
            self.axes.imshow(shade, cmap="gray", vmin=-0.7, vmax=1.05, extent=_extent(grid), interpolation="bilinear")
            if np.nanmax(z) - np.nanmin(z) > 1e-6:
                contours = self.axes.contour(
                    *grid.centres(),
                    np.ma.masked_invalid(z),
                    10,
                    colors="0.3",
                    linewidths=0.35,
                    linestyles="solid",
                    zorder=2,
                )
                self.axes.clabel(contours, fontsize=6, fmt="%g")

    @classmethod
    def of_body(cls, report: Report, slide: Slide, azimuth: float | None) -> Plan:
        """A body's outline, its loads and supports, and an arrow for its direction."""
        plan = cls(report, slide.site.ground, extent(slide.body.boundary))
        plan.lines(slide.body.boundary, "Outline")
        if (crack := slide.body.crack) is not None:
            plan.lines([np.column_stack([crack.points.x, crack.points.y])], "Tension crack", width=3)
        plan.forces(slide.site)
        if azimuth is not None:
            centre, reach = (
                slide.columns.centre[:2],
                0.12 * (plan.bounds[3] - plan.bounds[1]) * np.array(heading(azimuth)),
            )
            arrow = {
                "arrowstyle": "simple,head_width=0.9,head_length=0.9,tail_width=0.3",
                "fc": "white",
                "ec": "black",
                "lw": 0.8,
            }
            plan.axes.annotate("", tuple(centre + reach), tuple(centre - reach), arrowprops=arrow, zorder=6)
        return plan

    def forces(self, site: Site) -> None:
        """Its loads, and the heads of its supports or the outlines of its sheets."""
        for number, load in enumerate(site.loads[:_MOST_LOADS]):
            self.lines(
                load.shapes, "" if number else "Loads", LOAD_COLOUR, marker="v" if load.kind == "point" else None
            )
        for kind, colour in SUPPORT_COLOURS.items():
            own, label = [each for each in site.supports if each.values["type"] == kind], f"{kind.capitalize()}s"
            points = [shape for each in own if each.kind == "point" for shape in each.shapes]
            self.lines([np.vstack(points)] if points else [], label, colour, marker=".")
            self.lines(
                [shape for each in own if each.kind != "point" for shape in each.shapes], label * (not points), colour
            )

    def section_lines(self, lines: Mapping[str, Array]) -> None:
        """Straight lines, each named near its start."""
        for name, ends in lines.items():
            self.axes.plot(*ends.T, color="black", lw=0.8, ls="-.", zorder=5)
            self.label(ends[0] + 0.04 * (ends[1] - ends[0]), name)

    def fs(self, raster: Raster) -> None:
        self.classes(raster, CLASSES["fs"])

    def classes(self, raster: Raster, classes: Classes, listed: Sequence[bool] | None = None) -> None:
        """The legend has the classes that are `listed`, or all."""
        raster, count = _thinned(raster), len(classes.colours)
        numbers = np.ma.masked_where(np.isnan(raster.values), np.digitize(raster.values, classes.breaks))
        shades = require("matplotlib.colors").ListedColormap(classes.colours)
        self.axes.imshow(
            numbers,
            cmap=shades,
            vmin=-0.5,
            vmax=count - 0.5,
            alpha=0.8,
            extent=_extent(raster.grid),
            interpolation="nearest",
        )
        patch, entries = (
            require("matplotlib.patches").Patch,
            zip(classes.colours, classes.labels, listed or [True] * count),
        )
        self._legend += [patch(color=colour, label=label) for colour, label, is_listed in entries if is_listed]

    def amounts(self, raster: Raster, label: str, shades: str = "YlOrBr", *, about_zero: bool = False) -> None:
        raster = _thinned(raster)
        most = np.nanmax(np.abs(raster.values), initial=1e-3) if about_zero else None
        image = self.axes.imshow(
            np.ma.masked_invalid(raster.values),
            cmap=shades,
            vmin=most and -most,
            vmax=most,
            alpha=0.85,
            extent=_extent(raster.grid),
            interpolation="nearest",
        )
        bar = self.figure.colorbar(image, cax=self.axes.inset_axes([1.03, 0.0, 0.035, 0.5]))
        bar.set_label(label, fontsize=8)
        bar.ax.tick_params(labelsize=8)

    def lines(
        self,
        shapes: Sequence[Array],
        label: str = "",
        colour: str = "black",
        marker: str | None = None,
        width: float = 1.1,
    ) -> None:
        for number, shape in enumerate(shapes):
            style = "none" if marker else "-"
            self.axes.plot(
                *shape[:, :2].T,
                color=colour,
                ls=style,
                marker=marker,
                ms=4,
                lw=width,
                label=None if number else label or None,
                zorder=4,
            )

    def label(self, place: Array, text: str) -> None:
        self.axes.text(
            place[0],
            place[1],
            literal(text),
            fontsize=8,
            ha="center",
            va="center",
            bbox=_LABEL_BOX,
            zorder=7,
            clip_on=True,
        )

    def section(self, cut: Sections, name: str, end: int = 0) -> None:
        """A single section's line, named at its head, or with `end` 1 at its toe."""
        first, last = cut.runs[0, 1], cut.runs[-1, 2]
        ends = np.column_stack(cut.place(0, np.array([first - 0.1 * (last - first), last + 0.1 * (last - first)])))
        self.axes.plot(*ends.T, color="black", lw=0.8, ls="-.", zorder=5)
        self.label(ends[end], name)

    def sections(self, sections: Sequence[Section]) -> None:
        """Those of a body's sections that cut it, each with its name."""
        for section in [each for each in sections if each.cut][:MOST_NAMED_SECTIONS]:
            self.section(sure(section.cut), section.name)

    def finish(self) -> Any:
        axes, (west, south, east, north) = self.axes, self.bounds
        axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
        bar = round_below((east - west) / 4)
        left, low = west + 0.05 * (east - west), south + 0.05 * (north - south)
        axes.plot([left, left + bar], [low, low], color="black", lw=3, solid_capstyle="butt", zorder=7)
        axes.annotate(
            f"{bar:g} m",
            (left + bar / 2, low),
            (0, 5),
            textcoords="offset points",
            ha="center",
            fontsize=8,
            bbox=_LABEL_BOX,
            zorder=7,
        )
        axes.annotate(
            "N",
            (0.95, 0.97),
            (0, -30),
            "axes fraction",
            "offset points",
            {"arrowstyle": "-|>", "color": "black"},
            ha="center",
            fontsize=9,
            zorder=7,
        )
        to_map, ticker = self.report.to_map, require("matplotlib.ticker")
        for number, axis in enumerate((axes.xaxis, axes.yaxis)):
            axis.set_major_locator(ticker.MaxNLocator(4, steps=[1, 2, 5, 10]))
            if to_map is not None:
                axis.set_major_formatter(
                    ticker.FuncFormatter(lambda value, _, n=number: f"{round(float(to_map(value, value)[n]), 2):.10g}")
                )
        label_axes(axes, *(("Easting", "Northing") if to_map else ("East of the site's centre (m)", "North of it (m)")))
        if self._legend or axes.get_legend_handles_labels()[0]:
            side_legend(axes, self._legend)
        return self.figure
