"""Outlines and loads as users draw them."""

import math

import pytest
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from support.hillside import BOX, SOIL, ground
from support.qgis_run import EAST, NORTH, run
from support.sites import block_fs, rectangle


def wkt(points, suffix=""):
    return ",".join(f"{EAST + x} {NORTH + y}{suffix}" for x, y in points)


SQUARE = [(-30, -15), (30, -15), (30, 15), (-30, 15), (-30, -15)]


HOLE = [(-5, -5), (5, -5), (5, 5), (-5, 5), (-5, -5)]


OUTLINES = {
    "clockwise with Z and M": (f"POLYGON ZM (({wkt(SQUARE[::-1], ' 7 8')}))", 1800),
    "holed": (f"POLYGON (({wkt(SQUARE)}),({wkt(HOLE)}))", 1700),
    "multipart": (f"MULTIPOLYGON ((({wkt(SQUARE)})),(({wkt((x, y + 30) for x, y in HOLE)})))", 1900),
    "curved": (f"CURVEPOLYGON (CIRCULARSTRING ({wkt([(-20, 0), (20, 0), (-20, 0)])}))", math.pi * 400),
}


@pytest.mark.parametrize("form", OUTLINES)
def test_kinds_of_geometry(files, slab, form):
    text, area = OUTLINES[form]
    found = run("hovland3d", slab, OUTLINE=files.one("polygon", text))
    assert (found["FS"], found["VOLUME"]) == pytest.approx((block_fs(), 5 * area), rel=0.001)


def test_bad_features_say_why_and_selection_is_honoured(files, slab):
    shapes = {
        "good": SQUARE[:4],
        "far": rectangle(900, 950, 0, 50),
        "bow tie": [(0, 0), (9, 9), (9, 0), (0, 9)],
        "empty": None,
        "small": HOLE[:4],
    }
    layer = QgsVectorLayer(files.vector("polygon", [(shape, {"name": name}) for name, shape in shapes.items()]))
    statuses = [row["status"] for row in run("hovland3d", slab, OUTLINE=layer).rows()]
    assert all(
        cause in status
        for cause, status in zip(("ok", "does not overlap", "not a valid polygon", "no geometry", "ok"), statuses)
    )
    QgsProject.instance().addMapLayer(layer)
    layer.selectByExpression("name = 'small'")
    found = run("hovland3d", slab, OUTLINE=QgsProcessingFeatureSourceDefinition(layer.id(), True))
    QgsProject.instance().clear()
    assert [(row["body"], row["volume"]) for row in found.rows()] == [("small", pytest.approx(500))]


def test_doubtful_loads(files):
    def loaded(place, **fields):
        return run(
            "infiniteslope",
            SOIL,
            DEM=files.raster(ground, BOX, 4),
            DEPTH=2,
            LOADS=[files.one("point", place, **fields)],
        )

    assert "no plunge" in loaded((0, 0), magnitude=900, azimuth=250, dip=15).warnings
    assert "off the DEM" in loaded((90_000, 0), magnitude=900).warnings
    for fields in ({"magnitude": -9999}, {"magnitude": 900, "azimuth": -9999, "plunge": 15}):
        with pytest.raises(QgsProcessingException, match="LOADS.* is -9999"):
            loaded((0, 0), **fields)
