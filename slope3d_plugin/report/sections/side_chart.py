"""The side resistance chart, and the model that it is drawn for."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.body.section_lines import section_lines
from ...engine.methods.result import Options
from ...engine.studies.side_chart import CHART_AZIMUTH, ChartModel, ChartPoint, greatest_ratio
from ..figures.charts import line_chart
from ..figures.section_view import section_figure
from ..formats import factor
from ..page import Report
from .makeup import describe_base
from .methods import describe_methods


def describe_chart(report: Report, model: ChartModel, points: Sequence[ChartPoint], widths: Sequence[float]) -> None:
    """The points come curve by curve, each curve in the order of `widths`."""
    report.headline(("Greatest 3D / 2D", factor(greatest_ratio(points))))
    curves = [points[start : start + len(widths)] for start in range(0, len(points), len(widths))]
    series = {curve[0].curve: (widths, [each.ratio for each in curve]) for curve in curves}
    coefficients = {point.k for point in points}
    report.figure(
        line_chart(series, "W / H", "3D FS / 2D FS", 1.0, len(coefficients)), "The gain from side resistance."
    )
    rows = [
        (name, factor(curve[0].plain.fs), *map(factor, ratios))
        for (name, (_, ratios)), curve in zip(series.items(), curves)
    ]
    report.table(("Slope, K", "2D FS", *(f"W/H {width:g}" for width in widths)), rows)
    slope = points[-1].slope
    slide = model.slide(slope)
    lines = section_lines(slide.site, slide.main_section(CHART_AZIMUTH))
    report.figure(section_figure(lines), f"The model, on the slope of {slope:g}:1.")
    describe_base(report, slide.site, slide.solve(points[0].plain.method, Options(CHART_AZIMUTH)), "that model's base")
    describe_methods(report, [points[0].plain.method], sides=True)
