"""The curves that come with maps."""

from __future__ import annotations

from ...engine.hazard.failing_area import FailingArea
from ...engine.hazard.scoring import Score
from ...engine.studies.displacement.movement import Movement
from ..writing.output_table import Table

_MOST_TIMES = 5_000


def failing_area_rows(failing: FailingArea) -> Table:
    hours, rain, area = failing.curve
    return Table().add_many(hours.size, hours=hours, rain=rain, area=area)


def roc_rows(score: Score, sign: float) -> Table:
    """One row for each value that a slide has."""
    table = Table()
    for name, curve, way in (("map", score.map, sign), ("slope", score.slope, 1.0)):
        stable, slides = curve.points
        table.add_many(stable.size, curve=name, threshold=way * curve.hazard, stable=stable, slides=slides)
    return table


def sliding_rows(movement: Movement) -> Table:
    record = movement.earthquake.record
    if record is None or not movement.histories:
        return Table()
    columns = dict(zip(("time", "acc", "as_given", "reversed"), (*record.fine, *movement.histories)))
    some = slice((record.fine[0].size - 1) % (stride := record.fine[0].size // _MOST_TIMES + 1), None, stride)
    return Table().add_many(record.fine[0][some].size, **{name: each[some] for name, each in columns.items()})
