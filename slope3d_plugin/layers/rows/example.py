"""The example site's vector layers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ...engine.files.site_text import site_text
from ...engine.geometry.arrays import Array
from ...engine.geometry.fields import Raster
from ...engine.geometry.polygons import polygon
from ...engine.site.flow_conditions import DRAIN_FIELDS, FIXED_HEAD_FIELDS, TYPED_FIELDS
from ...engine.site.supports.fields import ONLY_TYPED, SUPPORT_FIELDS
from ...engine.site.table_field import TableField
from ...engine.surfaces.example import (
    ANCHOR,
    BASES,
    BUTTRESS,
    CASES,
    MATERIALS,
    NAILS,
    RIVER_LEVEL,
    SECTION,
    STORM,
    example_anchor_rows,
    example_buttress,
    example_drains,
    example_lines,
    example_logs,
    example_outline,
    example_record,
    example_river,
    example_traffic,
)
from ...engine.surfaces.jobs.data import section_rows
from ..frame import Frame
from ..reading.design_cases import CASE_FIELDS
from ..reading.site_source import crs_text
from ..wkb import line_geometry, point_geometries, polygon_geometry
from ..writing.output_table import Table

Layer = tuple[str, Table]  # the kind of geometry, and the rows
_SPOT_HEIGHTS = 600


def example_tables(frame: Frame, rasters: dict[str, Raster]) -> dict[str, Layer]:
    """By the name of each file."""
    ground, (time, acceleration) = rasters["dem"], example_record()
    block = np.array([[145.0, 95.0], [185, 95], [185, 180], [145, 180]])
    return {
        "materials.csv": ("none", _rows(MATERIALS)),
        "storm.csv": ("none", _rows([{"hours": hours, "intensity": rain} for hours, rain in STORM])),
        "record.csv": ("none", Table().add_many(time.size, time=time, acceleration=acceleration)),
        "section.csv": ("none", _rows(section_rows(SECTION))),
        "borehole_logs.csv": ("none", placed_rows(frame, example_logs(rasters))),
        "buttress.gpkg": _area(frame, example_buttress(), **BUTTRESS),
        "outline.gpkg": _area(frame, example_outline(), name="Road slide"),
        "block.gpkg": _area(frame, block, name="Block on bedding"),
        "traffic.gpkg": _area(frame, example_traffic(), name="Traffic", magnitude=12.0, action="variable"),
        "supports.gpkg": ("line", _filled(_anchor_rows(frame, ground), SUPPORT_FIELDS, ONLY_TYPED)),
        "section_nails.csv": ("none", _filled(_rows(NAILS), SUPPORT_FIELDS)),
        "cases.csv": ("none", _filled(_rows(CASES), CASE_FIELDS)),
        "heads.gpkg": ("line", _filled(_river_row(frame, ground), FIXED_HEAD_FIELDS, TYPED_FIELDS)),
        "drains.gpkg": ("line", _filled(_drain_rows(frame), DRAIN_FIELDS, TYPED_FIELDS)),
        **_point_layers(frame, ground, rasters["slip_surface"]),
        **_line_layers(frame, ground),
    }


def example_site(frame: Frame) -> str:
    """The site file of the example's rasters."""
    layers = {"dem": "dem.tif", "water_table": "water_table.tif", "layer_bases": [f"{name}.tif" for name in BASES]}
    return site_text({"title": "Example site", "crs": crs_text(frame.home), **layers, "materials": MATERIALS})


def _rows(rows: Sequence[Mapping[str, Any]]) -> Table:
    table = Table()
    for row in rows:
        table.add(None, **row)
    return table


def _filled(table: Table, fields: Sequence[TableField], but: Sequence[str] = ()) -> Table:
    """With a blank for each field that it lacks, so that it can be edited into any other."""
    blanks = {each.name: "" if each.is_text else None for each in fields if each.is_listed and each.name not in but}
    return Table([({"name": "", **blanks, **values}, shapes, count) for values, shapes, count in table.blocks])


def _anchor_rows(frame: Frame, ground: Raster) -> Table:
    shapes = [line_geometry(frame, [_draped(ground, each)]) for each in example_anchor_rows()]
    return Table().add_shapes(shapes, name=[f"Row {number + 1}" for number in range(len(shapes))], **ANCHOR)


def _river_row(frame: Frame, ground: Raster) -> Table:
    return Table().add(line_geometry(frame, [_draped(ground, example_river())]), name="River", head=RIVER_LEVEL)


def _drain_rows(frame: Frame) -> Table:
    shapes = [line_geometry(frame, [each]) for each in example_drains()]
    return Table().add_shapes(
        shapes, name=[f"D{number + 1}" for number in range(len(shapes))], type="bored", diameter=0.06
    )


def placed_rows(frame: Frame, rows: Iterable[Mapping[str, Any]]) -> Table:
    """Any x and y are put on the map."""
    return _rows(
        [{**row, **dict(zip("xy", frame.point_from_local(row["x"], row["y"])))} if "x" in row else row for row in rows]
    )


def _point_layers(frame: Frame, ground: Raster, slip: Raster) -> dict[str, Layer]:
    holes = np.array([[163.0, 160.0], [170.0, 132.0], [152.0, 115.0], [188.0, 150.0]])
    # The last borehole shows how one that hit no slip surface is entered.
    depths = [*(ground(*holes[:-1].T) - slip(*holes[:-1].T)).round(1).tolist(), None]
    anchors = np.column_stack([np.arange(150.0, 181, 3), np.full(11, 108.0)])
    planes = np.array([[165.0, 100.0], [165.0, 170.0]])
    spots = np.random.default_rng(1).uniform([2, 2], [318, 298], (_SPOT_HEIGHTS, 2))
    return {
        "boreholes.gpkg": _points(frame, _draped(ground, holes), name=["BH1", "BH2", "BH3", "BH4"], slip_depth=depths),
        "anchors.gpkg": _points(frame, _draped(ground, anchors), magnitude=600.0, azimuth=0.0, plunge=20.0),
        "planes.gpkg": _points(
            frame, _draped(ground, planes), name=["Bedding", "Back scarp"], dip=[14.0, 58.0], dip_direction=180.0
        ),
        "spot_heights.gpkg": _points(frame, _draped(ground, spots), source="survey"),
    }


def _line_layers(frame: Frame, ground: Raster) -> dict[str, Layer]:
    lines = example_lines()
    lines = {**lines, "breaklines": [lines["river"][0], *np.split(example_traffic(), 2)]}
    draped = {name: [_draped(ground, each) for each in shapes] for name, shapes in lines.items()}
    axis, share = np.column_stack([np.full(9, 165.0), np.linspace(184, 100, 9)]), np.linspace(0, 1, 9)
    draped["profile"] = [_draped(ground, axis, 44 * share * (1 - share))]  # a parabola, 11 m deep
    return {f"{name}.gpkg": _named_lines(frame, shapes) for name, shapes in draped.items()}


def _draped(ground: Raster, places: Array, depth: Array | float = 0.0) -> Array:
    return np.column_stack([places, ground(*places.T) - depth])


def _points(frame: Frame, places: Array, **values: object) -> Layer:
    return "point", Table().add_shapes(point_geometries(frame, places), **values)


def _named_lines(frame: Frame, lines: list[Array]) -> Layer:
    shapes = [line_geometry(frame, [each]) for each in lines]
    return "line", Table().add_shapes(shapes, name=list("ABCDEFGH")[: len(shapes)])


def _area(frame: Frame, corners: Array, **values: object) -> Layer:
    return "polygon", Table().add(polygon_geometry(frame, polygon(corners)), **values)
