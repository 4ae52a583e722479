import numpy as np
import pytest
from support.qgis_run import run
from support.sites import SLAB_BOX, slab_ground


def test_the_infinite_slope(files):
    site = {
        "DEM": files.raster(lambda x, y: slab_ground(30)(x, y), SLAB_BOX, 0.125),
        "COHESION": 5,
        "FRICTION": 15,
        "UNIT_WEIGHT": 19,
    }
    np.testing.assert_allclose(run("infiniteslope", site, DEPTH=5, WATER_DEPTH=2).array(), 0.6417, rtol=1e-4)
    depth = files.raster(lambda x, y: np.where(x > 0, 5, np.nan), SLAB_BOX, 10)
    found = run("infiniteslope", site, DEPTH_RASTER=depth, KH=0.1)
    assert (found["FS"], found["UNSTABLE_AREA"]) == pytest.approx((0.6850, 5000), rel=1e-4)
    level = run("infiniteslope", site, DEM=files.raster(lambda x, y: 7, SLAB_BOX, 5), DEPTH=2)
    assert level["FS"] is None and (level.array() == 999).all()
