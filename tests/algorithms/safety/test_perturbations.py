import math

import numpy as np
import pytest
from support import sites
from support.qgis_run import EAST, NORTH, TEMPORARY, run
from support.sites import DIP, SLAB_AREA


@pytest.mark.parametrize(
    "more", [{}, {"FORCE_ANGLE": 25, "PRISMS": "triangles"}, {"SHEAR_EXPONENT": 2, "COHESION": 60}]
)
def test_the_critical_force_as_a_load_gives_fs_one(files, more):
    dem = files.raster(lambda x, y: sites.fk_ground(x + 0.3 * y, y) + 3 * np.sin(y / 15), sites.FK_BOX, 1)
    site = {
        "DEM": dem,
        "SLIP_SURFACE": sites.sphere(files, dem, EAST + 110, NORTH, 90, 70),
        "COHESION": 15,
        "FRICTION": 18,
        "UNIT_WEIGHT": 20,
        "WATER_DEPTH": 6,
        **more,
    }
    found = run("perturbations3d", site, OUTPUT_CURVE=TEMPORARY)
    assert abs(found["NU"]) > 1e-4 and np.all(np.diff([row["force"] for row in found.rows("OUTPUT_CURVE")]) < 0)
    load = files.one(
        "point",
        (found["E_X"] - EAST, found["E_Y"] - NORTH),
        magnitude=found["CRITICAL_E"],
        azimuth=found["AZIMUTH"],
        plunge=-more.get("FORCE_ANGLE", 0),
    )
    assert run("perturbations3d", site, LOADS=[load])["FS"] == pytest.approx(1, abs=1e-4)


def test_normal_stress_and_prisms_of_the_slab(files, slab):
    found = run(
        "perturbations3d",
        slab,
        PRISMS="triangles",
        CELL_SIZE=2,
        OUTPUT_STRESS=files.path(".tif"),
        OUTPUT_PRISMS=TEMPORARY,
    )
    stress, prisms = found.array("OUTPUT_STRESS"), found.rows("OUTPUT_PRISMS")
    np.testing.assert_allclose(stress[np.isfinite(stress)], 95 * math.cos(DIP) ** 2, rtol=1e-5)
    assert [sum(row[name] for row in prisms) for name in ("plan_area", "base_area")] == pytest.approx([1800, SLAB_AREA])
    assert (prisms[0]["nx"], prisms[0]["nz"]) == pytest.approx((math.sin(DIP), math.cos(DIP)))
    neighbours = {row["number"]: {row[f"neighbour{side}"] for side in (1, 2, 3)} - {0} for row in prisms}
    assert all(number in neighbours[other] for number, others in neighbours.items() for other in others)
