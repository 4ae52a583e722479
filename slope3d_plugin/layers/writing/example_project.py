"""The example site's CRS, and its QGIS project."""

from __future__ import annotations

import zipfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsEditorWidgetSetup,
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

from ...engine.site.flow_conditions import DRAIN_FIELDS, FIXED_HEAD_FIELDS
from ...engine.site.loads import LOAD_FIELDS
from ...engine.site.supports.fields import SUPPORT_FIELDS
from ...engine.site.table_field import TableField
from ...palette import DRAIN_COLOUR, EARTH_COLOUR, LOAD_COLOUR, SLIP_COLOUR, SUPPORT_COLOURS, WATER_COLOUR
from ..frame import Crs
from ..reading.design_cases import CASE_FIELDS
from .styles import apply_style

# The site is invented; it only needs a metric CRS to stand in.
CRS, ORIGIN = "EPSG:32632", (500_000.0, 5_200_000.0)
# From the top of the legend down: file, style, and whether it shows when the project opens.
_LEGEND = (
    ("boreholes.gpkg", "#000000", True),
    ("anchors.gpkg", LOAD_COLOUR, False),
    ("supports.gpkg", SUPPORT_COLOURS["anchor"], False),
    ("drains.gpkg", DRAIN_COLOUR, False),
    ("heads.gpkg", WATER_COLOUR, False),
    ("planes.gpkg", "#1b7837", False),
    ("spot_heights.gpkg", "#555555", False),
    ("sections.gpkg", "#333333", True),
    ("profile.gpkg", SLIP_COLOUR, False),
    ("deposit_path.gpkg", EARTH_COLOUR, False),
    ("breaklines.gpkg", EARTH_COLOUR, False),
    ("river.gpkg", WATER_COLOUR, True),
    ("outline.gpkg", SLIP_COLOUR, True),
    ("block.gpkg", "#1b7837", False),
    ("traffic.gpkg", LOAD_COLOUR, True),
    ("buttress.gpkg", EARTH_COLOUR, False),
    ("materials.csv", "", False),
    ("cases.csv", "", False),
    ("section.csv", "", False),
    ("section_nails.csv", "", False),
    ("borehole_logs.csv", "", False),
    ("slip_surface.tif", "elevation", False),
    ("water_table.tif", "elevation", False),
    ("base_1_colluvium.tif", "elevation", False),
    ("base_2_claystone.tif", "elevation", False),
    ("floor.tif", "elevation", False),
    ("dem.tif", "hillshade", True),
)


_FORMS = {
    "supports.gpkg": SUPPORT_FIELDS,
    "section_nails.csv": SUPPORT_FIELDS,
    "drains.gpkg": DRAIN_FIELDS,
    "heads.gpkg": FIXED_HEAD_FIELDS,
    "cases.csv": CASE_FIELDS,
    "traffic.gpkg": LOAD_FIELDS,
}


def _offer_choices(layer: QgsVectorLayer, fields: Sequence[TableField]) -> None:
    """The layer's form gets a list for each field that has options."""
    for each in fields:
        if each.options and (index := layer.fields().lookupField(each.name)) >= 0:
            choices = [{"(blank)": ""}] * (not each.required) + [{option: option} for option in each.options]
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("ValueMap", {"map": choices}))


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
        _offer_choices(layer, _FORMS.get(name, ()))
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
    if not zipfile.is_zipfile(path):
        raise OSError("the project does not read back as it was written")
