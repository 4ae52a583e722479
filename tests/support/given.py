"""Layers as users give them, and ways to compare runs on them."""

from pathlib import Path

import pytest
from osgeo import ogr
from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QUrl

from .faults import SOIL, hill_job
from .qgis_run import EPSG, run
from .sites import rectangle

SOIL_ROW = {"name": "clay", "cohesion": 5, "friction": 30, "unit_weight": 19}
NO_SOIL = dict.fromkeys(SOIL)
WHOLE_SLAB = rectangle(-30, 30, -20, 20)


def text_file(files, text, encoding="utf-8"):
    path = Path(files.path(".csv"))
    path.write_bytes(text.encode(encoding))
    return str(path)


def delimited(path, options="geomType=none"):
    """As Add Delimited Text Layer makes it."""
    layer = QgsVectorLayer(
        f"{QUrl.fromLocalFile(path).toString()}?type=csv&crs=EPSG:{EPSG}&{options}", "text", "delimitedtext"
    )
    assert layer.isValid()
    return layer


def workbook(files, suffix=".xlsx", **sheets):
    """Each sheet is one row, as a dict."""
    path = files.path(suffix)
    dataset = ogr.GetDriverByName(suffix[1:].upper()).CreateDataSource(path)
    for name, row in sheets.items():
        layer = dataset.CreateLayer(name, geom_type=ogr.wkbNone)
        for column, value in row.items():
            layer.CreateField(ogr.FieldDefn(column, ogr.OFTString if isinstance(value, str) else ogr.OFTReal))
        feature = ogr.Feature(layer.GetLayerDefn())
        for number, value in enumerate(row.values()):
            feature.SetField(number, value)
        layer.CreateFeature(feature)
    return path


def same_on_the_hill(files, name, plain, changed, tolerance=1e-6):
    """Run an algorithm with two forms of the same input, hold that its numbers agree, and give both runs."""
    job = hill_job(files, name)
    first, second = run(name, job, plain), run(name, job, changed)
    numbers = {key: value for key, value in first.items() if isinstance(value, (int, float))}
    assert {key: second[key] for key in numbers} == pytest.approx(numbers, rel=tolerance, abs=1e-6)
    return first, second
