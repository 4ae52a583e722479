"""A hut, a mast or a pit does not set the size of a whole slide."""

import math

import numpy as np
import pytest
from support.faults import HILL_BOX, SOIL, hill_ground, place_in
from support.qgis_run import run

BOX = (-120, -100, 120, 100)
ELLIPSE = [(100 * math.cos(turn), 80 * math.sin(turn)) for turn in np.linspace(0, 2 * math.pi, 120, endpoint=False)]


def dem_with(files, x, y, width, height):
    def ground(east, north):
        return 300 - 0.3 * east + height * (np.maximum(np.abs(east - x), np.abs(north - y)) < width / 2)

    return files.raster(ground, BOX, 2)


@pytest.mark.parametrize(
    ("x", "y", "width", "height"), [(0, 0, 4, 6), (61, 41, 2, 25), (-30, 10, 12, 4), (10, 10, 4, -3)]
)
def test_a_bowl_keeps_its_volume(files, x, y, width, height):
    bowl = {"OUTLINE": files.one("polygon", ELLIPSE), "MAX_DEPTH": 8, "CELL_SIZE": 1}
    found = run("outlinesurface", bowl, DEM=dem_with(files, x, y, width, height))
    # A paraboloid, and whatever stands on it.
    assert found["VOLUME"] == pytest.approx(math.pi * 100 * 80 * 8 / 2 + width**2 * height, rel=0.005)
    assert ("narrow rise" in found.warnings) == (height > 0)
    if height > 0:
        assert place_in(found.warnings) == pytest.approx((x, y), abs=2)


@pytest.mark.parametrize("drawn", [False, True])
def test_a_profile_keeps_its_volume(files, drawn):
    x = np.linspace(-100, 100, 41)
    line = np.column_stack([x, 0 * x, 300 - 0.3 * x - 8 * (1 - (x / 100) ** 2)])
    shape = {"PROFILE": files.one("line", line[:, : 2 + drawn]), "MAX_DEPTH": None if drawn else 8, "WIDTH": 160}
    found = run("profilesurface", shape, DEM=dem_with(files, 0, 0, 4, 6), CELL_SIZE=1)
    assert found["VOLUME"] == pytest.approx(math.pi * 100 * 80 * 8 / 2, rel=0.01) and "narrow rise" in found.warnings


def test_a_spike_that_sets_the_critical_circle_is_named(files):
    spiked = files.raster(lambda x, y: hill_ground(x, y) + 6 * (np.hypot(x - 0.5, y - 0.5) < 0.1), HILL_BOX, 1)
    found = run("criticalcircle", SOIL, DEM=spiked, SECTIONS=files.one("line", [(-48, 0.5), (48, 0.5)]))
    assert "cells of the DEM, so one wrong cell may have set it" in found.warnings


@pytest.mark.parametrize("pit", [0, 2])
def test_a_profile_that_ends_in_a_pit_is_named_and_one_on_a_crest_is_not(files, pit):
    def ground(x, y):
        return 300 - np.clip(x + 20, 0, 40) / 2 - pit * (np.hypot(x + 20, y) < 1)

    profile = {"PROFILE": files.one("line", [(-20, 0), (20, 0)]), "MAX_DEPTH": 5, "WIDTH": 30, "CELL_SIZE": 1}
    found = run("profilesurface", profile, DEM=files.raster(ground, HILL_BOX, 0.5))
    assert ("ends in a small pit" in found.warnings) == bool(pit)
