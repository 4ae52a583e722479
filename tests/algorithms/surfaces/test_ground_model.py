import numpy as np
import pytest
from support.qgis_run import EAST, read, run
from support.sites import rectangle


def test_a_ground_model_with_facets_a_boundary_and_surface_types(files):
    corners = files.vector("point", [((x, y), {"H": 0}) for x in (-20, 20) for y in (-20, 20)])
    ridge = files.one("line", [(0, -20, 10), (0, 20, 10)])
    more = {
        "BOUNDARY": files.one("polygon", rectangle(-10, 20, -20, 20)),
        "SURFACE_TYPES": files.one("polygon", rectangle(0, 30, -30, 30), type="rock"),
    }
    found = run(
        "groundmodel",
        more,
        POINTS=corners,
        POINTS_FIELD="H",
        BREAKLINES=ridge,
        CELL_SIZE=1,
        OUTPUT_FACETS=files.path(".gpkg"),
    )
    values, x, _ = read(found["OUTPUT"])
    np.testing.assert_allclose(values, 10 - np.abs(x - EAST) / 2, atol=1e-9)
    facets = found.rows("OUTPUT_FACETS")
    assert {(round(row["dip"], 3), row["dip_direction"], row["type"]) for row in facets} == {
        (26.565, 90, "rock"),
        (26.565, 270, ""),
    }
    assert sum(row["area"] for row in facets) == pytest.approx(1200) == sum(row["geometry"].area() for row in facets)
    assert all(
        vertex.z() == pytest.approx(10 - abs(vertex.x() - EAST) / 2)
        for row in facets
        for vertex in row["geometry"].vertices()
    )
