"""SUPPORTS as users give them: as layers, as a table beside a section, and within a site file."""

import csv

import pytest
from qgis.core import QgsProcessingException, QgsProject
from slope3d import open_site
from support import sites
from support.faults import hill_job, safety, taking
from support.qgis_run import run
from support.strength_cases import PLAIN, slab_of
from support.support_cases import ANCHOR, NAIL, PILE, heads, rows_of
from support.sweeps import sweep

ROW = [(0, -20), (0, 20)]
WALL = [("ground", 0, 0), ("ground", 15, 0), ("ground", 15, 6), ("ground", 40, 6), ("slip", 15, 0), ("slip", 21, 6)]


@pytest.fixture
def slab(files):
    return slab_of(files, **PLAIN) | {"METHODS": ["janbu"]}


def wall(files, *supports):
    table = files.table(*(dict(zip(("line", "station", "elevation"), row)) for row in WALL))
    given = {"TABLE": table, "MATERIALS": files.materials(("clay", 25, 0, 20)), "OUTPUT": files.path(".json")}
    return run("sectionsite", given, SUPPORTS=[files.table(*supports)] if supports else None)["OUTPUT"]


def test_the_layer_says_where_each_is_crossed_and_what_limits_it(files, slab):
    layers = [*rows_of(files, 1, 4, 90, **ANCHOR, length=12, name="A"), *heads(files, 1, 1, 90, **PILE | {"length": 4})]
    found = run("stability3d", slab, SUPPORTS=layers, OUTPUT_SUPPORTS=files.path(".gpkg"), REPORT=files.path(".html"))
    *anchors, pile = found.rows("OUTPUT_SUPPORTS")
    holding = [row for row in anchors if row["status"] == "holds"]
    assert len(holding) == 9 and {row["limit"] for row in holding} == {"pull-out"}
    assert (holding[0]["distance"], holding[0]["force"]) == pytest.approx((8.19, 80 * 3.808), rel=0.002)
    assert pile["status"] == "does nothing: it ends within the body" and pile["force"] == 0
    assert "1 of the 2 supports hold" in found.text()


@pytest.mark.parametrize(
    ("kind", "shape", "values", "message"),
    [
        ("line", ROW, NAIL, "nail 'N7' of SUPPORTS has no spacing"),
        ("line", ROW, NAIL | {"spacing": 2, "azimuth": 90}, "nail 'N7' of SUPPORTS points out of the ground"),
        ("point", (0, 0), NAIL | {"plunge": -35}, "'N7' of SUPPORTS points out of the ground"),
        ("point", (0, 0), NAIL | {"type": "bolt"}, "feature N7, is 'bolt'. Give one of anchor, nail"),
        ("point", (0, 0), {"type": "pile", "length": 9}, "'N7' of SUPPORTS has neither capacity nor diameter"),
        ("point", (0, 0), ANCHOR | {"length": 4}, "'N7' of SUPPORTS has a bond_length above its length"),
        ("point", (0, 0), NAIL | {"capacity": "20 kN/m"}, "but the type nail needs one of kN,"),
        ("line", ROW, {"type": "geosynthetic", "elevation": 99, "capacity": 9}, "Draw it as a polygon"),
        (
            "polygon",
            sites.rectangle(-9, 9, -9, 9),
            {"type": "geosynthetic", "elevation": 140, "capacity": 9},
            "above the ground",
        ),
    ],
)
def test_a_faulty_support_is_refused_by_name(files, slab, kind, shape, values, message):
    with pytest.raises(QgsProcessingException, match=f"(?i){message}"):
        run("stability3d", slab, SUPPORTS=[files.one(kind, shape, name="N7", **values)])


def test_what_has_no_effect_is_named(files, slab):
    layer = files.vector("point", [((900, 0), NAIL | {"name": "Far"}), ((0, 0), PILE | {"name": "P", "bond": 5})])
    warnings = run("stability3d", slab, SUPPORTS=[layer]).warnings
    assert "For 'Far' of SUPPORTS, there is no ground" in warnings and "For 'P' of SUPPORTS, the field bond" in warnings


def test_a_table_beside_a_section_holds_a_wall_in_a_site_file_and_as_a_key(files):
    tie = {"type": "Anchor", "elevation": 3, "plunge": 0, "length": 12, "spacing": 2, "capacity (kN)": 100}
    by_hand = 25 * 6 * 2**0.5 / ((360 - 50) / 2**0.5)
    within = run("stability2d", SITE=wall(files, tie), METHODS=["janbu"])
    beside = run("stability2d", SITE=wall(files), SUPPORTS=[files.table(tie)], METHODS=["janbu"])
    assert within["FS"] == beside["FS"] == pytest.approx(by_hand, rel=0.002)
    assert within["FS_3D"] == pytest.approx(by_hand, rel=0.01) and len(open_site(wall(files, tie)).supports) == 1
    with pytest.raises(QgsProcessingException, match="is on a vertical face. Give its elevation"):
        wall(files, tie | {"elevation": "", "station": 15})


def test_a_table_needs_a_section(files, slab):
    with pytest.raises(QgsProcessingException, match="has no geometry"):
        run("stability3d", slab, SUPPORTS=[files.table(NAIL | {"station": 1, "spacing": 2})])


@pytest.mark.parametrize("copied", [False, True])
def test_a_site_file_keeps_its_supports(files, slab, copied):
    layers = [
        *heads(files, 10, 10, 90, **NAIL),
        files.one("polygon", sites.rectangle(-9, 9, -9, 9), type="geosynthetic", elevation=60, capacity=9),
    ]
    given = {key: slab[key] for key in ("DEM", "MATERIALS")} | {"SUPPORTS": layers, "COPY_LAYERS": copied}
    site = run("definesite", given, OUTPUT=files.path(".json"))["OUTPUT"]
    assert run("stability3d", slab, SITE=site, DEM=None, MATERIALS=None)["FS"] == pytest.approx(1.1827, rel=0.005)
    assert [each.values["type"] for each in open_site(site).supports] == ["nail"] * 100 + ["geosynthetic"]


def test_points_on_a_searched_section_need_a_width(files):
    job, layer = hill_job(files, "criticalcircle"), [files.one("point", (8, 1), **ANCHOR, length=30)]
    with pytest.raises(QgsProcessingException, match="Give LOAD_WIDTH"):
        run("criticalcircle", job, SUPPORTS=layer)
    assert run("criticalcircle", job, SUPPORTS=layer, LOAD_WIDTH=5)["FS"] > run("criticalcircle", job)["FS"]


@pytest.mark.parametrize("name", sweep([each for each in taking("SUPPORTS") if each != "crosssections"], 3))
def test_every_tool_counts_them_or_says_that_it_cannot(files, name):
    lines = [([(x, -39), (x, 39)], NAIL | {"spacing": 2, "length": 25}) for x in (-6, 0, 6, 12)]
    job = hill_job(files, name)
    before, after = run(name, job), run(name, job, SUPPORTS=[files.vector("line", lines)])
    assert safety(after) > 1.02 * safety(before) or "SUPPORTS is not used" in after.warnings


def test_the_examples_forms_offer_the_choices(files):
    made, project = run("examplesite", OUTPUT=files.path("")), QgsProject()
    project.read(made["PROJECT"])
    for name, field, choice in (("supports", "type", "pile"), ("cases", "standard", "ec7_da2")):
        (layer,) = project.mapLayersByName(name)
        assert {choice: choice} in layer.editorWidgetSetup(layer.fields().lookupField(field)).config()["map"]
    with open(made["PROJECT"].replace("example.qgz", "cases.csv"), encoding="utf-8-sig") as file:
        assert "factor_su" in next(csv.reader(file))


def test_a_section_in_feet_has_its_supports_in_feet_and_a_lost_unit_is_named(files, slab):
    table = files.table(*(dict(zip(("line", "station", "elevation"), row)) for row in WALL))
    tie = files.table({"type": "nail", "elevation": 3, "plunge": 0, "length": 10, "spacing": 2, "capacity": 9})
    given = {"TABLE": table, "MATERIALS": files.materials(("clay", 25, 0, 20)), "OUTPUT": files.path(".json")}
    (nail,) = open_site(run("sectionsite", given, SUPPORTS=[tie], Z_UNIT="feet")["OUTPUT"]).supports
    assert nail.values["length"] == pytest.approx(3.048)
    values = {"type": "anchor", "plunge": 15, "length_ft": 70, "capacity": 600, "bond": 80, "bond_lengt": 20}
    assert (
        "'bond_lengt'. Put each unit"
        in run("stability3d", slab, SUPPORTS=[files.one("point", (0, 0), **values)]).warnings
    )


def test_a_pile_that_the_body_hardly_touches_is_questioned(files, slab):
    assert (
        "less than a tenth"
        in run("stability3d", slab, SUPPORTS=heads(files, 1, 1, 90, **PILE | {"length": 60})).warnings
    )
