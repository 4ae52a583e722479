"""Displacement in an earthquake, of one body and as a map."""

from __future__ import annotations

from ...engine.errors import sure
from ...engine.gaps import REASONS, UNSTABLE
from ...engine.hazard.cover import Cover
from ...engine.studies.displacement.movement import Movement
from ...engine.studies.displacement.record import Record
from ...engine.studies.displacement.regressions import SHAKING_FIELDS, Regression
from ..figures.charts import stacked_charts
from ..formats import factor, square_metres
from ..page import Report
from .maps import Summaries, describe_amounts, describe_cover, describe_map

_BLOCK = (
    "The yield coefficient ky is the horizontal seismic coefficient at which FS is 1. The soil slides as a rigid block "
    "whenever the ground's acceleration exceeds ky·g, downhill only, and its strength does not fall as it moves. The "
    "displacement is an index of performance, and no prediction. It is too low for soil that liquefies or softens, and "
    "may be so for a deep body that resonates."
)


def _centimetres(value: float | None) -> str:
    return "–" if value is None else f"{value:,.1f} cm"


def describe_movement(report: Report, movement: Movement) -> None:
    report.headline(
        ("Displacement", _centimetres(movement.displacement)),
        *(
            [("68 % range", f"{movement.estimate.low:,.1f} to {_centimetres(float(movement.estimate.high))}")]
            if movement.estimate
            else []
        ),
        ("Yield coefficient", factor(movement.ky)),
        ("FS without shaking", factor(movement.static.fs)),
    )
    earthquake = movement.earthquake
    report.heading("Earthquake")
    given = [each for each in SHAKING_FIELDS if each.name in earthquake.shaking]
    report.table(
        ("Measure", "Value", "Unit"), [(each.meaning, earthquake.shaking[each.name], each.unit) for each in given]
    )
    if earthquake.record is not None and movement.ky is not None:
        _describe_record(report, movement, earthquake.record, movement.ky)
    if movement.estimates:
        rows = [
            (each.label + " (the result)" * (each is earthquake.regression), *(f"{value:,.1f}" for value in estimate))
            for each, estimate in movement.estimates.items()
        ]
        report.table(("Regression", "Median (cm)", "16 % lie below", "16 % lie above"), rows)
    report.paragraph(_BLOCK)


def _describe_record(report: Report, movement: Movement, record: Record, ky: float) -> None:
    ends = record.time[[0, -1]]
    shaking = {"Record": (record.time, record.acceleration), "ky": (ends, [ky, ky]), "ky, reversed": (ends, [-ky, -ky])}
    sliding = {name: (record.fine[0], each) for name, each in zip(("As given", "Reversed"), movement.histories)}
    first, second = (_centimetres(float(each[-1])) for each in movement.histories)
    report.figure(
        stacked_charts([("Acceleration (g)", shaking, None), ("Displacement (cm)", sliding, None)], "Time (s)"),
        f"The block moves {first} under the record as given, and {second} with its sign reversed. The greater is the "
        "result.",
    )


def describe_displacement_map(report: Report, cover: Cover, regression: Regression, summaries: Summaries) -> None:
    median, ground = summaries["median"], cover.site.ground
    report.headline(
        ("Greatest median displacement", _centimetres(median.highest if median.cells else None)),
        ("Area that moves 5 cm or more", square_metres(sum(median.areas[2:]))),
        ("Area that fails without shaking", square_metres(summaries["reason"].areas[list(REASONS).index(UNSTABLE)])),
    )
    describe_map(report, ground, summaries, "median", f"The median displacement, by {regression.label}.")
    if median.cells:
        report.heading("Scatter")
        columns = (summaries[name].areas for name in ("low", "median", "high"))
        rows = list(zip(sure(median.classes).labels, *columns))
        report.table(("Area (m²) that moves", "One deviation below", "Median", "One deviation above"), rows)
        describe_amounts(report, ground, summaries["yield"], "ky", "The yield coefficient.", "viridis", most=1.0)
    describe_cover(report, cover, _BLOCK)
