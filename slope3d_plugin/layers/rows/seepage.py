"""The flows, the seepage areas and the piezometers of a seepage analysis."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...engine.groundwater.budget import described
from ...engine.groundwater.readings import Readings, area_outline, seepage_areas
from ...engine.groundwater.steady import SteadyFlow
from ..frame import Frame
from ..wkb import point_geometries, polygon_geometry
from ..writing.output_table import Table


def flow_rows(flow: SteadyFlow, sections: Sequence[str]) -> Table:
    table = Table()
    for section, model in zip(sections, flow.models):
        for owner, (inflow, outflow) in model.budget.exchanges.items():
            name, kind = described(owner)
            table.add(name=name, type=kind, section=section, inflow=inflow, outflow=outflow)
    return table


def seepage_area_rows(frame: Frame, flow: SteadyFlow, sections: Sequence[str]) -> Table:
    table = Table()
    for section, model in zip(sections, flow.models):
        for each in seepage_areas(model):
            levels = {"lowest": each.lowest / frame.z_unit, "highest": each.highest / frame.z_unit}
            shape = polygon_geometry(frame, area_outline(model.cells.tiling, each))
            table.add(shape, section=section, area=each.area, flow=each.flow, **levels)
    # Without a row, the layer would have no fields.
    none = np.zeros(0)
    return table if table.blocks else table.add_many(0, section="", area=none, flow=none, lowest=none, highest=none)


def reading_rows(frame: Frame, readings: Readings) -> Table:
    levels = {"measured": readings.measured, "computed": readings.computed, "difference": readings.misfits}
    values = {name: each / frame.z_unit for name, each in levels.items()}
    return Table().add_shapes(point_geometries(frame, readings.points), name=readings.names, **values)
