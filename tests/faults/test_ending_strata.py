"""Strata, floors and water that end under the body are named, with their share and their place."""

import re

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support.faults import (
    HILL_BOX,
    SLAB_BOX,
    hill_ground,
    hill_job,
    layered_job,
    place_in,
    slab_fs,
    slab_ground,
    slab_shape,
    taking,
)
from support.qgis_run import run
from support.sweeps import sweep

ENDS = "ends without pinching out"
CLAY_ON_ROCK = (("clay", 2, 14, 19), ("rock", 60, 38, 19))


def on_slab(files, *bases, materials=CLAY_ON_ROCK, **more):
    return run("hovland3d", slab_shape(files), MATERIALS=files.materials(*materials), LAYER_BASES=list(bases), **more)


def test_a_base_from_boreholes_inside_the_slide(files):
    def base_through(places):
        holes = files.vector("point", [((x, y), {"elevation": slab_ground(x, y) - 7}) for x, y in places])
        return run("groundmodel", POINTS=holes, OUTPUT=files.path(".tif"))["OUTPUT"]

    inside = on_slab(files, base_through([(-20, -8), (-20, 8), (5, -8), (5, 8), (-6, 0)]))
    # The holes span 25 by 16 m of the slab's 40 by 20 m.
    assert re.search(f"{ENDS}, and has no value under 50% of the body", inside.warnings)
    assert place_in(inside.warnings)[0] > 4
    extended = on_slab(files, base_through([(-35, -25), (-35, 25), (35, -25), (35, 25), (-6, 0)]))
    assert extended["FS"] == pytest.approx(slab_fs(2, 14)) and extended.warnings == ""


@pytest.mark.parametrize("name", sweep(taking("LAYER_BASES"), 5))
def test_every_algorithm_says_so(files, name):
    job = layered_job(files, name, files.raster(lambda x, y: hill_ground(x, y) - 8, (-50, -40, 4, 40), 2))
    found = run(name, job)
    assert re.search(f"{ENDS}, and has no value under [0-9]+% of the", found.warnings)
    assert place_in(found.warnings, ENDS)[0] > 4


def test_a_lower_base_that_ends_matters_only_above_the_slip_surface(files):
    materials = (("fill", 5, 30, 19), *CLAY_ON_ROCK)
    lower = files.raster(lambda x, y: np.where(y < 0, slab_ground(x, y) - 9, np.nan), SLAB_BOX, 1)
    for depth, named in ((2, True), (6, False)):
        upper = files.raster(lambda x, y, depth=depth: slab_ground(x, y) - depth, SLAB_BOX, 1)
        assert (ENDS in on_slab(files, upper, lower, materials=materials).warnings) == named


def test_a_base_that_ends_before_the_body_begins_and_one_of_depths(files):
    assert (
        "no value under all of the body"
        in on_slab(files, files.raster(lambda x, y: 280, (-40, 14, 40, 30), 1)).warnings
    )
    assert ENDS in on_slab(files, files.raster(lambda x, y: 7, (-40, -30, 0, 30), 1), LAYER_KIND="depth").warnings


@pytest.mark.parametrize("name", ["hovland3d", "criticalcircle", "infiniteslope"])
def test_a_stratum_that_pinches_out_is_no_alarm(files, name):
    job = layered_job(files, name, lambda x, y: np.where(x < 6, hill_ground(x, y) - 0.2 * (6 - x), np.nan))
    assert "LAYER_BASES" not in run(name, job).warnings


@pytest.mark.parametrize("name", sweep([each for each in taking("FLOOR") if each != "designcheck"], 2))
def test_a_floor_that_ends(files, name):
    floor = files.raster(lambda x, y: hill_ground(x, y) - 6, (-50, -40, 0, 40), 2)
    found = run(name, hill_job(files, name), FLOOR=floor)
    assert re.search("FLOOR .* has no value on [0-9]+% of", found.warnings) and place_in(found.warnings, "FLOOR")[0] > 0


def test_water_that_ends_is_refused_with_its_share(files):
    water = files.raster(lambda x, y: np.where(y < 0, hill_ground(x, y) - 3, np.nan), HILL_BOX, 1)
    with pytest.raises(QgsProcessingException, match="WATER_TABLE covers only part.* 50% .*Look near"):
        run("hovland3d", hill_job(files, "hovland3d"), WATER_TABLE=water)


def test_an_end_is_judged_by_its_own_thickness_and_a_fill_of_zeros_is_an_end(files):
    thick_uphill = files.raster(
        lambda x, y: np.where(x < 0, slab_ground(x, y) - np.clip(-2 * x - 30, 5, 40), np.nan), SLAB_BOX, 1
    )
    assert ENDS in on_slab(files, thick_uphill).warnings
    zero_filled = files.raster(lambda x, y: np.where(x < 0, 9, 0), SLAB_BOX, 1)
    assert ENDS in on_slab(files, zero_filled, LAYER_KIND="depth").warnings
    tapering = files.raster(lambda x, y: np.maximum(-0.3 * x, 0), SLAB_BOX, 4)
    assert ENDS not in on_slab(files, tapering, LAYER_KIND="depth").warnings


def test_a_thin_seam_that_ends(files):
    top = files.raster(lambda x, y: slab_ground(x, y) - 3.9, SLAB_BOX, 1)
    bottom = files.raster(lambda x, y: np.where(x < 0, slab_ground(x, y) - 4.1, np.nan), SLAB_BOX, 1)
    assert ENDS in on_slab(files, top, bottom, materials=(("sand", 5, 30, 19), *CLAY_ON_ROCK)).warnings
