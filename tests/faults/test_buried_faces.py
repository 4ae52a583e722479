"""A face of the body that is buried, and resists nothing, is named."""

import re

import numpy as np
import pytest
from support.faults import (
    HILL_BOX,
    HILL_OUTLINE,
    SLAB_BOX,
    SOIL,
    hill_ground,
    hill_job,
    hill_slip,
    place_in,
    slab_ground,
    slab_shape,
    taking,
)
from support.qgis_run import run
from support.sites import rectangle
from support.sweeps import sweep

BURIED = "buried vertical face"


def old_slip(x, y):
    return np.where(hill_slip(x, y) < hill_ground(x, y), hill_slip(x, y), np.nan)


def buttressed(x, y):
    return np.maximum(hill_ground(x, y), np.minimum(300, 300 - (x - 24) / 1.5))


@pytest.mark.parametrize("name", sweep(taking("SLIP_SURFACE", "MATERIALS"), 4))
@pytest.mark.parametrize("outlined", [False, True])
def test_an_old_slip_surface_under_a_new_buttress(files, name, outlined):
    layers = {"DEM": files.raster(buttressed, HILL_BOX, 1), "SLIP_SURFACE": files.raster(old_slip, HILL_BOX, 1)}
    found = run(name, hill_job(files, name), layers, OUTLINE=files.one("polygon", HILL_OUTLINE) if outlined else None)
    height = re.search(f"toe ends in a {BURIED} up to ([0-9.]+) m high", found.warnings)[1]
    assert float(height) == pytest.approx(300 - hill_ground(22, 0), abs=0.4)
    assert place_in(found.warnings, BURIED)[0] > 18


@pytest.mark.parametrize(("box", "face"), [((-10, -40, 50, 40), "head"), ((-50, -40, 50, 6), "side")])
def test_a_slip_raster_that_was_clipped(files, box, face):
    found = run("hovland3d", hill_job(files, "hovland3d"), SLIP_SURFACE=files.raster(hill_slip, box, 1))
    assert f"{face} ends in a {BURIED}" in found.warnings and found.warnings.count(BURIED) == 1


def test_an_outline_may_cut_a_crack_and_sides_but_not_the_toe(files):
    job = hill_job(files, "hovland3d")
    assert run("hovland3d", job, OUTLINE=files.one("polygon", rectangle(-15, 23, -8, 8))).warnings == ""
    assert "toe ends in" in run("hovland3d", job, OUTLINE=files.one("polygon", rectangle(-30, 10, -20, 20))).warnings


def test_a_slab_is_meant_until_its_toe_is_filled_over(files):
    assert run("hovland3d", slab_shape(files), SOIL).warnings == ""
    filled = files.raster(lambda x, y: np.maximum(slab_ground(x, y), slab_ground(8, y)), SLAB_BOX, 1)
    assert "toe ends in" in run("hovland3d", slab_shape(files), SOIL, DEM=filled).warnings


def test_a_bowl_under_an_even_fill(files):
    filled = files.raster(lambda x, y: hill_ground(x, y) + 4, HILL_BOX, 1)
    assert BURIED in run("hovland3d", SOIL, DEM=filled, SLIP_SURFACE=files.raster(old_slip, HILL_BOX, 1)).warnings


def test_a_step_inside_a_slab_does_not_bury_its_toe(files):
    with_hut = files.raster(lambda x, y: slab_ground(x, y) + 3 * ((abs(x) < 4) & (abs(y) < 4)), SLAB_BOX, 0.5)
    as_depth = {"SLIP_SURFACE": files.raster(lambda x, y: 4, SLAB_BOX, 1), "SLIP_KIND": "depth"}
    assert BURIED not in run("hovland3d", slab_shape(files), SOIL, as_depth, DEM=with_hut).warnings
