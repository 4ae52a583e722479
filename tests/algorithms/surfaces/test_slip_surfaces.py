import math

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProcessingException
from support import sites
from support.qgis_run import EAST, NORTH, TEMPORARY, read, run
from support.sites import ANGLES, ELLIPSE, SLAB_BOX, rectangle, slab_ground

GROUND = slab_ground()


@pytest.fixture
def dem(files):
    return {"DEM": files.raster(GROUND, (-100, -100, 150, 100), 2)}


def depth_at(found, ground, x, y):
    from scipy.interpolate import RegularGridInterpolator

    values, east, north = read(found["OUTPUT"])
    return ground(x, y) - RegularGridInterpolator((north[::-1, 0] - NORTH, east[0] - EAST), values[::-1])((y, x))


def test_ellipsoid_and_cylinder_volumes(files):
    level = {
        "DEM": files.raster(lambda x, y: 0, SLAB_BOX, 5),
        "CENTER": f"{EAST},{NORTH}",
        "CENTER_Z": 12,
        "RADIUS": 20,
        "DIRECTION": 30,
    }
    cap, segment = math.pi * 8**2 * (20 - 8 / 3), 400 * math.acos(0.6) - 12 * 16
    found = run("ellipsoidsurface", level, END_LENGTH=10, CYLINDER_HALF_LENGTH=15)
    assert found["VOLUME"] == pytest.approx(cap / 2 + 30 * segment, rel=0.001)
    assert gdal.Info(found["OUTPUT"], format="json")["bands"][0]["type"] == "Float64"
    floored = run("ellipsoidsurface", level, FLOOR=files.raster(lambda x, y: -5, SLAB_BOX, 5))
    assert floored["VOLUME"] == pytest.approx(cap - math.pi * 9 * 19, rel=0.001)
    with pytest.raises(QgsProcessingException, match="nowhere below the ground.*CENTER_Z"):
        run("ellipsoidsurface", level, CENTER_Z=30)


def test_an_ellipsoid_faces_downhill_by_itself(files):
    site = {
        "DEM": files.raster(slab_ground(200), SLAB_BOX, 1),
        "CENTER": f"{EAST},{NORTH}",
        "CENTER_Z": 115,
        "RADIUS": 25,
        "END_LENGTH": 10,
    }
    assert "faces 200.0°" in run("ellipsoidsurface", site).log


def test_a_block_with_its_back_scarp(files, dem):
    planes = files.vector(
        "point",
        [
            ((0, 0), {"elevation": 95, "dip": 20, "dip_direction": 90}),
            ((-30, 0), {"elevation": GROUND(-30, 0), "dip": 60, "dip_direction": 90}),
        ],
    )
    found = run("planarsurface", dem, PLANES=planes, OUTLINE=files.one("polygon", rectangle(-40, 30, -15, 15)))
    lost = 5 * 5 / (math.tan(math.radians(60)) - math.tan(sites.DIP)) / 2
    assert found["VOLUME"] == pytest.approx(30 * (300 - lost), rel=0.001)


def test_a_bowl_under_an_ellipse_is_a_paraboloid(files, dem):
    found = run("outlinesurface", dem, OUTLINE=files.one("polygon", ELLIPSE), MAX_DEPTH=8)
    assert (found["DEPTH"], found["VOLUME"]) == pytest.approx((8, math.pi * 40 * 25 * 8 / 2), rel=0.002)
    assert depth_at(found, GROUND, 20, 10) == pytest.approx(8 * (1 - 0.25 - 0.16), abs=0.01)


@pytest.mark.parametrize("relief", [0, 4])
def test_a_bowl_meets_its_volume_or_its_boreholes_on_uneven_ground(files, relief):
    def ground(x, y):
        return GROUND(x, y) + relief * np.sin(x / 9) * np.cos(y / 11)

    site = {
        "DEM": files.raster(ground, SLAB_BOX, 0.5),
        "OUTLINE": files.one("polygon", ELLIPSE * (1 + 0.15 * np.sin(3 * ANGLES))[:, None]),
    }
    for volume in (2000, 15_000):
        slip = run("outlinesurface", site, TARGET_VOLUME=volume)["OUTPUT"]
        assert run("hovland3d", site, SLIP_SURFACE=slip, COHESION=5, FRICTION=20, UNIT_WEIGHT=19)[
            "VOLUME"
        ] == pytest.approx(volume, rel=0.005)
    holes = {(-15, 5): 6.0, (10, -8): 9.0, (25, 4): 2.5, (0, 0): None, (5, 10): 0}
    found = run(
        "outlinesurface",
        site,
        BOREHOLES=files.vector("point", [(place, {"depth": depth}) for place, depth in holes.items()]),
    )
    for place, depth in holes.items():
        assert (
            depth_at(found, ground, *place) == pytest.approx(depth, abs=0.01)
            if depth
            else depth_at(found, ground, *place) > 2
        )
    assert found.warnings.count("hit no slip surface") == 2
    with pytest.raises(QgsProcessingException, match="TARGET_VOLUME.*can be reached"):
        run("outlinesurface", site, TARGET_VOLUME=1e7)


def parabola(x):
    return 8 * (1 - (x / 40) ** 2)


@pytest.mark.parametrize("shape", ["parabola", "ellipse", "trapezoid"])
def test_a_cross_section_swept_along_a_profile(files, dem, shape):
    x = np.linspace(40, -40, 81)
    profile = files.one("line", np.column_stack([x, 0 * x, GROUND(x, 0) - parabola(x)]))
    found = run(
        "profilesurface", dem, PROFILE=profile, SECTION_SHAPE=shape, WIDTH=40, ASYMMETRY=0.25, OUTPUT_OUTLINE=TEMPORARY
    )
    rise = {"parabola": 8 * 0.64, "ellipse": 8 * 0.4, "trapezoid": 8 * 0.6}[shape]
    # Looking east, the right side is south: 25 m wide, and the left 15 m.
    assert [depth_at(found, GROUND, 0, y) for y in (0, -20, 12)] == pytest.approx([8, 8 - rise, 8 - rise], abs=0.01)
    if shape == "parabola":
        assert (found["VOLUME"], found.rows("OUTPUT_OUTLINE")[0]["geometry"].area()) == pytest.approx(
            (math.pi * 800 * 4, math.pi * 800), rel=0.003
        )
    for volume in (4000, 20_000):
        assert run("profilesurface", dem, PROFILE=profile, SECTION_SHAPE=shape, WIDTH=40, TARGET_VOLUME=volume)[
            "VOLUME"
        ] == pytest.approx(volume, rel=0.005)
    with pytest.raises(QgsProcessingException, match="TARGET_VOLUME.*at most"):
        run("profilesurface", dem, PROFILE=profile, TARGET_VOLUME=1e8)


def test_a_bent_profile_of_depths(files, dem):
    bent = [(-40, 0, 0), (0, 0, 6), (35, 20, 0)]
    found = run("profilesurface", dem, PROFILE=files.one("line", bent), PROFILE_KIND="depth", WIDTH=20)
    assert [depth_at(found, GROUND, *place) for place in ((-20, 0), (17.5, 10))] == pytest.approx([3, 3], abs=0.02)
    with pytest.raises(QgsProcessingException, match="PROFILE is nowhere below the ground"):
        run("profilesurface", dem, PROFILE=files.one("line", [(x, y, 200) for x, y, _ in bent]))
