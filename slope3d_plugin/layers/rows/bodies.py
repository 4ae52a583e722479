"""Bodies in plan: analysed, refused, or just built."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...engine.analysis.slide import Slide
from ...engine.body.shape import Body
from ...engine.geometry.polygons import Rings
from ...engine.methods.result import Result
from ..frame import Frame
from ..wkb import polygon_geometry
from ..writing.output_table import Table


def analysed_body_row(
    frame: Frame,
    outline: Rings | None,
    slide: Slide,
    result: Result,
    values: Mapping[str, float | None],
    warnings: Sequence[str],
) -> Table:
    """`values` are the algorithm's own outputs, by key."""
    body = slide.body
    return Table().add(
        polygon_geometry(frame, outline) if outline else None,
        fs=result.fs,
        status=result.status,
        method=result.method,
        volume=body.volume,
        azimuth=result.azimuth,
        **_extent_fields(body),
        weight=slide.columns.total_weight,
        columns=len(body.bases),
        **{key.lower(): value for key, value in values.items()},
        warnings=" ".join(warnings),
    )


def refused_body_row(frame: Frame, outline: Rings | None, problem: str) -> Table:
    return Table().add(polygon_geometry(frame, outline) if outline else None, fs=None, status=problem)


def built_body_rows(frame: Frame, bodies: Sequence[Body]) -> Table:
    table = Table()
    for number, body in enumerate(bodies, start=1):
        table.add(
            polygon_geometry(frame, body.boundary),
            body=str(number),
            volume=body.volume,
            **_extent_fields(body),
            status="ok",
        )
    return table


def _extent_fields(body: Body) -> dict[str, float]:
    return {"area": float(body.bases.area.sum()), "max_depth": float(body.depth.max())}
