import numpy as np
import pytest
from support import data, sites
from support.qgis_run import TEMPORARY, read, run
from support.sweeps import exhaustive_only

VOLUMES = {"MIN_VOLUME": 1e8, "MAX_VOLUME": 3.5e9}


@exhaustive_only
def test_st_helens_against_scoops3d_and_the_ordinary_path(files):
    site = sites.scoops_site(files, "St Helens")
    found = run("stabilitymap", site, VOLUMES, OUTPUT_BODIES=TEMPORARY, OUTPUT_VOLUME=files.path(".tif"))
    theirs, ours = read(data("st_helens_100m_scoops3d_fs"))[0], found.array()
    assert np.mean((ours <= 1.02 * theirs)[np.isfinite(theirs)]) >= 0.97
    assert 1e8 <= np.nanmin(found.array("OUTPUT_VOLUME")) < np.nanmax(found.array("OUTPUT_VOLUME")) <= 3.5e9
    bodies = found.rows("OUTPUT_BODIES")
    assert sum(row["cells"] for row in bodies) == np.isfinite(ours).sum()
    for number in np.random.default_rng(0).choice(len(bodies), 25):
        body = bodies[number]
        slip = sites.sphere(
            files, site["DEM"], *(body[key] for key in ("center_x", "center_y", "center_z", "radius")), CELL_SIZE=20
        )
        rows = run("stability3d", site, SLIP_SURFACE=slip, METHODS=["bishop"]).rows()
        again = max(rows, key=lambda row: row["geometry"].intersection(body["geometry"]).area())
        assert (body["fs"], body["volume"]) == pytest.approx((again["fs"], again["volume"]), rel=0.015)


def test_the_30_m_grid_gives_a_like_map(files):
    found = run(
        "stabilitymap", sites.scoops_site(files, "St Helens"), VOLUMES, DEM=data("st_helens_30m"), EFFORT="quick"
    )
    assert found["FS"] == pytest.approx(2.2035, rel=0.02) and np.isfinite(found.array()).mean() > 0.95
