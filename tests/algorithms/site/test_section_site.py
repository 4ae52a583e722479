"""Sections as they are typed and drawn."""

import math
import sys
from pathlib import Path

import numpy as np
import pytest
import slope3d
from qgis.core import QgsProcessingException
from slope3d.slope3d_plugin.engine.geometry.fields import Points
from slope3d.slope3d_plugin.engine.site.sampling import sample_soil
from support import data, raster_sections
from support.qgis_run import EAST, NORTH, run
from support.sweeps import sweep

FOOT = 0.3048
# Fredlund and Krahn's slope, in feet and pounds, with the circle for which they give 2.080 by Bishop.
GROUND = [(0, 60), (60, 60), (140, 20), (180, 20)]
SOIL = {"name": "Clay", "cohesion (psf)": 600, "friction": 20, "unit_weight (pcf)": 120}
CIRCLE = f"{120 * FOOT}; {90 * FOOT}; {80 * FOOT}"


def typed(files, *lines, unit=""):
    return files.table(
        *({"line": name, f"station{unit}": x, f"elevation{unit}": z} for name, points in lines for x, z in points)
    )


def soils(files, *names):
    return files.materials(*((name, 5 + number, 25, 19) for number, name in enumerate(names)))


def site_of(files, *parameters, **keys):
    return run("sectionsite", *parameters, OUTPUT=files.path(".json"), **keys)


def materials_at(found, *points):
    site, (x, z) = slope3d.open_site(found["OUTPUT"]), np.array(points, dtype=float).T
    soil = sample_soil(site, Points(x, 0 * x))
    return [site.materials[each].name for each in np.broadcast_to(soil.material(soil.stratum_at(z)), x.shape)]


def wkt(kind, points):
    points = np.array(points, dtype=float).tolist()
    text = ",".join(f"{x!r} {z!r}" for x, z in points + points[: kind == "polygon"])
    return {"line": "LINESTRING ({})", "polygon": "POLYGON (({}))"}[kind].format(text)


def layer(files, kind, *features):
    return files.vector(kind, [(wkt(kind, points), {"name": name}) for name, points in features], epsg=None)


def dxf(files, *entities, header=""):
    """Each entity is a layer's name and a list of points; or a text and one point."""
    codes = [(0, "SECTION"), (2, "HEADER"), *header, (0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")]
    for name, points in entities:
        if np.ndim(points) == 1:
            codes += [(0, "TEXT"), (8, "NOTES"), (10, points[0]), (20, points[1]), (40, 1), (1, name)]
        else:
            closed = points[0] == points[-1]
            codes += [(0, "LWPOLYLINE"), (8, name), (90, len(points) - closed), (70, int(closed))]
            codes += [code for x, z in points[: len(points) - closed] for code in ((10, x), (20, z))]
    path = Path(files.path(".dxf"))
    path.write_text("".join(f"{code}\n{value}\n" for code, value in (*codes, (0, "ENDSEC"), (0, "EOF"))))
    return str(path)


@pytest.mark.parametrize("way", sweep(["headers", "key", "backward", "dxf", "upright", "stretched"], 2))
def test_fredlund_and_krahns_slope_in_feet(files, way):
    upright = "LINESTRING Z (" + ",".join(f"{0.6 * x} {0.8 * x} {z}" for x, z in GROUND) + ")"
    given = {
        "headers": lambda: {"TABLE": typed(files, ("Ground", GROUND), unit=" (ft)")},
        "key": lambda: {"TABLE": typed(files, ("ground level", GROUND)), "Z_UNIT": "feet"},
        "backward": lambda: {"TABLE": typed(files, ("ground", GROUND[::-1]), unit="_ft")},
        "dxf": lambda: {"DRAWING": dxf(files, ("GROUND", GROUND), header=[(9, "$INSUNITS"), (70, 2)])},
        "upright": lambda: {
            "DRAWING": files.vector("line", [(upright, {"line": "ground"})], epsg=None),
            "Z_UNIT": "feet",
        },
        "stretched": lambda: {
            "DRAWING": layer(files, "line", ("ground", [(x * 304.8, z * 609.6) for x, z in GROUND])),
            "SCALE": 0.001,
            "EXAGGERATION": 2,
        },
    }[way]()
    site = site_of(files, given, MATERIALS=files.table(SOIL), SLIP_CIRCLE=CIRCLE)["OUTPUT"]
    found = run("stability2d", SITE=site, METHODS=["bishop"])
    assert found["FS"] == pytest.approx(2.080, rel=0.005) == found["FS_3D"] and "SITE" not in found.warnings


@pytest.mark.parametrize("azimuth", sweep([37, 180, 251], 1))
def test_along_an_alignment_the_section_and_a_sphere_keep_their_fs(files, azimuth):
    east, north = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
    line = files.one("line", [(60 * north, -60 * east), (-60 * north, 60 * east)])
    keys = {"TABLE": typed(files, ("ground", GROUND), unit=" (ft)"), "MATERIALS": files.table(SOIL)}
    site = site_of(files, keys, ALIGNMENT=line, SLIP_CIRCLE=CIRCLE)["OUTPUT"]
    flat = run("stability2d", SITE=site, METHODS=["bishop"])
    assert flat["FS"] == pytest.approx(2.080, rel=0.005) and flat["AZIMUTH"] == pytest.approx(azimuth, abs=0.1)
    centre = f"{EAST + 120 * FOOT * east},{NORTH + 120 * FOOT * north}"
    sphere = run("ellipsoidsurface", SITE=site, CENTER=centre, CENTER_Z=90 * FOOT, RADIUS=80 * FOOT)["OUTPUT"]
    # The reference solver's value for the sphere, as on the verification page.
    assert run("stability3d", SITE=site, SLIP_SURFACE=sphere, METHODS=["spencer"])["FS"] == pytest.approx(
        2.2621, rel=0.005
    )


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_vertical_cut_in_clay_has_taylors_number(files, mirrored):
    ground = [(-x if mirrored else x, z) for x, z in [(0, 5), (15, 5), (15, 0), (25, 0)]]
    site = site_of(files, TABLE=typed(files, ("ground", ground)), MATERIALS=files.materials(("clay", 30, 0, 20)))
    assert run("criticalcircle", SITE=site["OUTPUT"])["FS"] == pytest.approx(3.83 * 30 / (20 * 5), rel=0.005)


def test_a_slide_comes_out_on_a_face_above_a_strong_stratum(files):
    table = typed(files, ("ground", [(0, 12), (15, 12), (15, 0), (25, 0)]), ("clay", [(0, 7), (25, 7)]))
    site = site_of(files, TABLE=table, MATERIALS=files.materials(("clay", 30, 0, 20), ("rock", 500, 40, 24)))
    assert run("criticalcircle", SITE=site["OUTPUT"])["FS"] == pytest.approx(3.83 * 30 / (20 * 5), rel=0.005)


def test_loads_on_a_planar_wedge(files):
    rows = [
        {"line": name, "station": x, "elevation": z}
        for name, points in (("ground", [(0, 10), (20, 10), (20, 0), (30, 0)]), ("slip", [(10, 10), (20, 0)]))
        for x, z in points
    ]
    rows += [{"line": "surcharge", "station": x, "magnitude": 12} for x in (5, 16)]
    rows += [{"line": "line load", "station": 18, "magnitude": 40}]
    site = site_of(files, TABLE=files.table(*rows), MATERIALS=files.materials(("clay", 20, 25, 20)))["OUTPUT"]
    weight = 20 * 50 + 12 * 6 + 40
    expected = 2 * 20 * 10 / weight + math.tan(math.radians(25))
    assert run("stability2d", SITE=site, METHODS=["janbu"])["FS"] == pytest.approx(expected, rel=0.002)


DAM = [(0, 0), (20, 0), (50, 15), (56, 15), (86, 0), (110, 0)]
CORE = [(51, 15), (55, 15), (58, 0), (55, -4), (51, -4), (48, 0), (51, 15)]
LENS = [(70, -3), (80, -2), (90, -3), (80, -4), (70, -3)]
PROBES = {
    "Shell": [(35, 3), (70, 3)],
    "Core": [(53, 14), (53, -3)],
    "Sand": [(80, -3)],
    "Clay": [(5, -1), (80, -1), (80, -5)],
    "Rock": [(53, -9)],
}


def dam_as(files, way):
    lines = [
        ("ground", DAM),
        ("Shell", [(20, 0), (86, 0)]),
        ("Core", CORE),
        ("Sand", LENS),
        ("Clay", [(0, -8), (110, -8)]),
    ]
    careless = [
        ("GROUND", DAM[:3][::-1]),
        ("GROUND", [(50.05, 15.02), *DAM[3:]]),
        ("Base of shell", [(86.2, 0), (58.1, 0)]),
        ("Base of shell", [(20.15, 0), (48.15, 0)]),
        ("CORE", CORE),
        ("sand", [*LENS[:-1], (70.05, -3.02)]),
        ("CLAY_BASE", [(109.9, -8), (-3, -8)]),
    ]
    labelled = [("ground", DAM), *(("boundary", points) for _, points in lines[1:])]
    labelled += [(name, point) for name, points in PROBES.items() for point in points]
    regions = [
        ("Shell", DAM[1:-1]),
        ("Core", CORE[:-1]),
        ("Sand", LENS[:-1]),
        ("Clay", [(0, -0.04), (110, -0.04), (110, -8), (0, -8)]),
    ]
    rock = ("Rock", [(0, -8.03), (109.9, -8), (110, -20), (0, -20)])
    return {
        "table": lambda: {"TABLE": typed(files, *lines)},
        "careless dxf": lambda: {"DRAWING": dxf(files, *careless, ("Not to scale", (3, 9)))},
        "labelled dxf": lambda: {"DRAWING": dxf(files, *labelled)},
        "exploded": lambda: {
            "DRAWING": dxf(
                files,
                *(
                    (name, [start, end])
                    for name, ring in [*regions, rock]
                    for start, end in zip(ring, [*ring[1:], ring[0]])
                ),
            )
        },
        "polygons": lambda: {"DRAWING": layer(files, "polygon", *regions, rock)},
    }[way]()


@pytest.mark.parametrize("way", sweep(["table", "careless dxf", "labelled dxf", "exploded", "polygons"], 2))
def test_a_dam_with_a_core_a_trench_and_a_lens(files, way):
    found = site_of(files, dam_as(files, way), MATERIALS=soils(files, *PROBES), REPORT=files.path(".html"))
    points = [point for each in PROBES.values() for point in each]
    assert materials_at(found, *points) == [name for name, each in PROBES.items() for _ in each]
    assert "ends within" not in found.warnings and "not used" not in found.warnings and "<img" in found.text()


SLOPE = ("ground", [(0, 20), (20, 20), (40, 10), (60, 10)])


def test_strata_that_pinch_out_cross_or_stop_short(files):
    lines = [SLOPE, ("A", [(0, 17), (20, 12)]), ("B", [(0, 12), (60, 12)]), ("C", [(0, 5), (30, 5)])]
    found = site_of(files, TABLE=typed(files, *lines), MATERIALS=soils(files, "A", "B", "C", "D", "Spare"))
    assert materials_at(found, (5, 18), (30, 13), (5, 14), (50, 6), (50, 4)) == ["A", "A", "B", "C", "D"]
    assert "'C' ends within the ground, at station 30.00 m" in found.warnings and "'Spare'" in found.warnings


def test_two_lenses_may_follow_each_other(files):
    lenses = [("Sand", [(x, 6), (x + 5, 7), (x + 10, 6), (x + 5, 5), (x, 6)]) for x in (5, 30)]
    found = site_of(files, TABLE=typed(files, SLOPE, *lenses), MATERIALS=soils(files, "Clay", "Sand"))
    assert materials_at(found, (10, 6), (22, 6), (35, 6), (10, 12)) == ["Sand", "Clay", "Sand", "Clay"]


def test_a_caption_beside_its_stratum_changes_nothing(files):
    drawing = dxf(files, SLOPE, ("Cap", [(0, 19), (22, 19)]), ("Clay", [(0, 5), (60, 5)]), ("Cap", (8, 18)))
    found = site_of(files, DRAWING=drawing, MATERIALS=soils(files, "Cap", "Clay", "Rock"))
    assert (
        materials_at(found, (8, 19.5), (8, 18)) == ["Cap", "Clay"] and "The label 'Cap' at station 8" in found.warnings
    )


def test_the_lowest_line_is_the_floor_if_nothing_lies_below(files):
    table, soft = typed(files, SLOPE, ("Clay", [(0, 8), (60, 8)])), files.materials(("Clay", 30, 0, 19))
    found = run("criticalcircle", SITE=site_of(files, TABLE=table, MATERIALS=soft)["OUTPUT"])
    assert found["CENTER_Z"] - found["RADIUS"] == pytest.approx(8, abs=0.02)


def test_a_water_line_that_ends_on_the_face_makes_no_lake(files):
    found = site_of(files, TABLE=typed(files, SLOPE, ("GWT", [(0, 17), (32, 14)])), MATERIALS=soils(files, "A"))
    assert slope3d.open_site(found["OUTPUT"]).water_table(np.array([36.0, 50.0]), np.zeros(2)) == pytest.approx(
        [12, 10]
    )
    assert "The water line ends at station 32.00 m" in found.warnings


def test_materials_beside_the_site_are_found_by_name(files):
    table = typed(files, SLOPE, ("Sand", [(0, 14), (60, 14)]))
    rows = [("Sand", 2, 33, 18), ("Clay", 12, 22, 19)]
    right, other = (
        site_of(files, TABLE=table, MATERIALS=each)["OUTPUT"]
        for each in (files.materials(*rows), soils(files, "Sand", "Clay"))
    )
    assert (
        run("criticalcircle", SITE=other, MATERIALS=files.materials(*rows[::-1]))["FS"]
        == run("criticalcircle", SITE=right)["FS"]
    )


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ([SLOPE, ("Caly", [(0, 5), (60, 5)])], "row 5, is 'Caly', which is none of the materials.*Did you mean 'Clay'"),
        ([("ground", [(0, 20), (30, 20), (25, 10), (60, 10)])], "turns back, or is drawn twice, at station 25.00"),
        ([("Clay", [(0, 5), (60, 5)])], "has no ground"),
        ([SLOPE, ("Clay", [(5, 6), (10, 7), (15, 6), (10, 5)])], "If it is a lens, close it"),
        ([SLOPE, ("water", [(0, 5)])], "'water' of TABLE has only one point"),
        ([SLOPE, ("water", [(0, 5), (60, -9999)])], "marks a missing value"),
        ([SLOPE, ("Clay", [(0, 15), (30, 15)])], "No material is given for the ground below station"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_section_that_cannot_be_understood_is_refused(files, lines, said):
    with pytest.raises(QgsProcessingException, match=said):
        site_of(files, TABLE=typed(files, *lines), MATERIALS=soils(files, "Clay"))


def test_an_alignment_that_is_too_tight_is_refused(files):
    line = files.one("line", [(20 * math.sin(turn), 20 * math.cos(turn)) for turn in np.linspace(0, 3, 30)])
    with pytest.raises(QgsProcessingException, match="ALIGNMENT bends too tightly"):
        site_of(files, TABLE=typed(files, SLOPE), MATERIALS=soils(files, "Clay"), ALIGNMENT=line)


@pytest.mark.parametrize("name", sweep(raster_sections.cases(), 3))
def test_the_zones_of_a_published_section_survive_a_careless_hand(files, name):
    data(raster_sections.FILE, "")
    case, random = raster_sections.cases()[name], np.random.default_rng(1)
    x = np.array(case["ground"])[:, 0]
    shake = 2e-4 * np.ptp(x)
    zones = [
        (f"M{each['material']}", each["polygon"] + random.uniform(-shake, shake, np.shape(each["polygon"])))
        for each in case["zones"]
    ]
    names = sorted({name for name, _ in zones})
    found = site_of(files, DRAWING=[layer(files, "polygon", *zones)], MATERIALS=soils(files, *names))
    parts = [
        (at, *piece)
        for at in random.uniform(x.min() + 9 * shake, x.max() - 9 * shake, 200)
        for piece in raster_sections.pieces(case["zones"], at)
    ]
    thick = [(at, (top + bottom) / 2, material) for at, top, bottom, material in parts if top - bottom > 8 * shake]
    ours = materials_at(found, *(each[:2] for each in thick))
    assert np.mean([name == f"M{each[2]}" for name, each in zip(ours, thick)]) > 0.99


def test_a_section_is_passed_on_whole_but_for_what_is_replaced(files):
    table = typed(files, SLOPE, ("Sand", [(0, 14), (60, 14)]), ("water", [(0, 12), (60, 9)]))
    first = site_of(files, TABLE=table, MATERIALS=soils(files, "Sand", "Clay"), SLIP_CIRCLE="36; 32; 24")["OUTPUT"]
    changes = {"MATERIALS": files.materials(("Clay", 20, 18, 19)), "RU": 0.2}
    second = run("definesite", changes, SITE=first, OUTPUT=files.path(".json"))
    assert "no row named 'Sand'" in second.warnings
    assert run("stability2d", SITE=second["OUTPUT"])["FS"] == run("stability2d", changes, SITE=first)["FS"]


def test_without_shapely_a_site_still_opens_and_the_tool_says_what_to_install(files, monkeypatch):
    keys = {"TABLE": typed(files, SLOPE), "MATERIALS": soils(files, "Clay")}
    site = site_of(files, keys)["OUTPUT"]
    for name in [name for name in sys.modules if name.startswith("shapely")]:
        monkeypatch.setitem(sys.modules, name, None)
    assert run("criticalcircle", SITE=site)["FS"] > 0
    with pytest.raises(QgsProcessingException, match="pip install shapely"):
        site_of(files, keys)


def test_a_gap_is_closed_only_within_the_tolerance(files):
    keys = {"TABLE": typed(files, SLOPE, ("Sand", [(0, 5), (59, 5)])), "MATERIALS": soils(files, "Sand", "Clay")}
    assert ["ends within" in site_of(files, keys, TOLERANCE=each).warnings for each in (None, 1.5)] == [True, False]


def test_a_column_of_levels_beside_the_lines_is_warned_of(files):
    table = files.table(*({"line": "ground", "x": x, "z": z, "water": z - 2} for x, z in SLOPE[1]))
    assert "not used, and have no effect: 'water'" in site_of(files, TABLE=table, MATERIALS=soils(files, "A")).warnings
