"""The surfaces and bodies of any shape that a search has found."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.methods.result import Result
from ...engine.search.free_form.verdict import main_material
from ...engine.search.free_section.critical_line import LineSearch
from ...engine.search.free_volume.critical_body import BodySearch
from ...engine.search.section.searched_sections import SearchedSection
from ...engine.site.description import Site
from ..frame import Frame
from ..wkb import line_geometry, polygon_geometry
from ..writing.output_table import Table


def line_rows(frame: Frame, site: Site, sections: Sequence[SearchedSection[LineSearch]], modes: int) -> Table:
    """Up to so many `modes` of each section."""
    table = Table()
    for each in sections:
        if each.found is None:
            table.add(section=each.name, fs=None, status=each.problem)
            continue
        circle, check = each.found.circle, each.found.check
        for rank, (line, result, limits) in enumerate(each.found.modes[:modes], start=1):
            station, z = line.vertices()
            table.add(
                line_geometry(frame, [np.column_stack([*line.transect.place(station), z])]),
                section=each.name,
                rank=rank,
                fs=result.fs,
                status="ok",
                fs_circle=circle and circle.result.fs,
                fs_check=check.fs if rank == 1 else None,
                azimuth=line.azimuth,
                length=line.exit - line.head,
                max_depth=line.greatest_depth,
                **_makeup(site, result),
                on_limit=" ".join(limits),
            )
    return table


def body_rows(frame: Frame, site: Site, found: BodySearch) -> Table:
    table = Table()
    for rank, mode in enumerate(found.modes, start=1):
        slide, result = mode.slide, mode.result
        table.add(
            polygon_geometry(frame, slide.body.boundary),
            rank=rank,
            fs=result.fs,
            status="ok",
            fs_check=found.check.fs if rank == 1 else None,
            volume=slide.body.volume,
            max_depth=float(slide.body.depth.max()),
            azimuth=result.azimuth,
            **_makeup(site, result),
            on_limit=", ".join(mode.limits),
        )
    return table


def _makeup(site: Site, result: Result) -> dict[str, Any]:
    return dict(zip(("mostly_in", "its_share"), main_material(site, result)))
