"""A back analysis by each model of the body."""

from __future__ import annotations

from ...engine.studies.back_comparison import MODEL_LABELS, BackComparison
from ...engine.studies.change import QUANTITIES, axis_label
from ..figures.charts import line_chart
from ..formats import difference, factor, number
from ..page import Report


def describe_back_analysis(report: Report, found: BackComparison, material_name: str | None) -> None:
    unknown, label = found.unknown, axis_label(found.unknown.quantity)
    report.headline((label, number(found.value)), ("For FS", factor(found.result.fs)))
    report.heading("Back analysis")
    subject = QUANTITIES[unknown.quantity][0].lower()
    if unknown.is_strength:
        subject += " on the slip surface" if unknown.material is None else f" of '{material_name}'"
    report.paragraph(f"The {subject} that gives FS = {unknown.target:g}. It replaces any value given for it.")
    rows = [
        (MODEL_LABELS[model], each.value, difference(found.value_by("2D"), each.value, 1), each.reason or "ok")
        for model, each in found.found.items()
    ]
    report.table(("Model", label, "2D differs by (%)", "Status"), rows)
    if unknown.is_strength:
        report.paragraph(
            "A model that leaves resistance out needs more strength to reach the same FS, and so overstates it."
        )
        chart = line_chart(found.curves, axis_label("friction"), axis_label("cohesion"))
        report.figure(chart, f"Every pair on a line gives FS = {unknown.target:g}.")
