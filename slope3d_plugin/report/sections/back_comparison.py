"""A back analysis by each model of the body."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.site.materials import PROPERTIES
from ...engine.studies.back_comparison import MODEL_LABELS, BackComparison
from ...engine.studies.change import is_on_slip
from ...engine.studies.quantities import SUPPORT_FORCE, axis_label, in_sentence, label_of
from ..figures.charts import line_chart
from ..formats import difference, factor, number
from ..page import Report


def describe_back_analysis(report: Report, found: BackComparison, material_name: str | None, *, is_strip: bool) -> None:
    unknown, label = found.unknown, axis_label(found.unknown.quantity)
    if is_strip and unknown.quantity == SUPPORT_FORCE.name:
        report.headline(("Support force on the section (kN/m)", number(found.value_by("2D"))))
    else:
        report.headline((label, number(found.value)))
    report.headline(("For FS", factor(found.result.fs)))
    report.heading("Back analysis")
    subject = in_sentence(label_of(unknown.quantity))
    if is_on_slip(found.site, unknown.quantity, unknown.material):
        subject += " on the slip surface"
    elif unknown.quantity in PROPERTIES:
        subject += " of every material that has one" if unknown.material is None else f" of '{material_name}'"
    if unknown.quantity == SUPPORT_FORCE.name:
        _describe_support_force(report, found, ["2D"] if is_strip else list(found.found))
        return
    report.paragraph(f"The {subject} that gives FS = {unknown.target:g}. It replaces any value given for it.")
    rows = [
        (MODEL_LABELS[model], each.value, difference(found.value_by("2D"), each.value, 1), each.reason or "ok")
        for model, each in found.found.items()
    ]
    report.table(("Model", label, "2D differs by (%)", "Status"), rows)
    if unknown.quantity in ("bedding_dip", "bedding_direction"):
        report.paragraph("Other values may give the same FS, and this is the lowest. Sensitivity shows them all.")
    if found.has_pairs:
        report.paragraph(
            "A model that leaves resistance out needs more strength to reach the same FS, and so overstates it."
        )
        chart = line_chart(found.curves, axis_label("friction"), axis_label("cohesion"))
        report.figure(chart, f"Every pair on a line gives FS = {unknown.target:g}.")


def _describe_support_force(report: Report, found: BackComparison, models: Sequence[str]) -> None:
    options = found.analyses["3D"].options
    report.paragraph(
        f"The {'passive' if options.support_is_passive else 'active'} force that gives FS = {found.unknown.target:g}, "
        f"beside any supports that the site has. It plunges {options.support_plunge:g}° into the slope, and is spread "
        "as by evenly spaced bars that all reach beyond this surface. Lay the supports out, and then search again: "
        "another surface may pass behind them."
    )
    rows = [
        (
            MODEL_LABELS[model],
            each.value,
            "kN/m" if model == "2D" else "kN",
            each.reason or ("ok" if each.value else "none is needed"),
        )
        for model, each in found.found.items()
        if model in models
    ]
    report.table(("Model", "Support force", "Unit", "Status"), rows)
