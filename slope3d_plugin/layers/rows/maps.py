"""The curves that come with maps."""

from __future__ import annotations

from ...engine.hazard.failing_area import FailingArea
from ...engine.hazard.scoring import Score
from ..writing.output_table import Table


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
