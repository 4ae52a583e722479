"""The example site's vector layers, and its QGIS project."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProject,
    QgsRasterLayer,
    QgsReferencedRectangle,
    QgsVectorLayer,
    QgsXmlUtils,
)
from qgis.PyQt.QtCore import QPointF

from ...engine.geometry.arrays import Array
from ...engine.geometry.fields import Raster
from ...engine.geometry.polygons import polygon
from ...engine.surfaces.example import MATERIALS, example_lines, example_outline, example_traffic
from ..frame import Crs, Frame
from ..wkb import line_geometry, point_geometries, polygon_geometry
from .output_table import Table
from .styles import apply_style

# The site is invented; it only needs a metric CRS to stand in.
CRS, ORIGIN = "EPSG:32632", (500_000.0, 5_200_000.0)
# From the top of the legend down: file, style, and whether it shows when the project opens.
_LEGEND = (
    ("boreholes.gpkg", "#000000", True),
    ("anchors.gpkg", "#6a3d9a", False),
    ("planes.gpkg", "#1b7837", False),
    ("spot_heights.gpkg", "#555555", False),
    ("sections.gpkg", "#333333", True),
    ("profile.gpkg", "#c0141c", False),
    ("deposit_path.gpkg", "#a6611a", False),
    ("breaklines.gpkg", "#a6611a", False),
    ("river.gpkg", "#1769c2", True),
    ("outline.gpkg", "#c0141c", True),
    ("block.gpkg", "#1b7837", False),
    ("traffic.gpkg", "#6a3d9a", True),
    ("materials.csv", "", False),
    ("slip_surface.tif", "elevation", False),
    ("water_table.tif", "elevation", False),
    ("base_1_colluvium.tif", "elevation", False),
    ("base_2_claystone.tif", "elevation", False),
    ("dem.tif", "hillshade", True),
)


def example_tables(frame: Frame, rasters: dict[str, Raster]) -> dict[str, tuple[str, Table]]:
    """Each file's name, kind of geometry and rows."""
    ground, slip, lines = rasters["dem"], rasters["slip_surface"], example_lines()

    def draped(places: Array, depth: Array | float = 0.0) -> Array:
        return np.column_stack([places, ground(*places.T) - depth])

    def points(places: Array, **values: object) -> tuple[str, Table]:
        return "point", Table().add_many(len(places), point_geometries(frame, places).__getitem__, **values)

    def named_lines(shapes: list[Array]) -> tuple[str, Table]:
        return "line", Table().add_many(
            len(shapes),
            [line_geometry(frame, [each]) for each in shapes].__getitem__,
            name=list("ABCDEFGH")[: len(shapes)],
        )

    def area(corners: Array, **values: object) -> tuple[str, Table]:
        return "polygon", Table().add(polygon_geometry(frame, polygon(corners)), **values)

    holes = np.array([[163.0, 160.0], [170.0, 132.0], [152.0, 115.0], [188.0, 150.0]])
    depths = [*(ground(*holes[:3].T) - slip(*holes[:3].T)).round(1).tolist(), None]
    axis = np.column_stack([np.full(9, 165.0), np.linspace(184, 100, 9)])
    share = np.linspace(0, 1, 9)
    generator = np.random.default_rng(1)
    planes = np.array([[165.0, 100.0], [165.0, 170.0]])
    materials = Table()
    for row in MATERIALS:
        materials.add(None, **row)
    return {
        "materials.csv": ("none", materials),
        "outline.gpkg": area(example_outline(), name="Road slide"),
        "block.gpkg": area(np.array([[145.0, 95.0], [185, 95], [185, 180], [145, 180]]), name="Block on bedding"),
        "traffic.gpkg": area(example_traffic(), name="Traffic", magnitude=12.0),
        "boreholes.gpkg": points(draped(holes), name=["BH1", "BH2", "BH3", "BH4"], slip_depth=depths),
        "anchors.gpkg": points(
            draped(np.column_stack([np.arange(150.0, 181, 3), np.full(11, 108.0)])),
            magnitude=600.0,
            azimuth=0.0,
            plunge=20.0,
        ),
        "planes.gpkg": points(draped(planes), name=["Bedding", "Back scarp"], dip=[14.0, 58.0], dip_direction=180.0),
        "spot_heights.gpkg": points(draped(generator.uniform([2, 2], [318, 298], (600, 2))), source="survey"),
        "breaklines.gpkg": named_lines(
            [draped(lines["river"][0]), *(draped(each) for each in np.split(example_traffic(), 2))]
        ),
        "profile.gpkg": named_lines([draped(axis, 44 * share * (1 - share))]),
        **{f"{name}.gpkg": named_lines([draped(each) for each in shapes]) for name, shapes in lines.items()},
    }


def _add_model(ids: dict[str, str], document: Any) -> None:
    """A project model with every input filled in, so that the first result is one click away."""
    step = QgsProcessingModelChildAlgorithm("slope3d:stability3d")
    step.setChildId("compare")
    step.setDescription("Compare methods in 3D")
    step.setPosition(QPointF(200, 100))
    values: dict[str, Any] = {
        key: ids[key.lower()] for key in ("DEM", "SLIP_SURFACE", "OUTLINE", "MATERIALS", "WATER_TABLE")
    }
    values |= {"SLIP_KIND": "elevation", "METHODS": ["hovland", "bishop", "janbu", "spencer"]}
    values["LAYER_BASES"] = [ids["base_1_colluvium"], ids["base_2_claystone"]]
    for key, value in values.items():
        step.addParameterSources(key, [QgsProcessingModelChildParameterSource.fromStaticValue(value)])
    outputs = {}
    for name, key in (("Example bodies", "OUTPUT"), ("Example local FS", "OUTPUT_FS"), ("Example report", "REPORT")):
        outputs[name] = QgsProcessingModelOutput(name, name)
        outputs[name].setChildId("compare")
        outputs[name].setChildOutputName(key)
        outputs[name].setPosition(QPointF(500, 60 * len(outputs)))
    step.setModelOutputs(outputs)
    model = QgsProcessingModelAlgorithm("Run the Slope3D example")
    model.addChildAlgorithm(step)
    model.updateDestinationParameters()
    models = document.createElement("projectModels")
    models.appendChild(QgsXmlUtils.writeVariant(model.toVariant(), document))
    document.documentElement().appendChild(models)


def write_project(path: Path) -> None:
    """A project of the files beside `path`, by relative paths, so that the folder can be moved."""
    project = QgsProject()
    project.setFileName(str(path))
    project.setTitle("Slope3D example site")
    project.setCrs(Crs(CRS))
    for name, style, shown in _LEGEND:
        file = path.with_name(name)
        layer = (QgsRasterLayer if file.suffix == ".tif" else QgsVectorLayer)(str(file), file.stem)
        apply_style(layer, style)
        project.addMapLayer(layer, False)
        node = project.layerTreeRoot().addLayer(layer)
        node.setItemVisibilityChecked(shown)
        node.setExpanded(False)
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(layer.extent(), Crs(CRS)))
    ids = {layer.name(): layer.id() for layer in project.mapLayers().values()}
    project.writeProject.connect(partial(_add_model, ids))
    written, reason = project.write(), project.error()
    project.clear()
    if not written:
        raise OSError(reason)
