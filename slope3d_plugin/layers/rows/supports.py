"""Supports as a layer that SUPPORTS takes, and what each did in an analysis."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...engine.analysis.support_summary import by_element
from ...engine.methods.result import Result
from ...engine.site.description import Site
from ...engine.site.supports.fields import NUMBERS
from ...engine.site.supports.support import Support
from ...engine.site.units import LENGTH
from ..frame import Frame
from ..wkb import line_geometry, plan_geometries
from ..writing.output_table import Table


def support_rows(frame: Frame, supports: Sequence[Support]) -> Table:
    """They must be of one kind. Lengths are in the unit of the DEM's elevations, as they are read."""
    table, lengths = Table(), [name for name, each in NUMBERS.items() if each.measure is LENGTH]
    for each in supports:
        values = {name: value / frame.z_unit if name in lengths else value for name, value in each.values.items()}
        table.add_shapes(plan_geometries(frame, each.kind, each.shapes), name=each.name, **values)
    return table if supports else table.add_many(0, name="")


def holding_rows(frame: Frame, site: Site, result: Result) -> Table:
    """Each bar, pile or sheet as a line from its head, through its crossing, to its tip."""
    table = Table()
    for each in [] if result.holding is None else by_element(site, result.holding):
        x, y = (None, None) if each.point is None else frame.point_from_local(*each.point[:2])
        line = [place for place in (each.head, each.point, each.tip) if place is not None]
        table.add(
            line_geometry(frame, [np.array(line)]) if line else None,
            name=each.support.name,
            number=each.number,
            type=each.support.values["type"],
            mode=each.support.mode,
            force=each.force,
            limit=each.limit,
            distance=each.distance,
            x=x,
            y=y,
            z=None if each.point is None else each.point[2],
            status=each.status,
        )
    return table if table.blocks else table.add_many(0, name="")
