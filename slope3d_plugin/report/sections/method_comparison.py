"""Methods compared on a whole body."""

from __future__ import annotations

from ...engine.methods import METHODS
from ...engine.studies.method_comparison import MethodComparison
from ..figures.charts import bar_chart
from ..formats import factor, solution
from ..page import Report
from .bodies import headline_fs


def describe_method_comparison(report: Report, found: MethodComparison) -> None:
    headline_fs(report, found.worst, "Lowest FS")
    report.heading("Methods compared")
    labels = [METHODS[each.method].label for each in found.results]
    rows = [
        (
            label,
            factor(each.fs),
            factor(found.fs_2d[each.method]),
            factor(found.ratio(each)),
            each.azimuth,
            solution(each),
        )
        for label, each in zip(labels, found.results)
    ]
    report.table(("Method", "3D FS", "2D FS", "3D / 2D", "Direction (°)", "Solution"), rows)
    series = {"3D": [each.fs for each in found.results], "2D, main section": list(found.fs_2d.values())}
    report.figure(bar_chart(labels, series), "FS by method. The 2D section runs through the centre of mass.")
