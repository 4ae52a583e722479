import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support import sites
from support.qgis_run import EAST, NORTH, TEMPORARY, read, run


def test_a_search_keeps_to_its_area_and_floor_and_warns_of_its_limits(files):
    def ground(x, y):
        return np.clip(-x / 2, 0, 15)

    site = {
        "DEM": files.raster(ground, (-70, -70, 40, 70), 1),
        "COHESION": 15,
        "FRICTION": 15,
        "UNIT_WEIGHT": 19,
        "MIN_VOLUME": 500,
        "MAX_VOLUME": 2000,
    }
    floor, area = (
        files.raster(lambda x, y: ground(x, y) - 4, (-70, -70, 40, 70), 1),
        files.one("polygon", sites.rectangle(-60, 30, 10, 50)),
    )
    found = run(
        "criticalsurface", site, AREA=area, FLOOR=floor, SHAPE="ellipsoid", METHOD="janbu", OUTPUT_BODIES=TEMPORARY
    )
    base, x, y = read(found["OUTPUT"])
    assert (
        np.nanmax(ground(x - EAST, y) - base) == pytest.approx(4, abs=0.13)
        and -50.2 < (y - NORTH)[np.isfinite(base)].min() < (y - NORTH)[np.isfinite(base)].max() < -9.8
    )
    assert "limit of the search: MAX_VOLUME" in found.warnings and found.rows("OUTPUT_BODIES")[0]["fs"] == found["FS"]
    with pytest.raises(QgsProcessingException, match="No body between MIN_VOLUME and MAX_VOLUME"):
        run("criticalsurface", site, MIN_VOLUME=1e8, MAX_VOLUME=2e8)
