"""Loads as a layer that LOADS takes."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.site.loads import Load
from ..frame import Frame
from ..wkb import plan_geometries
from ..writing.output_table import Table


def load_rows(frame: Frame, loads: Sequence[Load]) -> Table:
    """The loads must be of one kind."""
    table = Table()
    for load in loads:
        shapes = plan_geometries(frame, load.kind, load.shapes)
        table.add_shapes(shapes, magnitude=load.magnitude, azimuth=load.azimuth, plunge=load.plunge, action=load.action)
    return table
