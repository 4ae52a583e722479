"""The bodies that a search in 3D has found."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.search.landscape.stability_map import CriticalBody
from ...engine.search.volume.confirming import Minimum
from ...engine.surfaces.ellipsoid import Ellipsoid
from ..frame import Frame
from ..wkb import polygon_geometry
from ..writing.output_table import Table


def shape_fields(frame: Frame, shape: Ellipsoid) -> dict[str, float]:
    """The values that `ellipsoidsurface` takes, with the shape's direction, to build the same surface."""
    x, y = frame.point_from_local(shape.x, shape.y)
    return {"center_x": x, "center_y": y, "center_z": shape.z, "radius": shape.radius, "end_length": shape.end_length}


def minimum_rows(frame: Frame, minima: Sequence[Minimum]) -> Table:
    table = Table()
    for rank, each in enumerate(minima, start=1):
        body = each.slide.body
        table.add(
            polygon_geometry(frame, body.boundary),
            rank=rank,
            fs=each.result.fs,
            status="ok",
            volume=body.volume,
            max_depth=float(body.depth.max()),
            azimuth=each.result.azimuth,
            **shape_fields(frame, each.shape),
            direction=each.shape.azimuth,
            on_limit=", ".join(each.limits),
        )
    return table


def critical_body_rows(frame: Frame, bodies: Sequence[CriticalBody]) -> Table:
    table = Table()
    # The lowest come last, so that they are drawn on top.
    for rank, body in reversed(list(enumerate(bodies, start=1))):
        outline = polygon_geometry(frame, body.outline())
        table.add(
            outline,
            rank=rank,
            fs=body.fs,
            status="ok",
            volume=body.volume,
            max_depth=body.depth,
            cells=body.cells,
            **shape_fields(frame, body.shape),
            direction=body.shape.azimuth,
        )
    return table
