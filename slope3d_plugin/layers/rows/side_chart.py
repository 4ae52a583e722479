"""The points of the side resistance chart."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.studies.side_chart import ChartPoint
from ..writing.output_table import Table


def chart_rows(points: Sequence[ChartPoint]) -> Table:
    table = Table()
    for point in points:
        table.add(
            slope=point.slope,
            k=point.k,
            w_over_h=point.width_ratio,
            fs_2d=point.plain.fs,
            fs_3d=point.with_sides.fs,
            ratio=point.ratio,
            status=point.with_sides.status,
        )
    return table
