import math

import numpy as np
import pytest
from osgeo import ogr
from support.qgis_run import EAST, TEMPORARY, run
from support.sites import DIP, SLAB_BOX, slab_ground


def test_cross_sections_as_lines_stations_and_dxf(files, slab):
    base = files.raster(lambda x, y: slab_ground()(x, y) - 3, SLAB_BOX, 1)
    shape = {key: slab[key] for key in ("DEM", "SLIP_SURFACE", "OUTLINE")}
    found = run(
        "crosssections",
        shape,
        LAYER_BASES=[base],
        WATER_DEPTH=2,
        SECTION_SPACING=6,
        OUTPUT_STATIONS=TEMPORARY,
        OUTPUT_DXF=files.path(".dxf"),
    )
    assert [row["offset"] for row in found.rows()] == [-12, -6, 0, 6, 12]
    assert [row["area"] for row in found.rows()] == pytest.approx([300] * 5, rel=1e-4)
    assert min(vertex.z() for vertex in found.rows()[0]["geometry"].vertices()) == pytest.approx(
        95 - 30 * math.tan(DIP), abs=0.01
    )
    inner = [row for row in found.rows("OUTPUT_STATIONS") if abs(row["x"] - EAST) < 29.9]
    np.testing.assert_allclose(
        [[row["ground"] - row[name] for name in ("water", "base_1", "slip")] for row in inner], [[2, 3, 5]] * len(inner)
    )
    drawing = ogr.Open(found["OUTPUT_DXF"])
    by_layer = {feature["Layer"]: feature.GetGeometryRef().Clone() for feature in drawing.GetLayer()}
    assert len(by_layer) == 25 and by_layer["S3_SLIP"].Length() == pytest.approx(60 / math.cos(DIP) + 10, rel=1e-3)
