"""Where a seepage analysis runs: on sections, or in 3D."""

from __future__ import annotations

from ...engine.body.sections import straight_line
from ...engine.errors import InputError
from ...engine.files.seepage_file import StoredSeepage
from ...engine.geometry.grid import overlap
from ...engine.geometry.polygons import extent
from ...engine.groundwater.extent import Extent
from ...engine.limits import SEEPAGE_SECTIONS
from ...engine.site.description import Site
from .held import HeldRows
from .inputs import Inputs
from .seepage import stored_seepage
from .site import read_floor

AUTO, IN_2D, IN_3D = DIMENSIONS = ("auto", "2d", "3d")


def _kept(inputs: Inputs) -> StoredSeepage | None:
    """The site's earlier seepage, if the new one is to lie where that did."""
    site, is_placed = inputs["SITE"], inputs["AREA"] or not isinstance(inputs["SECTIONS"], (HeldRows, type(None)))
    if site is None or site.file.seepage is None or is_placed:
        return None
    earlier = stored_seepage(inputs)
    is_alike = inputs["DIMENSIONS"] in (AUTO, IN_2D if earlier.seepage.is_2d else IN_3D)
    return earlier if is_alike and earlier.seepage.alignment is None else None


def is_swept(inputs: Inputs) -> bool:
    """Whether the model is the site's own section, whose heads then hold all along it."""
    return isinstance(inputs["SECTIONS"], HeldRows) and _kept(inputs) is None and is_on_sections(inputs)


def is_on_sections(inputs: Inputs) -> bool:
    """A site's own section gives way to an AREA."""
    if (kept := _kept(inputs)) is not None:
        return kept.seepage.is_2d
    if inputs["DIMENSIONS"] == IN_2D and inputs["SECTIONS"] is None:
        raise InputError("DIMENSIONS is 2d, but there are no SECTIONS. Draw a line down the slope, or choose 3d.")
    if inputs["DIMENSIONS"] != AUTO:
        return bool(inputs["DIMENSIONS"] == IN_2D)
    return inputs["SECTIONS"] is not None and not (isinstance(inputs["SECTIONS"], HeldRows) and inputs["AREA"])


def read_extent(inputs: Inputs, site: Site) -> tuple[Extent, list[str]]:
    """With the name of each section."""
    bounds, floor = inputs.terrain.grid.bounds, read_floor(inputs)
    kept = _kept(inputs)
    if kept is not None and (kept.seepage.is_2d or kept.area):
        inputs.note(
            f"{'AREA' if kept.area else 'SECTIONS'} is not given, so that of the earlier seepage in SITE is kept."
        )
    if kept is not None and kept.seepage.is_2d:
        return Extent(site, floor, bounds, sections=[each.ends for each in kept.seepage.tilings]), list(kept.names)
    if is_on_sections(inputs):
        features = inputs.features("SECTIONS", ("line",), limit=SEEPAGE_SECTIONS)
        for each in features:
            straight_line(each.line, f"Section {each.name} of SECTIONS")
        lines = [each.line[[0, -1], :2] for each in features]
        return Extent(site, floor, bounds, sections=lines), [each.name for each in features]
    area = inputs.polygon("AREA") if kept is None else kept.area
    if area is None:
        inputs.warn_if_cropped()
    shared = bounds if area is None else overlap(extent(area), bounds)
    if shared is None:
        raise InputError("AREA does not overlap DEM. Check that both have the right CRS.")
    return Extent(site, floor, shared, area), [""]


def read_cell_sizes(inputs: Inputs) -> list[float | None]:
    """A run on the same ground keeps those of the earlier one, so that the two can be compared."""
    kept, sizes = _kept(inputs), []
    if is_swept(inputs) and inputs["SITE"].file.seepage is not None:
        kept = stored if (stored := stored_seepage(inputs)).seepage.is_2d else None
    for key, earlier in zip(("CELL_SIZE", "CELL_HEIGHT"), (None, None) if kept is None else kept.cell_sizes):
        if inputs[key] is None and earlier is not None:
            inputs.note(f"{key} is not given, so the {earlier:g} m of the earlier seepage in SITE is kept.")
        sizes.append(inputs[key] or earlier)
    return sizes
