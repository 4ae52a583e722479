"""A body's sections, and the stations along them."""

from __future__ import annotations

import numpy as np

from ...engine.progress import steps
from ...engine.studies.cross_sections import CutBody
from ..frame import Frame
from ..writing.output_table import Table
from .columns import point_table
from .slip_line import section_fields, slip_geometry


def cross_section_rows(frame: Frame, body: CutBody) -> Table:
    table = Table()
    for section in steps(body.sections):
        if section.cut is None:
            table.add(section=section.name, status=section.problem)
            continue
        area, depth = body.size(section)
        line = slip_geometry(frame, body.slide.site, section.cut)
        table.add(line, section=section.name, status="ok", **section_fields(section), area=area, max_depth=depth)
    return table


def station_rows(frame: Frame, body: CutBody) -> Table:
    table = Table()
    for section, lines in body.lines.items():
        x, y, z = lines.points.x, lines.points.y, np.nan_to_num(lines.soil.ground)
        table.extend(point_table(frame, x, y, z, {"section": section.name}, station=lines.station, **lines.named()))
    return table
