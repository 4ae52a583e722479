"""Where a seepage analysis runs: on sections, or in 3D."""

from __future__ import annotations

from ...engine.body.sections import straight_line
from ...engine.errors import InputError
from ...engine.geometry.grid import overlap
from ...engine.geometry.polygons import extent
from ...engine.groundwater.extent import Extent
from ...engine.limits import SEEPAGE_SECTIONS
from ...engine.site.description import Site
from .held import HeldRows
from .inputs import Inputs
from .site import read_floor

AUTO, IN_2D, IN_3D = DIMENSIONS = ("auto", "2d", "3d")


def is_on_sections(inputs: Inputs) -> bool:
    """A site's own section gives way to an AREA."""
    if inputs["DIMENSIONS"] == IN_2D and inputs["SECTIONS"] is None:
        raise InputError("DIMENSIONS is 2d, but there are no SECTIONS. Draw a line down the slope, or choose 3d.")
    if inputs["DIMENSIONS"] != AUTO:
        return bool(inputs["DIMENSIONS"] == IN_2D)
    return inputs["SECTIONS"] is not None and not (isinstance(inputs["SECTIONS"], HeldRows) and inputs["AREA"])


def read_extent(inputs: Inputs, site: Site) -> tuple[Extent, list[str]]:
    """With the name of each section."""
    bounds, floor = inputs.terrain.grid.bounds, read_floor(inputs)
    if is_on_sections(inputs):
        features = inputs.features("SECTIONS", ("line",), limit=SEEPAGE_SECTIONS)
        for each in features:
            straight_line(each.line, f"Section {each.name} of SECTIONS")
        lines = [each.line[[0, -1], :2] for each in features]
        return Extent(site, floor, bounds, sections=lines), [each.name for each in features]
    area = inputs.polygon("AREA")
    if area is None:
        inputs.warn_if_cropped()
    shared = bounds if area is None else overlap(extent(area), bounds)
    if shared is None:
        raise InputError("AREA does not overlap DEM. Check that both have the right CRS.")
    return Extent(site, floor, shared, area), [""]
