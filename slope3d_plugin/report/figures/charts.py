"""Plots of numbers. Figures use matplotlib's object API, because algorithms run in worker threads."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...engine.errors import require
from ...engine.geometry.arrays import Array
from ...palette import FS_COLOURS

# Okabe and Ito's colours, which colour-blind readers can tell apart.
SERIES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
WIDTH = 7.4
Series = Mapping[str, tuple[Any, Any]]


def literal(text: str) -> str:
    """Text that matplotlib will not read as mathematics, or hide from a legend."""
    return text.replace("$", r"\$").replace("_", "\u200a_", text.startswith("_"))


def new_figure(height: float, panels: int = 1) -> tuple[Any, Any]:
    figure = require("matplotlib.figure").Figure(figsize=(WIDTH, height))
    require("matplotlib.backends.backend_agg").FigureCanvasAgg(figure)
    axes = figure.subplots(panels, 1, sharex=True)
    for each in np.ravel(axes):
        each.tick_params(labelsize=8)
    return figure, axes


def label_axes(axes: Any, x: str, y: str) -> None:
    axes.set_xlabel(literal(x), fontsize=9)
    axes.set_ylabel(literal(y), fontsize=9)


def side_legend(axes: Any, handles: Sequence[Any] = ()) -> None:
    found = [*handles, *axes.get_legend_handles_labels()[0]]
    axes.legend(
        handles=found[:24], loc="upper left", bbox_to_anchor=(1.01, 1), fontsize=8, frameon=False, borderaxespad=0
    )


def draw_lines(axes: Any, series: Series, level: float | None = None, dashes: int = 0) -> None:
    """With `dashes`, that many series in a row share a colour and differ in their dash."""
    for number, (label, (x, y)) in enumerate(series.items()):
        colour, dash = divmod(number, dashes) if dashes else (number, number // len(SERIES))
        marker = "o" if len(x) < 30 else None
        style = ("-", "--", ":", "-.")[dash % 4]
        axes.plot(
            np.array(x, float),
            np.array(y, float),
            color=SERIES[colour % len(SERIES)],
            ls=style,
            marker=marker,
            ms=3.5,
            lw=1.4,
            label=literal(label),
        )
    if level is not None:
        axes.axhline(level, color="0.35", lw=0.8)
    axes.grid(color="0.9")
    side_legend(axes)


def line_chart(
    series: Series, x: str, y: str, level: float | None = None, dashes: int = 0, mark: tuple[float, float] | None = None
) -> Any:
    figure, axes = new_figure(3.4)
    figure.subplots_adjust(right=0.78)
    draw_lines(axes, series, level, dashes)
    if mark is not None:
        axes.plot(*mark, "o", mfc="none", mec="black", ms=9)
    label_axes(axes, x, y)
    return figure


def history_chart(trials: Sequence[int], lowest: Sequence[float], levels: Mapping[str, float]) -> Any:
    """How a search's lowest FS fell, against some named levels of FS."""
    figure, axes = new_figure(2.6)
    figure.subplots_adjust(right=0.78)
    axes.step(
        trials, np.where(np.isfinite(lowest), lowest, np.nan), where="post", color=SERIES[0], label="Lowest so far"
    )
    for (label, level), colour in zip(levels.items(), SERIES[1:]):
        axes.axhline(level, color=colour, lw=1.0, ls="--", label=label)
    axes.set_xlim(0, trials[-1])
    axes.grid(color="0.9")
    side_legend(axes)
    label_axes(axes, "Trials", "FS")
    return figure


def stacked_charts(panels: Sequence[tuple[str, Series, float | None]], x: str) -> Any:
    """Panels of a label, series and a level, over one x axis."""
    figure, axes = new_figure(2.2 * len(panels), len(panels))
    figure.subplots_adjust(right=0.8)
    for each, (label, series, level) in zip(axes, panels):
        draw_lines(each, series, level)
        label_axes(each, x if each is axes[-1] else "", label)
    return figure


def bar_chart(labels: Sequence[str], series: Mapping[str, Sequence[float | None]]) -> Any:
    """FS of each label, in one bar per series."""
    figure, axes = new_figure(0.8 + 0.2 * len(labels) * (len(series) + 0.7))
    figure.subplots_adjust(left=0.2, right=0.8)
    height = 0.8 / len(series)
    for number, (name, values) in enumerate(series.items()):
        places = np.arange(len(labels)) + (number - (len(series) - 1) / 2) * height
        axes.barh(
            places,
            [value or 0 for value in values],
            height,
            color=("#0072b2", "#9ecae1", "#e69f00")[number % 3],
            label=name,
        )
        for place, value in zip(places, values):
            axes.text(
                value or 0,
                place,
                " none" if value is None else f" {value:.3f}",
                va="center",
                fontsize=7.5,
                bbox={"fc": "white", "ec": "none", "pad": 0},
                zorder=3,
            )
    axes.axvline(1, color="0.35", lw=0.8, zorder=0.5)
    axes.set_yticks(range(len(labels)))
    axes.set_yticklabels(labels)
    axes.invert_yaxis()
    axes.margins(x=0.14)
    label_axes(axes, "FS", "")
    side_legend(axes)
    return figure


def histogram(fs: Array) -> Any:
    """The samples that have an FS, with a bin edge at 1."""
    figure, axes = new_figure(3.0)
    finite = fs[np.isfinite(fs)]
    if finite.size:
        finite = np.minimum(finite, max(np.quantile(finite, 0.998), 1.0))
        width = max(float(np.ptp(finite)), 0.01) / 40
        edges = 1 + width * np.arange(np.floor((finite.min() - 1) / width), np.floor((finite.max() - 1) / width) + 2)
        counts, _ = np.histogram(finite, edges)
        axes.bar(
            edges[:-1],
            counts,
            width,
            align="edge",
            color=[FS_COLOURS[0 if edge < 1 - width / 2 else -1] for edge in edges[:-1]],
            ec="white",
            lw=0.4,
        )
    axes.axvline(1, color="0.2", lw=0.8)
    axes.text(
        0.99,
        0.95,
        f"{int(np.isnan(fs).sum())} without a solution\n{int(np.isinf(fs).sum())} not driven",
        transform=axes.transAxes,
        ha="right",
        va="top",
        fontsize=8,
    )
    label_axes(axes, "FS", "Samples")
    return figure
