"""A result's columns or slices, in the same form for every algorithm."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...engine.body.columns import Columns
from ...engine.geometry.arrays import Array
from ...engine.methods.resolved import Resolved
from ...engine.methods.result import Result
from ...engine.site.description import Site
from ..frame import Frame
from ..wkb import point_geometries
from ..writing.output_table import Table


def point_table(frame: Frame, x: Array, y: Array, z: Array, first: dict[str, Any], **values: Any) -> Table:
    """Rows at points. The fields in `first` come before x and y, which are in the DEM's CRS."""
    points = np.column_stack([x, y, z])
    east, north = frame.from_local(x, y)
    return Table().add_many(
        len(points), lambda part: point_geometries(frame, points[part]), **first, x=east, y=north, **values
    )


def column_rows(frame: Frame, site: Site, result: Result) -> Table:
    """Every column's forces in m, kN, kPa and degrees; per metre of width on a section."""
    columns = result.columns
    if columns is None or result.azimuth is None:
        return Table()
    bases, resolved = columns.bases, Resolved(columns, result.azimuth)
    return point_table(
        frame,
        bases.points.x,
        bases.points.y,
        bases.z,
        {"method": result.method},
        **_geometry(columns, resolved),
        weight=columns.weight,
        u=columns.pore_pressure,
        material=np.array(site.base_names, dtype=object)[columns.material],
        cohesion=columns.cohesion,
        friction=np.degrees(np.arctan(columns.tan_friction)),
        seismic=columns.kh * columns.weight,
        **_applied_loads(columns, resolved),
        normal=result.normal,
        resisting=result.resisting,
        driving=result.driving,
        fs=result.local_fs(),
    )


def column_rows_of_all(frame: Frame, site: Site, results: Iterable[Result]) -> Table:
    table = Table()
    for result in results:
        table.extend(column_rows(frame, site, result))
    return table


def _geometry(columns: Columns, resolved: Resolved) -> dict[str, Array]:
    bases = columns.bases
    return {
        "base_z": bases.z,
        "ground_z": columns.ground,
        "plan_area": bases.area,
        "base_area": bases.true_area,
        "dip": np.degrees(np.arccos(1 / bases.secant)),
        "alpha": np.degrees(np.arctan(resolved.tan_alpha)),
        "alpha_t": np.degrees(np.arctan(resolved.tan_across)),
    }


def _applied_loads(columns: Columns, resolved: Resolved) -> dict[str, Array]:
    east, north, up = np.zeros((3, len(columns))) if columns.applied is None else columns.applied
    return {
        "load_down": -up,
        "load_along": east * resolved.east + north * resolved.north,
        "load_right": east * resolved.north - north * resolved.east,
    }
