import numpy as np
import pytest
from scipy.ndimage import convolve
from support import data
from support.planes import SOIL, plane, plane_fs
from support.qgis_run import TEMPORARY, read, run

VOLUMES = {"MIN_VOLUME": 6000, "MAX_VOLUME": 20_000, "FLOOR_KIND": "depth"}


@pytest.mark.parametrize("name", ["stabilitymap", "criticalsurface"])
def test_a_wide_body_fits_in_a_metre_of_soil(files, name):
    """A sphere of 6,469 m³ is known to fit, with an FS of 1.577. None can be below the infinite slope."""
    floor = files.raster(lambda x, y: 1, (-200, -200, 200, 200), 10)
    found = run(name, SOIL, VOLUMES, DEM=plane(files, 30, 200), FLOOR=floor, METHOD="bishop")
    assert plane_fs(30, 1) < found["FS"] <= 1.577


def test_kvam_has_holes_only_where_its_border_has_a_corner():
    dem = data("kvam/dem", ".tif")
    found = run("stabilitymap", SOIL, VOLUMES, DEM=dem, FLOOR=data("kvam/zmax", ".tif"), OUTPUT_REASON=TEMPORARY)
    known = np.isfinite(read(dem)[0])
    holes, neighbours = np.isnan(found.array()) & known, convolve(known * 1, np.ones((3, 3)), mode="constant") - 1
    assert (found.array("OUTPUT_REASON")[holes] == 4).all() and holes.sum() < 20 and neighbours[holes].max() <= 6


def test_every_gap_has_its_reason(files):
    """From the west: level ground, a slope, and on that a gap in the water table and some bare rock."""
    box = (0, 0, 600, 200)
    site = {
        "DEM": files.raster(lambda x, y: 500 - 0.5 * np.maximum(x - 200, 0), box, 5),
        "FLOOR": files.raster(lambda x, y: np.where(x > 540, 0, 4), box, 5),
        "WATER_TABLE": files.raster(lambda x, y: np.where(np.hypot(x - 350, y - 100) < 20, np.nan, 290), box, 5),
    }
    found = run("stabilitymap", SOIL, site, VOLUMES, MIN_VOLUME=1500, MAX_VOLUME=4000, OUTPUT_REASON=TEMPORARY)
    reason = found.array("OUTPUT_REASON")
    assert (np.isnan(reason) != np.isnan(found.array())).all()
    assert [reason[20, 70], reason[20, 115], found.array()[20, 10]] == [1, 2, 99]
