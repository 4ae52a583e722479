"""Strata from logs, beside the strata that the logs were taken from."""

import re
from pathlib import Path

import numpy as np
import pytest
import slope3d
from qgis.core import QgsProcessingException
from support.qgis_run import EAST, NORTH, run, transformed
from support.sweeps import exhaustive_only, sweep

BOX = (-120, -100, 120, 100)
SOILS = (("Colluvium", 4, 30, 18), ("Clay", 10, 19, 19), ("Rock", 70, 38, 23))
FIVE = [(-30, 3), (-8, -20), (0, 2), (-5, 22), (26, -4)]


def ground(x, y):
    return 200 - 28 * np.tanh(x / 60) + 4 * np.cos(y / 35)


def slip(x, y):
    return ground(x, y) - 11 * (1 - (x / 45) ** 2 - (y / 35) ** 2)


def geology(seed):
    """A cover that follows the ground, on a bed that dips or does too; and water. Each of them undulates."""
    random = np.random.default_rng(seed)
    cover, bed, water, dip, across = random.uniform([2, 6, 3, 0.25, -0.06], [4.5, 10, 6, 0.45, 0.06])
    phases = random.uniform(0, 6, 3)

    def wave(number, x, y):
        return 0.6 * np.sin(x / 40 + y / 55 + phases[number])

    def lower(x, y):
        return (204 - dip * x + across * y if seed % 2 else ground(x, y)) - bed + wave(1, x, y)

    return (
        (lambda x, y: ground(x, y) - cover + wave(0, x, y)),
        lower,
        (lambda x, y: ground(x, y) - water + wave(2, x, y)),
    )


def logs(places, *bases, water=None, end=25):
    rows = []
    for number, (x, y) in enumerate(places):
        depths = np.maximum.accumulate([0, *(round(ground(x, y) - base(x, y), 2) for base in bases), end])
        wet = water and round(ground(x, y) - water(x, y), 2)
        rows += [
            {
                "hole": f"B{number}",
                "x": EAST + x,
                "y": NORTH + y,
                "base_depth": min(base, end),
                "material": soil[0],
                "water_depth": wet,
            }
            for soil, top, base in zip((*SOILS[: len(bases)], SOILS[-1]), depths, depths[1:])
            if top < min(base, end)
        ]
    return rows


@pytest.fixture
def given(files):
    return {"DEM": files.raster(ground, BOX, 2), "MATERIALS": files.materials(*SOILS), "OUTPUT": files.path(".json")}


def levels(found, x, y):
    site, (x, y) = slope3d.open_site(found["OUTPUT"]), np.broadcast_arrays(np.add(x, EAST), np.add(y, NORTH))
    return np.array([each(x, y) for each in (*site.layer_bases, site.water_table) if each])


@pytest.mark.parametrize("seed", sweep(range(12), 2))
def test_five_holes_in_a_slide_give_the_fs_of_the_true_ground(files, given, seed):
    cover, bed, water = geology(seed)
    found = run("boreholesite", given, BOREHOLES=files.table(*logs(FIVE, cover, bed, water=water)))
    body = {"SLIP_SURFACE": files.raster(slip, BOX, 1), "METHODS": ["spencer"]}
    rasters = [files.raster(each, BOX, 2) for each in (cover, bed, water)]
    true = run("stability3d", given, body, LAYER_BASES=rasters[:2], WATER_TABLE=rasters[2], OUTPUT="TEMPORARY_OUTPUT")
    ours = run("stability3d", body, SITE=found["OUTPUT"])
    assert ours["FS"] == pytest.approx(true["FS"], rel=0.05) and "is extrapolated under" in ours.warnings


def test_a_dipping_bed_carries_on_and_comes_out_of_the_ground(files, given):
    def bed(x, y):
        return 196 - 0.1 * x + 0.05 * y

    found = run("boreholesite", given, BOREHOLES=files.table(*logs([*FIVE, (60, 30)], bed, end=40)))
    x, y = np.meshgrid(np.arange(-119, 120, 14), np.arange(-99, 100, 18))
    assert levels(found, x, y)[0] == pytest.approx(np.minimum(bed(x, y), ground(x, y)), abs=0.05)


def test_a_short_hole_is_only_a_bound(files, given):
    rows = logs([(-60, -50), (-60, 50), (60, -50), (60, 50)], lambda x, y: ground(x, y) - 6)
    short = [
        {"hole": name, "x": EAST + x, "y": NORTH + 1, "base_depth": end, "material": "Colluvium"}
        for name, x, end in (("S", -41, 2), ("T", 41, 9))
    ]
    found = run("boreholesite", given, BOREHOLES=files.table(*rows, *short), TREND="ground")
    x = np.array([-41, 41])
    depths = ground(x, 1) - levels(found, x, 1)[0]
    assert 6 <= depths[0] < 7 and depths[1] == pytest.approx(9, abs=0.01)


def test_a_stratum_pinches_out_and_stays_out(files, given):
    def cover(x, y):
        return ground(x, y) - 3

    def clay(x, y):
        return cover(x, y) - np.maximum(-x / 10, 0)

    places = [(x, y) for x in (-81, -41, 21, 81) for y in (-61, 1, 61)]
    found = run("boreholesite", given, BOREHOLES=files.table(*logs(places, cover, clay)))
    x, y = np.meshgrid(np.arange(-119, 120, 2), np.arange(-99, 100, 2))
    upper, lower = levels(found, x, y)
    assert (upper <= ground(x, y) + 1e-9).all() and (lower <= upper + 1e-9).all()
    assert np.abs(upper - lower)[(x > 25) & (np.abs(y) < 62)].max() < 1e-6
    assert (upper - lower)[(x == -41) & (y == 1)] == pytest.approx(4.1, abs=0.01)


def test_a_lens_is_kept_where_it_was_met(files, given):
    rows = [
        {"hole": "L", "x": EAST + 1, "y": NORTH + 1, "base_depth": depth, "material": name}
        for depth, name in ((3, "Colluvium"), (5, "Clay"), (9, "Colluvium"), (12, "Rock"))
    ]
    rows += logs([(-61, -51), (-61, 51), (61, -51), (61, 51)], lambda x, y: ground(x, y) - 9)
    found = run("boreholesite", given, BOREHOLES=files.table(*rows))
    x, y = np.array([1, 61]), np.array([1, 51])
    depths = ground(x, y) - levels(found, x, y)
    assert depths[:, 0] == pytest.approx([3, 5, 9], abs=0.01) and depths[1:, 1] == pytest.approx(
        [depths[0, 1], 9], abs=0.01
    )
    assert found["STRATA"] == 4 and "a material comes more than once" in found.warnings


@exhaustive_only
def test_each_error_is_that_of_a_model_without_the_hole(files, given):
    rows, keys = logs([*FIVE, (51, 41)], geology(0)[0]), {"TREND": "plane", "CELL_SIZE": 0.5}
    whole = run(
        "boreholesite",
        given,
        keys,
        BOREHOLES=files.table(*rows),
        OUTPUT_HOLES="TEMPORARY_OUTPUT",
        REPORT=files.path(".html"),
    )
    without = run("boreholesite", given, keys, BOREHOLES=files.table(*rows[:-2]))
    error = levels(without, 51, 41)[0] - (ground(51, 41) - rows[-2]["base_depth"])
    assert whole.rows("OUTPUT_HOLES")[-1]["error_1"] == pytest.approx(error, abs=0.01) and abs(error) > 0.1
    assert (
        re.search(rf"B5</td><td[^>]*>{re.escape(f'{error:+.1f}'[:2])}", whole.text())
        and whole.text().count("<img") == 3
    )


def test_only_an_analysis_beyond_the_holes_says_so(files, given):
    places = [(-55, -45), (-55, 45), (55, -45), (55, 45)]
    site = run("boreholesite", given, BOREHOLES=files.table(*logs(places, geology(0)[0])))["OUTPUT"]
    assert "extrapolated" not in run("hovland3d", SITE=site, SLIP_SURFACE=files.raster(slip, BOX, 1)).warnings
    assert "extrapolated under" in run("infiniteslope", SITE=site, DEPTH=2).warnings


def test_a_dry_hole_holds_the_water_down(files, given):
    rows = logs([(-61, -51), (-61, 51), (61, -51), (61, 51)], geology(0)[0], water=lambda x, y: ground(x, y) - 2)
    rows += [row | {"hole": "D", "water_depth": "dry"} for row in logs([(1, 1)], geology(0)[0], end=8)]
    assert levels(run("boreholesite", given, BOREHOLES=files.table(*rows)), 1, 1)[-1] == pytest.approx(
        ground(1, 1) - 8, abs=0.01
    )


def ags(files, rows, *, epsg=32633, raised=0.0):
    """An AGS4 file by the format's rules, with codes that ABBR explains, and water in each of three groups."""
    holes = list({row["hole"]: row for row in rows}.values())
    tops = [
        0 if not n or rows[n - 1]["hole"] != row["hole"] else rows[n - 1]["base_depth"] for n, row in enumerate(rows)
    ]
    places = [np.ravel(list(transformed(row["x"], row["y"], 32633, epsg))) for row in holes]
    wet = [(row["hole"], row["water_depth"]) for row in holes]
    groups = {
        "PROJ ID NAME": [("1", 'The "hill", phase 2')],
        "ABBR HDNG CODE DESC": [("GEOL_GEOL", name[:3].upper(), name) for name, *_ in SOILS],
        "LOCA LOCA_ID NATE:m NATN:m GL:m": [
            (row["hole"], *place, ground(row["x"] - EAST, row["y"] - NORTH) + raised)
            for row, place in zip(holes, places)
        ],
        "GEOL LOCA_ID TOP:m BASE:m DESC GEOL": [
            (row["hole"], top, row["base_depth"], "Firm, grey", row["material"][:3].upper())
            for row, top in zip(rows, tops)
        ][::-1],
        "WSTG LOCA_ID DPTH:m": [(hole, depth + 2 * bool(n)) for n, (hole, depth) in enumerate(wet)],
        "WSTD LOCA_ID NMIN:min POST:m": [(wet[1][0], 20, wet[1][1])],
        "MOND LOCA_ID TYPE RDNG UNIT": [(hole, "WDEP", depth * 100, "cm") for hole, depth in wet[2:]],
    }
    lines = []
    for title, records in groups.items():
        group, *fields = title.split()
        names, units = zip(*(each.partition(":")[::2] for each in fields))
        headings = [each if each == "LOCA_ID" else f"{group}_{each}" for each in names]
        lines += [("GROUP", group), ("HEADING", *headings), ("UNIT", *units), ("TYPE", *"X" * len(names))]
        lines += [*(("DATA", *record) for record in records), ()]
    path = Path(files.path(".ags"))
    path.write_bytes(
        "\r\n".join(",".join('"' + str(cell).replace('"', '""') + '"' for cell in line) for line in lines).encode()
    )
    return path


@pytest.mark.parametrize("way", sweep(["ags", "ags in another crs", "points", "feet"], 2))
def test_every_form_of_the_logs_gives_the_same_ground(files, given, way):
    cover, bed, water = geology(1)
    rows = logs(FIVE, cover, bed, water=water)
    expected = levels(run("boreholesite", given, BOREHOLES=files.table(*rows)), [-70, 10], [40, 0])
    keys = {
        "ags": lambda: {"AGS": ags(files, rows)},
        "ags in another crs": lambda: {"AGS": ags(files, rows, epsg=32632), "HOLE_CRS": "EPSG:32632"},
        "points": lambda: {
            "BOREHOLES": files.vector(
                "point",
                [((row["x"] - EAST, row["y"] - NORTH), row | {"x": None, "y": None}) for row in rows],
                epsg=4326,
            )
        },
        "feet": lambda: {
            "BOREHOLES": files.table(
                *(
                    {
                        "BH": row["hole"],
                        "Easting": row["x"],
                        "Northing": row["y"],
                        "To (ft)": row["base_depth"] / 0.3048,
                        "Lithology": row["material"].upper(),
                        "water (ft)": row["water_depth"] / 0.3048,
                    }
                    for row in rows
                )
            )
        },
    }[way]()
    found = run("boreholesite", given, keys)
    assert levels(found, [-70, 10], [40, 0]) == pytest.approx(expected, abs=0.03) and found.warnings == ""


def test_levels_on_another_datum_are_refused_unless_they_are_set_aside(files, given):
    cover, bed, water = geology(0)
    file = ags(files, logs(FIVE, cover, bed, water=water), raised=45)
    with pytest.raises(QgsProcessingException, match="about 45 m from the DEM"):
        run("boreholesite", given, AGS=file)
    assert levels(run("boreholesite", given, AGS=file, HOLE_LEVELS="dem"), 0, 2)[0] == pytest.approx(
        cover(0, 2), abs=0.05
    )


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"material": "Clya"}, "row 2, is 'Clya'.*Did you mean 'Clay'"),
        ({"base_depth": 1}, "depths of hole B0 in BOREHOLES do not increase"),
        ({"base_depth": -7}, "positive below the ground"),
        ({"x": EAST + 70}, "Hole B0 of BOREHOLES has another place"),
        ({"water_depth": 210}, "Give a depth, not a level"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_log_is_refused(files, given, change, said):
    rows = logs(FIVE, *geology(0)[:2])
    rows[1] |= change
    with pytest.raises(QgsProcessingException, match=said):
        run("boreholesite", given, BOREHOLES=files.table(*rows))


def test_swapped_coordinates_are_refused(files, given):
    rows = [row | {"x": row["y"], "y": row["x"]} for row in logs(FIVE, geology(0)[0])]
    with pytest.raises(QgsProcessingException, match="No hole of BOREHOLES lies on the DEM"):
        run("boreholesite", given, BOREHOLES=files.table(*rows))


def test_repeated_beds_are_matched_by_their_levels(files, given):
    beds, names = (216, 206, 197, 188, 178), ("Colluvium", "Clay", "Colluvium", "Clay", "Colluvium", "Rock")
    rows = [
        {"hole": f"{x}/{y}", "x": EAST + x, "y": NORTH + y, "base_depth": ground(x, y) - base, "material": name}
        for x in (-91, -51, -21, 11, 41)
        for y in (-41, 41)
        for base, name in zip((*beds, 170), names)
        if base < ground(x, y)
    ]
    x = np.arange(-101, 60, 8)
    found = levels(run("boreholesite", given, BOREHOLES=files.table(*rows)), x, 1)
    assert found == pytest.approx(np.minimum(np.array(beds)[:, None], ground(x, 1)), abs=0.02)


def test_a_cutting_is_warned_of_and_landform_keeps_the_strata_from_following_it(files, given):
    def cut(x, y):
        return ground(x, y) - np.maximum(6 - np.abs(x - 1) / 1.5, 0)

    places = [(x, y) for x in (-61, 61) for y in (-51, 51)]
    keys = {"BOREHOLES": files.table(*logs(places, lambda x, y: ground(x, y) - 3)), "DEM": files.raster(cut, BOX, 2)}
    assert "a cutting or a gully near 500001" in run("boreholesite", given, keys).warnings
    found = run("boreholesite", given, keys, TREND="landform")
    assert levels(found, 1, 1)[0] == pytest.approx(cut(1, 1)) and "cutting" not in found.warnings


def test_levels_are_not_taken_for_depths(files, given):
    rows = [row | {"base_depth": 200 - row["base_depth"]} for row in logs(FIVE, *geology(0)[:2])]
    with pytest.raises(QgsProcessingException, match="not its level"):
        run("boreholesite", given, BOREHOLES=files.table(*rows))


def test_a_pond_adds_to_the_logged_water_and_a_slip_below_the_holes_is_warned_of(files, given):
    rows = logs(FIVE, lambda x, y: ground(x, y) - 2, water=lambda x, y: ground(x, y) - 3, end=4)
    found = run("boreholesite", given, BOREHOLES=files.table(*rows), POND_LEVEL=185)
    assert levels(found, [-51, 101], 1)[-1] == pytest.approx([ground(-51, 1) - 3, 185], abs=0.02)
    warnings = run("hovland3d", SITE=found["OUTPUT"], SLIP_SURFACE=files.raster(slip, BOX, 1)).warnings
    assert "goes 11.0 m down, and the deepest borehole only 4 m" in warnings


@pytest.mark.parametrize("strike", sweep(['"0.00","No groundwater encountered"', '"","Dry"', '"25.00","Hole dry"'], 1))
def test_a_remark_in_ags_marks_a_dry_hole(files, given, strike):
    cover, bed, water = geology(0)
    file = ags(files, logs(FIVE, cover, bed, water=water))
    start = file.read_text().partition('"GROUP","WSTG"')[0]
    strikes = ['"GROUP","WSTG"', '"HEADING","LOCA_ID","WSTG_DPTH","WSTG_REM"', '"DATA","B0","3.00","Seepage"']
    file.write_text(start + "\n".join([*strikes, f'"DATA","B4",{strike}']))
    assert levels(run("boreholesite", given, AGS=file), *FIVE[4])[-1] < ground(*FIVE[4]) - 24.5
