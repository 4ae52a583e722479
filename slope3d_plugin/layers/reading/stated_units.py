"""The unit that a layer states for its values, on its band or in its CRS, and the unit that it is then read in."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from pathlib import Path

from osgeo import osr

from ...engine.errors import InputError, sure
from ...engine.site.table_field import TableField
from ...engine.site.units import LENGTH
from ..frame import Frame, linear_unit, unit_name, vertical_unit
from .header import SAME_UNIT
from .names import unit_factors, unit_of
from .notices import Notices
from .source import Source, Statement
from .table_fields import ELEVATION_FIELD

_NO_UNIT = ("", "unknown", "none", "undefined", "unspecified", "unitless", "na", "1", "elevation", "height")


def stated_by_text(place: str, text: str) -> list[Statement]:
    unit = unit_of(text, ELEVATION_FIELD)
    return [] if unit in _NO_UNIT else [Statement(place, text, unit_factors(LENGTH).get(unit))]


def stated_by_old_prj(label: str, files: Sequence[str]) -> list[Statement]:
    """GDAL ignores the line Zunits in the projection file of an ArcInfo grid."""
    for path in map(Path, files):
        if (path.suffix.lower() == ".prj" or path.name.lower() == "prj.adf") and path.is_file():
            found = re.search(r"^Zunits\s+(FEET|METERS)", path.read_text("latin-1"), re.MULTILINE | re.IGNORECASE)
            return stated_by_text(f"The projection file of {label}", found[1]) if found else []
    return []


def stated_by_crs(label: str, *references: osr.SpatialReference | None) -> list[Statement]:
    """From the first of these that has a vertical part."""
    for reference in references:
        if reference is not None and (size := vertical_unit(reference)):
            downward = reference.GetAxisOrientation("VERT_CS", 0) == osr.OAO_Down
            return [Statement(f"The vertical CRS of {label}", unit_name(size), size, downward)]
    return []


def _same(size: float | None, other: float | None) -> bool:
    return size is not None and other is not None and math.isclose(size, other, rel_tol=SAME_UNIT)


def agreed_unit(statements: Sequence[Statement]) -> float | None:
    """Metres per unit; None if nothing is stated. An unknown unit, or two that differ, are refused."""
    for each in statements:
        if each.size is None:
            raise InputError(f"{each}, which is no known unit of length. Correct that, or set Z_UNIT to overrule it.")
        if not _same(each.size, statements[0].size):
            raise InputError(f"{statements[0]}. {each}. Correct one of them, or set Z_UNIT to overrule both.")
    # A CRS comes last, and tells the two kinds of foot apart.
    return statements[-1].size if statements else None


def length_unit(layer: Source, frame: Frame, notices: Notices, *, is_depth: bool, is_raster: bool) -> float:
    """Metres per unit of a layer's elevations or depths."""
    label, statements = layer.label, layer.statements
    if not is_depth and any(each.downward for each in statements):
        notices.warn(
            f"The vertical CRS of {label} counts downward, but its values are taken as elevations. If they are depths "
            "below the datum, change their sign."
        )
    if frame.z_unit_is_set:
        for each in statements:
            if not _same(each.size, frame.z_unit):
                notices.warn(
                    f"{each}, but it is read in {unit_name(frame.z_unit)}. Check Z_UNIT: with auto, each layer is read "
                    "in the unit that it states."
                )
        return frame.z_unit
    stated = agreed_unit(statements)
    if stated is None:
        return _assumed_unit(layer, frame, notices, is_depth=is_depth, is_raster=is_raster)
    if not _same(stated, frame.z_unit):
        notices.note(f"{statements[0]}, and it is read so.")
    return stated


def _assumed_unit(layer: Source, frame: Frame, notices: Notices, *, is_depth: bool, is_raster: bool) -> float:
    label, own = layer.label, linear_unit(layer.crs if layer.crs.isValid() and frame.home.isValid() else frame.home)
    if _same(own, frame.z_unit):
        return frame.z_unit
    if not _same(own, linear_unit(frame.home)):
        # A vector layer is often reprojected, which leaves its Z values and fields as they were.
        unit = own if is_raster else frame.z_unit
        notices.warn(
            f"{label} has a CRS in another unit than the DEM's, and its values are taken as {unit_name(unit)}. If all "
            "layers share one unit of elevation, set Z_UNIT."
        )
        return unit
    if is_depth:
        # An elevation in the wrong unit is far off and is noticed, but a depth is not.
        notices.warn(
            f"{label} states no unit, and its depths are taken as {unit_name(frame.z_unit)} like the DEM's elevations, "
            f"although its CRS is in {unit_name(own)}. To confirm that, set Z_UNIT."
        )
    return frame.z_unit


def property_factor(label: str, text: str, declared: TableField) -> float:
    """What turns the values of a raster of a property, whose band has the unit `text`, into the engine's unit."""
    unit, known = unit_of(text, declared), unit_factors(declared.measure)
    # A raster that was calculated from a DEM often keeps the DEM's unit.
    if unit in _NO_UNIT or unit in unit_factors(LENGTH):
        return 1.0
    if unit not in known:
        raise InputError(
            f"The band of {label} says that its unit is '{text}', which is no known unit of {declared.name}. Convert "
            f"it to one of {', '.join(sure(declared.measure).factors)}, and state that, as with gdal_edit -units."
        )
    return known[unit]
