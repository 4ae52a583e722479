"""Critical circles on sections, and their slices."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.search.section.critical_circle import CircleSearch
from ...engine.search.section.searched_sections import Found, SearchedSection
from ...engine.site.description import Site
from ..frame import Frame
from ..writing.output_table import Table
from .columns import column_rows
from .slip_line import slip_geometry


def circle_fields(frame: Frame, search: CircleSearch) -> dict[str, float]:
    circle, (resisting, driving) = search.circle, search.moments()
    x, y = frame.point_from_local(*circle.centre)
    return {
        "azimuth": circle.azimuth,
        "center_x": x,
        "center_y": y,
        "center_z": circle.z,
        "radius": circle.radius,
        "resisting_moment": resisting,
        "driving_moment": driving,
    }


def circle_rows(frame: Frame, site: Site, sections: Sequence[SearchedSection[CircleSearch]]) -> Table:
    table = Table()
    for each in sections:
        if each.found is None:
            table.add(section=each.name, fs=None, status=each.problem)
        else:
            arc = slip_geometry(frame, site, each.found.circle.section)
            table.add(arc, section=each.name, fs=each.found.result.fs, status="ok", **circle_fields(frame, each.found))
    return table


def slice_rows(frame: Frame, site: Site, sections: Sequence[SearchedSection[Found]]) -> Table:
    table = Table()
    for each in sections:
        if each.found is not None:
            table.extend(column_rows(frame, site, each.found.result), section=each.name)
    return table
