"""Rasters of depths are read as such when their key says so, and named when it does not."""

import numpy as np
import pytest
from support.faults import (
    HILL_BOX,
    SLAB_BOX,
    SOIL,
    hill_ground,
    hill_job,
    layered_job,
    main_number,
    slab_fs,
    slab_ground,
    slab_shape,
    taking,
)
from support.qgis_run import run
from support.sites import rectangle
from support.sweeps import sweep

KINDS = {"LAYER_BASES": "LAYER_KIND", "WATER_TABLE": "WATER_KIND", "FLOOR": "FLOOR_KIND"}
# A check on a given surface names its FLOOR as unused.
USES = [(key, name) for key in KINDS for name in taking(key) if (key, name) != ("FLOOR", "designcheck")]


def test_a_base_two_metres_down(files):
    site = slab_shape(files) | {
        "MATERIALS": files.materials(("sand", 5, 30, 19), ("clay", 2, 14, 19)),
        "LAYER_BASES": [files.raster(lambda x, y: 2, SLAB_BOX, 4)],
    }
    assert "set LAYER_KIND to depth" in run("hovland3d", site).warnings
    right = run("hovland3d", site, LAYER_KIND="depth")
    assert right["FS"] == pytest.approx(0.767, abs=5e-4) and right.warnings == ""


@pytest.mark.parametrize(("key", "name"), sweep(USES, 2))
def test_every_algorithm_takes_depths_and_names_the_wrong_kind(files, key, name):
    def depth(x, y):
        return 4.5 + 0.02 * y

    def with_raster(values, kind):
        raster = files.raster(values, HILL_BOX, 1)
        job = layered_job(files, name, raster) if key == "LAYER_BASES" else hill_job(files, name) | {key: raster}
        return run(name, job, {KINDS[key]: kind})

    elevations, depths = with_raster(lambda x, y: hill_ground(x, y) - depth(x, y), None), with_raster(depth, "depth")
    assert main_number(depths) == pytest.approx(main_number(elevations), rel=0.005)
    assert "_KIND" not in depths.warnings + elevations.warnings
    assert f"set {KINDS[key]} to depth" in with_raster(depth, None).warnings


@pytest.mark.parametrize(
    ("values", "kind", "words"),
    [
        (lambda x, y: slab_ground(x, y) - 2, "depth", "set WATER_KIND to elevation"),
        (lambda x, y: -2, "depth", "negative depths"),
        (lambda x, y: -2, "elevation", "set WATER_KIND to depth"),
        (lambda x, y: 0.3048 * slab_ground(x, y), "elevation", "Check its unit and datum"),
    ],
)
def test_other_mistakes_of_kind_sign_and_unit(files, values, kind, words):
    water = {"WATER_TABLE": files.raster(values, SLAB_BOX, 4), "WATER_KIND": kind}
    assert words in run("hovland3d", slab_shape(files), SOIL, water).warnings


def test_maps_name_elevations_as_soil_depths_and_water_in_feet(files):
    job = hill_job(files, "infiniteslope")
    bedrock = files.raster(lambda x, y: hill_ground(x, y) - 2, HILL_BOX, 2)
    assert "DEPTH_RASTER" in run("infiniteslope", job, DEPTH=None, DEPTH_RASTER=bedrock).warnings
    in_feet = files.raster(lambda x, y: (hill_ground(x, y) - 2) / 0.3048, HILL_BOX, 2)
    assert "above the ground on all of the area" in run("infiniteslope", job, WATER_TABLE=in_feet).warnings


@pytest.mark.parametrize("datum", [0, 288])
def test_a_table_eight_metres_under_a_small_failure_is_no_alarm(files, datum):
    def ground(x, y):
        return slab_ground(x, y) - datum

    bench = {
        "DEM": files.raster(ground, SLAB_BOX, 0.5),
        "SLIP_SURFACE": files.raster(lambda x, y: ground(x, y) - 1.5, SLAB_BOX, 0.5),
        "OUTLINE": files.one("polygon", rectangle(-6, 6, -5, 5)),
        "WATER_TABLE": files.raster(lambda x, y: ground(0, 0) - 9.5, SLAB_BOX, 4),
    }
    found = run("hovland3d", bench, SOIL)
    assert found.warnings == "" and found["FS"] == pytest.approx(slab_fs(depth=1.5))


def test_levels_in_another_unit_or_of_another_kind(files):
    slab = slab_shape(files)
    in_feet = files.raster(lambda x, y: (slab_ground(x, y) - 6) / 0.3048, SLAB_BOX, 4)
    strata = {"MATERIALS": files.materials(("sand", 5, 30, 19), ("rock", 60, 38, 22)), "LAYER_BASES": [in_feet]}
    assert "m above the ground" in run("hovland3d", slab, strata).warnings
    assert "WATER_DEPTH is 298 m" in run("hovland3d", slab, SOIL, WATER_DEPTH=298).warnings
    in_cm = {"WATER_TABLE": files.raster(lambda x, y: 80, SLAB_BOX, 4), "WATER_KIND": "depth"}
    assert "If it is in cm" in run("hovland3d", slab, SOIL, in_cm).warnings
    profile = files.one("line", [(-20, 0, 0.5), (0, 0, 5), (20, 0, 0.5)])
    assert "set PROFILE_KIND to depth" in run("profilesurface", DEM=slab["DEM"], PROFILE=profile, WIDTH=20).warnings


def test_depths_on_a_hill_beside_a_plain_by_the_sea(files):
    box = (-1000, -100, 1000, 100)
    dem, water = (
        files.raster(lambda x, y: 2 + np.maximum(-x - 200, 0) / 2 + 0 * y, box, 20),
        files.raster(lambda x, y: 0.5, box, 20),
    )
    assert "set WATER_KIND to depth" in run("infiniteslope", SOIL, DEM=dem, DEPTH=2, WATER_TABLE=water).warnings
