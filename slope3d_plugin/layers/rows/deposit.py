"""The zone that a deposit covers."""

from __future__ import annotations

from ...engine.surfaces.deposit import Dam, Deposit
from ..frame import Frame
from ..wkb import polygon_geometry
from ..writing.output_table import Table


def zone_row(frame: Frame, fill: Deposit, dam: Dam) -> Table:
    return Table().add(
        polygon_geometry(frame, fill.zone),
        volume=fill.volume,
        area=fill.area,
        thickness=fill.greatest_thickness,
        dam_height=dam.height,
        status="ok",
    )
