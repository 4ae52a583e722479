"""Marks for "missing" never become ground, and true values that look like them are left alone."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsCoordinateTransformContext, QgsProcessingException, QgsRasterLayer
from slope3d.slope3d_plugin.layers.reading import raster_marks
from slope3d.slope3d_plugin.layers.reading.inputs import Inputs
from slope3d.slope3d_plugin.layers.reading.rasters import RasterSource
from support.faults import HILL_BOX, SLAB_BOX, SOIL, hill_ground, hill_job, slab_fs, slab_ground, slab_shape, taking
from support.given import SOIL_ROW, WHOLE_SLAB, same_on_the_hill
from support.qgis_run import run
from support.sweeps import sweep


def border(surface, mark, half_width=35, half_height=25):
    return lambda x, y: np.where((np.abs(x) > half_width) | (np.abs(y) > half_height), mark, surface(x, y))


def hole(surface, mark):
    return lambda x, y: np.where(np.hypot(x, y) < 3, mark, surface(x, y))


def undeclared(files, surface, **options):
    return files.raster(surface, SLAB_BOX, 1, no_data=None, **options)


def opened(path):
    inputs = Inputs({"DEM": RasterSource.of("DEM", QgsRasterLayer(path))}, QgsCoordinateTransformContext())
    inputs.log = inputs.alert = [].append
    return inputs


@pytest.mark.parametrize("mark", [-999, 9999, -99, -32768, 0, -999.9, -2147483648])
def test_a_border_on_a_dem_is_no_cliff(files, mark):
    dem = undeclared(files, border(slab_ground, mark), kind=gdal.GDT_Float32)
    found = run("infiniteslope", SOIL, DEM=dem, DEPTH=4)
    assert found["FS"] == pytest.approx(slab_fs(), rel=1e-3)
    assert "in 1,300 of its 4,800 cells, such as near " in found.warnings and "taken as NoData" in found.warnings


@pytest.mark.parametrize("name", sweep(taking("DEM"), 2))
def test_every_algorithm_takes_a_mark_as_no_data(files, name):
    marked, declared = (
        files.raster(border(hill_ground, -999, 49, 28), HILL_BOX, 1, no_data=each) for each in (None, -999)
    )
    _, found = same_on_the_hill(files, name, {"DEM": declared}, {"DEM": marked})
    assert "holds -999" in found.warnings


@pytest.mark.parametrize(
    ("key", "surface", "mark"),
    [
        ("DEM", slab_ground, 0),
        ("WATER_TABLE", lambda x, y: slab_ground(x, y) - 2, 0),
        ("WATER_TABLE", lambda x, y: slab_ground(x, y) - 2, -99),
        ("UNIT_WEIGHT_RASTER", lambda x, y: 19, 0),
        ("FRICTION_RASTER", lambda x, y: 30, -999),
    ],
)
def test_a_hole_under_the_body_is_refused(files, key, surface, mark):
    with pytest.raises(QgsProcessingException, match=f"{key} .* holds {mark}, which it does not declare"):
        run("hovland3d", slab_shape(files), SOIL, {key: undeclared(files, hole(surface, mark))})


@pytest.mark.parametrize(("mark", "datum"), [(0, 0), (0, 270), (-999, 0)])
def test_a_slip_surface_with_a_mark_outside_the_body(files, mark, datum):
    dem = undeclared(files, lambda x, y: slab_ground(x, y) - datum)
    slip = undeclared(files, border(lambda x, y: slab_ground(x, y) - datum - 4, mark, 20, 10))
    found = run("hovland3d", SOIL, DEM=dem, SLIP_SURFACE=slip)
    assert (found["FS"], found["VOLUME"]) == pytest.approx((slab_fs(), 3200)) and f"holds {mark}," in found.warnings


def test_marks_in_a_base_a_floor_and_a_cohesion(files):
    base = undeclared(files, hole(lambda x, y: slab_ground(x, y) - 9, 9999))
    found = run("hovland3d", slab_shape(files), MATERIALS=files.table(SOIL_ROW, SOIL_ROW), LAYER_BASES=[base])
    assert "holds 9999" in found.warnings
    floor = undeclared(files, hole(lambda x, y: hill_ground(x, y) - 3, 0))
    assert "holds 0" in run("ellipsoidsurface", hill_job(files, "ellipsoidsurface"), FLOOR=floor).warnings
    strong = undeclared(files, hole(lambda x, y: 5, 9999))
    assert "holds 9999" in run("hovland3d", slab_shape(files), SOIL, COHESION_RASTER=strong).warnings


def test_a_border_of_zeros_on_low_ground_is_questioned(files):
    dem = undeclared(files, border(lambda x, y: slab_ground(x, y) - 285, 0))
    assert "holds 0" in run("infiniteslope", SOIL, DEM=dem, DEPTH=4).warnings


@pytest.mark.parametrize("mark", [0, -99])
def test_a_border_on_wide_cells(files, mark):
    ground = border(lambda x, y: 70 + x / 200, mark, 900, 900)
    inputs = opened(files.raster(ground, (-1350, -1350, 1350, 1350), 90, no_data=None))
    inputs.dem.read(0, 0, 30, 30)
    assert f"holds {mark}," in inputs.warnings[0]


TRUE_GROUND = {
    "a coast": lambda x, y: np.maximum(slab_ground(x, y) - 300, 0),
    "an island": lambda x, y: np.maximum(12 - 0.6 * np.hypot(x, y), 0),
    "a coast with some cliffs": lambda x, y: np.where(x < 0, np.maximum(y, 0) - 0.1 * x, 0),
    "a vertical cut on a local datum": lambda x, y: np.where(x < 0, 12.0, 0),
    "a sea floor": lambda x, y: np.rint(slab_ground(x, y) - 1299),
    "a deep sea floor": lambda x, y: np.rint(slab_ground(x, y) - 10299),
    "a mountain": lambda x, y: np.rint(9999 - 3 * x - 3 * y),
    "a lake": lambda x, y: np.maximum(slab_ground(x, y) + 699, 999),
    "a plain": lambda x, y: 0,
}


@pytest.mark.parametrize("form", TRUE_GROUND)
def test_true_ground_is_left_alone(files, form):
    inputs = opened(undeclared(files, TRUE_GROUND[form]))
    assert np.isfinite(inputs.dem.read(0, 0, 60, 80)).all() and inputs.warnings == []


def test_true_zeros_of_depth_and_cohesion(files):
    depth = undeclared(files, border(lambda x, y: 8 + 0.01 * y, 0, 20, 10))
    cohesion = undeclared(files, border(lambda x, y: 60, 0, 20, 10))
    given = {"SLIP_SURFACE": depth, "SLIP_KIND": "depth", "COHESION": None, "COHESION_RASTER": cohesion}
    found = run("hovland3d", slab_shape(files), SOIL, given)
    assert found["FS"] == pytest.approx(slab_fs(60, depth=8), rel=1e-3) and "holds" not in found.warnings


@pytest.mark.parametrize("tile", [2048, 16])
def test_the_verdict_does_not_depend_on_the_window(files, monkeypatch, tile):
    monkeypatch.setattr(raster_marks, "_TILE", tile)
    path = undeclared(files, lambda x, y: np.where(np.hypot(x + 25, y) < 6, 0, np.maximum(-8 * x, 0)))
    whole = opened(path).dem.read(0, 0, 60, 80)
    assert np.isnan(whole).sum() == 112 and (whole[:, 40:] == 0).all()
    for row, col, size in ((29, 14, 2), (20, 5, 12), (0, 70, 5), (25, 10, 33)):
        np.testing.assert_array_equal(opened(path).dem.read(row, col, size, size), whole[row:, col:][:size, :size])


def spots(files, level, odd=None):
    places = [(x, y) for x in range(-40, 41, 10) for y in range(-30, 31, 10)]
    return files.vector(
        "point", [(place, {"elevation": level(*place) if odd is None or any(place) else odd}) for place in places]
    )


@pytest.mark.parametrize("mark", [-999, 9999, -99, 0, -9999])
def test_a_mark_among_spot_heights_is_no_pit(files, mark):
    found = run("groundmodel", POINTS=spots(files, slab_ground, mark), CELL_SIZE=2)
    assert np.nanmax(np.abs(found.array() - 300)) < 15
    assert f"value {mark} near 500000.0, 5000000.0" in found.warnings and "1 of 63" in found.warnings


@pytest.mark.parametrize("level", [lambda x, y: max(-x, 0), lambda x, y: x - 999, lambda x, y: 9999 - abs(x) - abs(y)])
def test_true_spot_heights_are_left_alone(files, level):
    assert run("groundmodel", POINTS=spots(files, level), CELL_SIZE=5).warnings == ""


def test_a_toe_at_zero_is_left_alone(files):
    lines = [([(x, -20, z), (x, 20, z)], {}) for x, z in ((-40, 20), (-10, 20), (0, 0), (30, 0))]
    assert "missing" not in run("groundmodel", BREAKLINES=files.vector("line", lines)).warnings


def test_marks_in_z_values(files):
    line = [(x, 5, 0 if x == 5 else slab_ground(x, 5)) for x in (-15, -5, 5, 15)]
    found = run("groundmodel", POINTS=spots(files, slab_ground), BREAKLINES=files.one("line", line), CELL_SIZE=2)
    assert np.nanmin(found.array()) > 285 and "of BREAKLINES has the value 0" in found.warnings
    profile = files.one("line", [(-22, 0, 308), (-9, 0, 299), (0, 0, 0), (22, 0, 292)])
    with pytest.raises(QgsProcessingException, match="of PROFILE has the value 0 near"):
        run("profilesurface", hill_job(files, "profilesurface"), PROFILE=profile)
    planes = files.one("point", (20, 0), elevation=-99, dip=12, dip_direction=90)
    with pytest.raises(QgsProcessingException, match="of PLANES has the value -99 near"):
        run("planarsurface", hill_job(files, "planarsurface"), PLANES=planes)


@pytest.mark.parametrize("mark", [9999, 99, -999])
def test_a_mark_among_boreholes(files, mark):
    holes = [((0, 0), {"slip_depth": 6}), ((8, 4), {"slip_depth": mark})]
    given = ({"BOREHOLES": files.vector("point", each)} for each in (holes[:1], holes))
    assert f"slip depth {mark}, which marks" in same_on_the_hill(files, "outlinesurface", *given)[1].warnings


def test_marks_in_cells(files):
    found = run("hovland3d", slab_shape(files), MATERIALS=files.table({**SOIL_ROW, "cohesion": 9999}))
    assert "'cohesion' of MATERIALS, row 1 ('clay'), is 9999, which often marks" in found.warnings
    with pytest.raises(QgsProcessingException, match="is -999, which marks a missing value"):
        run("hovland3d", slab_shape(files), SOIL, LOADS=[files.one("polygon", WHOLE_SLAB, magnitude=-999)])
