"""FS does not move with the slices or the cells, and a search reports by the rule that it screens by."""

import math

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
from support.raster_sections import Section
from support.sites import rectangle
from support.sweeps import sweep

SEAM = (("soil", 25, 30, 19), ("seam", 0, 10, 19), ("soil below", 25, 30, 19))


def test_the_dam_on_any_number_of_slices(files):
    job = Section(files, "vp034").given() | {"METHODS": ["spencer"]}
    found = [run("stability2d", job, SLICES=count)["FS"] for count in (50, 100, 195, 200, 2000)]
    assert found == pytest.approx([2.42] * 5, abs=0.005)


@pytest.mark.parametrize("ends", sweep([(0, 60), (3, 57.3), (7.7, 52), (1.3, 49), (10, 60), (5.2, 55.9)], 2))
def test_the_critical_circle_over_a_strong_stratum_on_sections_of_any_length(files, ends):
    line = files.one("line", [(each, 0) for each in ends])
    found = run("criticalcircle", Section(files, "vp024").searched(), SECTIONS=line)
    assert found["FS"] == pytest.approx(1.436, rel=0.002)


def test_a_circle_that_only_touches_a_weaker_stratum_keeps_its_own_strength(files):
    found = run("stability2d", Section(files, "vp080a").given(), METHODS=["bishop"])
    assert found["FS"] == pytest.approx(2.53, abs=0.005)


@pytest.mark.parametrize("name", ["hovland3d", "hovland2d"])
@pytest.mark.parametrize("weak_above", [False, True])
def test_a_surface_that_follows_a_contact_runs_in_the_weaker_stratum(files, name, weak_above):
    # The two rasters differ by a few millimetres either way, as they do when they are made apart.
    base = files.raster(lambda x, y: slab_ground(x, y) - 4 + 0.003 * np.sin(x), SLAB_BOX, 1)
    materials = files.materials(*[("weak", 2, 14, 19), ("strong", 50, 35, 19)][:: 1 if weak_above else -1])
    found = run(name, slab_shape(files), MATERIALS=materials, LAYER_BASES=[base])
    assert found["FS"] == pytest.approx(slab_fs(2, 14))


def test_a_cylinder_that_touches_a_weaker_stratum_along_a_line_keeps_its_own_strength(files):
    site = {"DEM": files.raster(hill_ground, HILL_BOX, 1), "OUTLINE": files.one("polygon", rectangle(-45, 45, -5, 5))}
    site["SLIP_SURFACE"] = files.raster(lambda x, y: 328 - np.sqrt(np.maximum(1600 - (x - 10) ** 2, 0)), HILL_BOX, 0.25)
    strata = {
        "MATERIALS": files.materials(*SEAM[:2]),
        "LAYER_BASES": [files.raster(lambda x, y: 287.999, HILL_BOX, 10)],
    }
    alone = run("hovland3d", site, MATERIALS=files.materials(SEAM[0]))
    assert run("hovland3d", site, strata)["FS"] == pytest.approx(alone["FS"], rel=1e-6)


@pytest.mark.parametrize("name", sweep(taking("SLIP_SURFACE", "LAYER_BASES", "KH"), 4))
@pytest.mark.parametrize("cell", [1, 0.5])
def test_a_seam_that_is_thinner_than_a_cell_or_a_slice_counts_by_its_share(files, name, cell):
    # The contacts are level, and the slab's base crosses them over 0.9 m of its 40 m.
    top, thickness = 295.3, 0.9 * math.tan(math.radians(20))
    bases = [files.raster(lambda x, y, z=z: z, SLAB_BOX, 10) for z in (top, top - thickness)]
    materials = files.materials(("soil", 5, 30, 19), ("band", 300, 30, 19), ("soil below", 5, 30, 19))
    job = hill_job(files, name) | dict.fromkeys(SOIL) | slab_shape(files) | {"CELL_SIZE": cell}
    banded = run(name, job, MATERIALS=materials, LAYER_BASES=bases)
    even = run(name, job, SOIL, COHESION=5 + 295 * 0.9 / 40)
    assert main_number(banded) == pytest.approx(main_number(even), rel=0.005)


@pytest.mark.parametrize("change", ["zone", "raster", "loads", "water"])
def test_slices_break_at_zones_loads_and_the_water_table(files, change):
    job = hill_job(files, "stability2d") | {"METHODS": ["bishop", "spencer"], "SECTION_COUNT": 1, "CELL_SIZE": 0.25}
    zones = [
        (rectangle(-50, 50, -40, 40), {"cohesion": 5, "friction": 30, "unit_weight": 19}),
        (rectangle(3.1, 3.7, -40, 40), {"cohesion": 400, "friction": 0, "unit_weight": 25}),
    ]
    job |= {
        "zone": lambda: dict.fromkeys(SOIL) | {"MATERIALS": files.vector("polygon", zones)},
        "raster": lambda: {
            "COHESION": None,
            "COHESION_RASTER": files.raster(lambda x, y: np.where(np.abs(x - 3.25) < 0.3, 400, 5), HILL_BOX, 0.5),
        },
        "loads": lambda: {
            "LOADS": [
                files.one("polygon", rectangle(-20.3, -19.4, -30, 30), magnitude=600),
                files.one("line", [(-14.2, -30), (-14.2, 30)], magnitude=900),
            ]
        },
        "water": lambda: {"WATER_TABLE": files.raster(lambda x, y: 297, HILL_BOX, 10)},
    }[change]()
    found = [run("stability2d", job, SLICES=count) for count in (50, 57, 2000)]
    for key in ("FS_BISHOP", "FS_SPENCER"):
        assert [each[key] for each in found] == pytest.approx([found[-1][key]] * 3, rel=0.002)


@pytest.mark.parametrize("strong", ["dipping stratum", "zone"])
def test_no_circle_hides_in_what_the_screen_cannot_see(files, strong):
    rock, clay = {"cohesion": 400, "friction": 0, "unit_weight": 19}, {"cohesion": 45, "friction": 0, "unit_weight": 19}
    level = files.raster(lambda x, y: 287 - 0.11 * x, HILL_BOX, 5)
    if strong == "zone":
        zones = [(rectangle(-50, 50, -40, 40), clay), (rectangle(21.3, 50, -40, 40), rock)]
        site, ends = {"MATERIALS": files.vector("polygon", zones)}, 21.3
        limited = {"SECTIONS": files.one("line", [(-48, 0), (ends, 0)])}
    else:
        site, limited = {"MATERIALS": files.table(clay, rock), "LAYER_BASES": [level]}, {"FLOOR": level}
    job = hill_job(files, "criticalcircle") | dict.fromkeys(SOIL)
    # Rock this strong is as good as a wall.
    walled = run("criticalcircle", job, limited, MATERIALS=files.table(clay))["FS"]
    for start in (-48, -45.7, -43.1):
        found = run("criticalcircle", job, site, SECTIONS=files.one("line", [(start, 0), (48, 0)]))
        assert found["FS"] == pytest.approx(walled, rel=0.004)


def test_a_map_does_not_gain_from_where_its_points_fall_in_a_seam(files):
    bases = [lambda x, y, z=z: z - 0.15 * x for z in (294.0, 293.7)]
    job = layered_job(files, "stabilitymap", *bases, materials=SEAM)
    best = run("stabilitymap", job, OUTPUT_BODIES="TEMPORARY_OUTPUT").rows("OUTPUT_BODIES")[-1]
    centre = {
        "CENTER": f"{best['center_x']},{best['center_y']}",
        "CENTER_Z": best["center_z"],
        "RADIUS": best["radius"],
    }
    slip = run("ellipsoidsurface", centre, DEM=job["DEM"])["OUTPUT"]
    site = {key: job[key] for key in ("DEM", "MATERIALS", "LAYER_BASES")}
    assert best["fs"] == pytest.approx(run("stability3d", site, SLIP_SURFACE=slip, METHODS=["bishop"])["FS"], rel=0.01)


@pytest.mark.parametrize("cell", [2, 2.5, 4])
def test_a_slip_on_rockhead_stays_in_the_soil_when_their_grids_differ(files, cell):
    def rockhead(x, y):
        return slab_ground(x, y) - 5 + 1.5 * np.sin(x / 9) + 1.5 * np.cos(y / 8)

    shape = slab_shape(files) | {"SLIP_SURFACE": files.raster(rockhead, SLAB_BOX, 1), "METHODS": ["janbu"]}
    layered = run(
        "stability3d",
        shape,
        MATERIALS=files.materials(("soil", 5, 30, 19), ("rock", 80, 38, 23)),
        LAYER_BASES=[files.raster(rockhead, SLAB_BOX, cell)],
    )
    soil_alone = run("stability3d", shape, SOIL)
    assert [layered["FS"], layered["FS_2D"]] == pytest.approx([soil_alone["FS"], soil_alone["FS_2D"]], rel=0.005)


def test_a_small_cut_on_a_section_of_any_length(files):
    dem = files.raster(lambda x, y: 700 + 3 * np.clip(0.5 - x / 2, 0, 1) - 0.1 * x + 0 * y, (-1500, -4, 1500, 4), 0.5)
    lines = [files.one("line", [(-reach, 0), (reach + 37, 0)]) for reach in (30, 500, 1400)]
    short, *longer = (run("criticalcircle", SOIL, DEM=dem, SECTIONS=line) for line in lines)
    assert [each["FS"] for each in longer] == pytest.approx([short["FS"]] * 2, rel=0.005)
    assert not any("skin" in each.warnings or "too long" in each.warnings for each in longer)


def test_a_depth_below_a_rough_dem_is_named_and_a_smooth_surface_is_not(files):
    def rough(x, y):
        return slab_ground(x, y) + np.random.default_rng(1).normal(0, 0.3, np.broadcast(x, y).shape)

    job = slab_shape(files) | SOIL | {"DEM": files.raster(rough, SLAB_BOX, 1)}
    as_depth = {"SLIP_SURFACE": files.raster(lambda x, y: 4, SLAB_BOX, 1), "SLIP_KIND": "depth"}
    assert "copies the ground's roughness" in run("hovland3d", job, as_depth).warnings
    assert "roughness" not in run("hovland3d", job).warnings
