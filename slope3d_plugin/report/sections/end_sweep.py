"""The gain from a slide's ends, as a chart and a table."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.studies.critical_slope import CriticalSlope
from ...engine.studies.end_sweep import EndEffect, lowest_3d
from ...engine.studies.summaries import ratio
from ..figures.charts import line_chart
from ..formats import factor
from ..page import Report
from .bodies import headline_fs


def describe_end_effects(
    report: Report,
    slope: CriticalSlope,
    effects: Sequence[EndEffect],
    cylinders: Sequence[float],
    ends: Sequence[float],
) -> None:
    fs_2d = slope.search.result.fs
    headline_fs(report, slope.search.result, "2D FS")
    report.headline(("Lowest 3D FS", factor(lowest_3d(effects))), ("Height H", f"{slope.height:.2f} m"), fs=fs_2d)
    found = {(each.cylinder, each.end): each.fs for each in effects if each.result is not None}
    series = {
        f"lc/H = {cylinder:g}": (ends, [ratio(found.get((cylinder, end)), fs_2d) for end in ends])
        for cylinder in cylinders
    }
    report.figure(
        line_chart(series, "ls / H", "3D FS / 2D FS", 1.0),
        "The effect of the ends. The cylinder is 2·lc long, and each end has the semi-axis ls. At a given "
        "width, a smaller circle than the critical one may have a lower 3D FS.",
    )
    report.table(
        ("lc/H", "ls/H", "3D FS", "3D / 2D"),
        [(*pair, factor(fs), factor(ratio(fs, fs_2d))) for pair, fs in found.items()],
    )
