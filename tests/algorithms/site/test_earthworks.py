"""Volumes in closed form, and what the finished site is made of."""

import math

import numpy as np
import pytest
import slope3d
from qgis.core import QgsProcessingException
from slope3d.slope3d_plugin.engine.geometry.fields import Points
from slope3d.slope3d_plugin.engine.site.sampling import sample_soil
from support.qgis_run import EAST, NORTH, run
from support.sites import rectangle
from support.sweeps import exhaustive_only, sweep

BOX, SQUARE = (-60, -60, 60, 60), rectangle(-10, 10, -10, 10)
PLATFORM = 20 * 20 * 3 + 4 * 20 * 3 * 3 / 2 + math.pi * 3**3 / 3  # 1,588 m³
ROCKFILL = {"FILL": "Rockfill", "FILL_COHESION": 0, "FILL_FRICTION": 40, "FILL_UNIT_WEIGHT": 20}


def site_on(files, ground=lambda x, y: 100.0, cell=2, **keys):
    layers = {"MATERIALS": files.materials(("Clay", 8, 22, 19), ("Rock", 60, 38, 23)), "LAYER_KIND": "depth"}
    layers["LAYER_BASES"] = [files.raster(lambda x, y: 2.0, BOX, cell)]
    return run("definesite", layers, keys, DEM=files.raster(ground, BOX, cell), OUTPUT=files.path(".json"))["OUTPUT"]


def build(files, site, *areas, **keys):
    polygons = files.vector("polygon", list(areas)) if areas else None
    return run("earthworks", keys, SITE=site, AREAS=polygons, OUTPUT=files.path(".json"))


def down_from(found, x, y, levels):
    """The ground, the water, and the material at each level."""
    site = slope3d.open_site(found["OUTPUT"])
    soil = sample_soil(site, Points(np.array([EAST + x]), np.array([NORTH + y])))
    names = [site.materials[int(np.ravel(soil.material(soil.stratum_at(np.array([z]))))[0])].name for z in levels]
    return float(soil.ground[0]), None if soil.water is None else float(soil.water[0]), names


@pytest.mark.parametrize(("cell", "turn"), sweep([(1, 0), (10, 0), (2, 0.5), (30, 0.8)], 2))
def test_a_platform_has_its_closed_form_on_any_dem(files, cell, turn):
    square = np.array(SQUARE) @ [[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]]
    found = build(files, site_on(files, cell=cell), (square, {"elevation": 103, "side_slope": 45}), **ROCKFILL)
    assert (found["FILL_VOLUME"], found["CUT_VOLUME"]) == (pytest.approx(PLATFORM, rel=0.002), 0)
    assert down_from(found, 0, 0, [102, 99, 97]) == (pytest.approx(103), None, ["Rockfill", "Clay", "Rock"])


def test_a_benched_cut_exposes_the_strata_and_is_drained(files):
    pit = {"elevation": 94, "side_slope": 45, "bench_height": 3, "bench_width": 2}
    found = build(files, site_on(files, WATER_DEPTH=1), (SQUARE, pit), REPORT=files.path(".html"))
    upper = 3 * (20 * 20 + 4 * 20 * 6.5) + math.pi * (8**3 - 5**3) / 3
    assert found["CUT_VOLUME"] == pytest.approx(PLATFORM + upper, rel=0.002)
    assert down_from(found, 14, 0, [96.9]) == (pytest.approx(97), pytest.approx(97), ["Rock"])
    assert down_from(found, 30, 0, [99]) == (100, 99, ["Clay"]) and "5.0 m below the water table" in found.warnings


def test_a_level_platform_on_a_slope_balances_and_a_buttress_only_fills(files):
    site, area = site_on(files, lambda x, y: 100 - x / 4), {"elevation": 100, "side_slope": 40}
    both, filled = (build(files, site, (SQUARE, area | {"kind": kind}), FILL="clay") for kind in ("", "fill"))
    assert both["CUT_VOLUME"] == pytest.approx(both["FILL_VOLUME"], rel=0.002) and both["CUT_VOLUME"] > 250
    assert (filled["FILL_VOLUME"], filled["CUT_VOLUME"]) == (pytest.approx(both["FILL_VOLUME"], rel=0.002), 0)


@exhaustive_only
def test_dig_and_replace_in_one_run_or_in_two(files):
    site, dig, fill = (
        site_on(files),
        (SQUARE, {"elevation": 97, "side_slope": 45}),
        (SQUARE, {"elevation": 100, "side_slope": 45}),
    )
    wider = (rectangle(-15, 15, -15, 15), fill[1])
    once, twice = (
        build(files, site, dig, wider, **ROCKFILL),
        build(files, build(files, site, dig)["OUTPUT"], wider, **ROCKFILL),
    )
    assert (once["CUT_VOLUME"], once["FILL_VOLUME"], twice["FILL_VOLUME"]) == pytest.approx([PLATFORM] * 3, rel=0.002)
    for found in (once, twice):
        assert down_from(found, 0, 0, [99, 97.5, 96])[2] == ["Rockfill", "Rockfill", "Rock"]


def test_a_design_surface_and_a_sloping_platform(files):
    def cone(x, y):
        return np.where(np.hypot(x, y) < 25, np.maximum(105 - np.hypot(x, y) / 4, 100), np.nan)

    site = site_on(files)
    heap = build(files, site, NEW_GROUND=files.raster(cone, BOX, 0.5), FILL="Rock")
    assert heap["FILL_VOLUME"] == pytest.approx(math.pi * 20**2 * 5 / 3, rel=0.002) and heap.warnings == ""
    ramp = build(files, site, ([(x, y, 102 + x / 5) for x, y in SQUARE], {"side_slope": 90}), FILL="Rock")
    assert ramp["FILL_VOLUME"] == pytest.approx(20 * 20 * 2, rel=0.01)


@exhaustive_only
def test_a_cut_in_a_section_gives_the_fs_of_the_section_that_is_drawn_so(files):
    def section(*ground):
        rows = [{"line": "ground", "station": x, "elevation": z} for x, z in ground]
        rows += [{"line": "Sand", "station": x, "elevation": 16} for x in (0, 70)]
        soils = files.materials(("Sand", 3, 32, 18), ("Clay", 14, 21, 19))
        return run("sectionsite", TABLE=files.table(*rows), MATERIALS=soils, OUTPUT=files.path(".json"))["OUTPUT"]

    road = files.vector(
        "polygon",
        [("POLYGON ((40 -99, 99 -99, 99 99, 40 99, 40 -99))", {"elevation": 10, "side_slope": 45})],
        epsg=None,
    )
    cut = run("earthworks", SITE=section((0, 20), (70, 20)), AREAS=road, OUTPUT=files.path(".json"))
    drawn = run("criticalcircle", SITE=section((0, 20), (30, 20), (40, 10), (70, 10)))
    assert (
        run("criticalcircle", SITE=cut["OUTPUT"])["FS"] == pytest.approx(drawn["FS"], rel=0.005) and cut.warnings == ""
    )
    aside = files.vector(
        "polygon", [("POLYGON ((40 15, 99 15, 99 55, 40 55, 40 15))", {"elevation": 10, "side_slope": 45})], epsg=None
    )
    local = run("earthworks", SITE=section((0, 20), (70, 20)), AREAS=aside, OUTPUT=files.path(".json"))
    found = run("criticalcircle", SITE=local["OUTPUT"])
    assert (
        found["FS"] == pytest.approx(drawn["FS"], rel=0.005) and "The earthworks vary along the site" in found.warnings
    )


def slope(x, y):
    return np.clip(100 - x / 2, 100, 110)


def old_slip(x, y):
    """A plane from behind the crest to the toe."""
    return np.where((x > -30) & (x < 0) & (np.abs(y) < 40), 100 - x / 3, np.nan)


@pytest.mark.parametrize("beyond", sweep(["no data", "old ground", "depths"], 1))
def test_an_old_slip_is_carried_through_a_buttress(files, beyond):
    site = run(
        "definesite",
        DEM=files.raster(slope, BOX, 0.5),
        COHESION=20,
        FRICTION=30,
        UNIT_WEIGHT=20,
        OUTPUT=files.path(".json"),
    )
    berm = rectangle(-8, 6, -70, 70), {"elevation": 102, "side_slope": 45, "kind": "fill"}
    after = build(files, site["OUTPUT"], berm, **ROCKFILL)["OUTPUT"]
    surface = {
        "no data": old_slip,
        "old ground": lambda x, y: np.fmin(old_slip(x, y), slope(x, y)),
        "depths": lambda x, y: np.nan_to_num(slope(x, y) - old_slip(x, y)),
    }[beyond]
    keys = {"SLIP_KIND": "depth" if beyond == "depths" else None, "SLIP_COHESION": 0, "SLIP_FRICTION": 18}
    found = run(
        "stability2d",
        keys,
        SITE=after,
        SLIP_SURFACE=files.raster(surface, BOX, 0.25),
        METHODS=["janbu"],
        SECTION_COUNT=1,
    )

    def two_wedges(rise, friction):
        """Janbu's FS of the old wedge, with 4 m² of fill on it, and of the fill ahead of it."""
        ahead = 14.0 if not rise else 2 / math.tan(rise)
        blocks = [(20 * (50 + 4), math.atan(1 / 3), 18), (20 * ahead, -rise, friction)]
        fs = 1.0
        for _ in range(99):
            held = sum(
                w
                * math.tan(math.radians(phi))
                / math.cos(a) ** 2
                / (1 + math.tan(a) * math.tan(math.radians(phi)) / fs)
                for w, a, phi in blocks
            )
            fs = held / sum(w * math.tan(a) for w, a, _ in blocks)
        return fs

    lowest = min(two_wedges(math.radians(each), 40) for each in (0, 20, 30, 45))  # The old ground is the stronger.
    assert found["FS"] == pytest.approx(lowest, rel=0.02) and "It is carried on through the fill" in found.warnings


@pytest.mark.parametrize(
    ("fields", "keys", "said"),
    [
        ({}, {}, "FILL is missing. Name one of 'Clay', 'Rock'"),
        ({}, {"FILL": "Rokc"}, "Did you mean 'Rock'"),
        ({}, {"FILL_FRICTION": 40}, "FILL_COHESION is missing"),
        ({"side_slope": "1:2"}, {}, "side_slope.*holds '1:2'"),
        ({"bench_height": 2}, {}, "only one of bench_height and bench_width"),
        ({"kind": "cut"}, {}, "The works change nothing"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_works_that_cannot_be_built_are_refused(files, fields, keys, said):
    with pytest.raises(QgsProcessingException, match=said):
        build(files, site_on(files), (SQUARE, {"elevation": 103, "side_slope": 45} | fields), **keys)


@pytest.mark.parametrize(
    ("fields", "said"),
    sweep(
        [
            ({"elevation": 3}, "is a level, not a height"),
            ({"side_slope": 2}, "Give degrees"),
            ({"side_slope": 2}, "do not meet the ground"),
        ],
        1,
    ),
)
def test_works_that_are_unlikely_to_be_meant_are_warned_of(files, fields, said):
    assert (
        said
        in build(files, site_on(files), (SQUARE, {"elevation": 103, "side_slope": 45} | fields), FILL="Clay").warnings
    )


def test_a_cut_in_the_bank_of_a_pond_is_flooded(files):
    site = site_on(files, slope, WATER_TABLE=files.raster(lambda x, y: 106.0, BOX, 2))
    bank, pit = (
        (rectangle(*span, -9, 9), {"elevation": 103, "side_slope": 60, "kind": "cut"})
        for span in ((-25, 0), (-52, -44))
    )
    found = build(files, site, bank, pit)
    assert [down_from(found, x, 0, [])[:2] for x in (-20, -48)] == [
        pytest.approx((103, 106)),
        pytest.approx((103, 103)),
    ]
    assert "below the water table" not in build(files, site, bank).warnings
