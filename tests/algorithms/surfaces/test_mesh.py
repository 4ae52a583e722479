from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr
from qgis.core import QgsMeshLayer
from support import sites
from support.faults import hill_job
from support.qgis_run import EAST, run


def solid(path):
    lines = [line.split() for line in Path(path).read_text().splitlines()]
    points = np.array([each[1:] for each in lines if each[0] == "v"], float)
    return points, np.array([each[1:] for each in lines if each[0] == "f"], int) - 1


@pytest.mark.parametrize("shape", ["slab", "bowl"])
def test_the_mesh_is_closed_and_holds_the_bodys_volume(files, shape):
    """The bowl is a paraboloid, 6 m deep under an ellipse of 22 by 16 m."""
    given = sites.slab(files, 217) if shape == "slab" else hill_job(files, "bodymesh")
    given = {key: given[key] for key in ("DEM", "SLIP_SURFACE", "OUTLINE") if key in given}
    outputs = {f"OUTPUT_{each.upper()}": files.path(f".{each}") for each in ("dxf", "obj", "2dm")}
    found = run("bodymesh", given, outputs, TRIANGLES=800)
    points, faces = solid(found["OUTPUT_OBJ"])
    edges = Counter(zip(faces.ravel().tolist(), np.roll(faces, -1, axis=1).ravel().tolist()))
    assert all(edges[end, start] == count for (start, end), count in edges.items())
    volume = np.linalg.det((points - points.mean(axis=0))[faces]).sum() / 6
    assert [volume, found["VOLUME"]] == pytest.approx([9000 if shape == "slab" else np.pi * 22 * 16 * 3] * 2, rel=0.01)
    assert abs(points[:, 0].mean() - EAST) < 2 and {"slip", "top"} <= {row["part"] for row in found.rows()}
    drawing = ogr.Open(found["OUTPUT_DXF"])
    assert drawing.GetLayer(0).GetFeatureCount() == len(faces) == sum(row["triangles"] for row in found.rows())
    mesh = QgsMeshLayer(found["OUTPUT_2DM"], "slip", "mdal")
    assert mesh.isValid() and mesh.dataProvider().faceCount() == found.rows()[0]["triangles"]
