"""FS against one quantity, as a chart and a table."""

from __future__ import annotations

from ...engine.studies.quantities import axis_label, in_sentence
from ...engine.studies.sensitivity import SensitivityCurves
from ..figures.charts import line_chart
from ..formats import factor, number
from ..page import Report

_PLOTTED_SECTIONS = 5


def describe_sensitivity(report: Report, found: SensitivityCurves) -> None:
    values, label, at_one = found.variation.values, axis_label(found.variation.quantity), found.at_one
    report.headline(
        ("Lowest 3D FS", factor(found.worst.fs)),
        (f"FS = 1 at {in_sentence(label)}", "not in range" if at_one is None else number(at_one)),
    )
    report.heading("Sensitivity")
    series = {"3D": [each.fs for each in found.whole], "2D, mean": found.means}
    for name, results in list(found.by_section.items())[:_PLOTTED_SECTIONS]:
        series[f"2D, {name}"] = [each.fs for each in results]
    order = sorted(range(len(values)), key=values.__getitem__)
    lines = {name: (sorted(values), [fs[place] for place in order]) for name, fs in series.items()}
    mark = None if at_one is None else (at_one, 1.0)
    report.figure(
        line_chart(lines, label, "FS", 1.0, mark=mark),
        "FS in 3D and on the sections. The plan and section below are for the lowest.",
    )
    report.table((label, *series), zip(values, *(map(factor, each) for each in series.values())))
