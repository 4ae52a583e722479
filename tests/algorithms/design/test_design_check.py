import math
from pathlib import Path

import pytest
from qgis.core import QgsProcessingException
from support import sites
from support.faults import hill_job
from support.qgis_run import run
from support.strength_cases import PLAIN, slab_of
from support.support_cases import NAIL, heads
from support.sweeps import sweep


@pytest.fixture
def slab(files):
    return slab_of(files, **PLAIN) | {"METHOD": "janbu"}


def fs_by_name(found):
    return {row["name"]: row["fs"] for row in found.rows()}


def test_each_case_has_its_own_water_earthquake_supports_and_factors(files, slab):
    cases = files.table(
        {"name": "before", "target": 0.8, "supports": "no"},
        {"name": "after", "target": 1.1},
        {"name": "wet", "target": 0.7, "water_depth": 2, "supports": "no"},
        {"name": "=shaken", "target": 0.5, "kh": 0.1, "supports": "no"},
        {"name": "own", "factor_cohesion": 2, "target": 0.5, "supports": "no"},
    )
    found = run("designcheck", slab, CASES=cases, SUPPORTS=heads(files, 10, 10, 90, **NAIL), REPORT=files.path(".html"))
    expected = [0.8999, 1.1827, 0.6417, sites.block_fs(push=0.1 * sites.SLAB_WEIGHT), sites.block_fs(cohesion=2.5)]
    assert list(fs_by_name(found).values()) == pytest.approx(expected, rel=0.005)
    assert [row["passes"] for row in found.rows()] == [1, 1, 0, 1, 1]
    assert (found["GOVERNING"], found["PASSES"], found["FS"]) == ("wet", False, pytest.approx(0.6417, rel=0.005))
    assert found.text().index("FAIL, governs") < found.text().index("Case: before")


def test_a_variable_load_that_helps_is_left_out_and_a_permanent_one_is_not_raised(files, slab):
    def fs(action, standard):
        pull = [files.one("point", (0, 0), magnitude=5000, azimuth=270, plunge=0, action=action)]
        return run("designcheck", slab, LOADS=pull, CASES=files.table({"standard": standard}))["FS"]

    assert fs("variable", "ec7_da3") == pytest.approx(0.8999 / 1.25, rel=0.002)
    assert fs("permanent", "ec7_da1_c1") == pytest.approx(sites.block_fs(1.35 * sites.SLAB_WEIGHT, -5000), rel=0.002)


def test_a_flood_makes_the_slab_buoyant(files, slab):
    buoyant = sites.block_fs(sites.SLAB_WEIGHT * (19 - 9.81) / 19)
    assert run("designcheck", slab, CASES=files.table({"target": 1, "water_level": 125}))["FS"] == pytest.approx(
        buoyant, rel=0.005
    )


def test_a_case_may_have_a_site_of_its_own_and_one_without_a_result_fails(files, slab):
    stronger = run("definesite", DEM=slab["DEM"], COHESION=20, FRICTION=15, UNIT_WEIGHT=19, OUTPUT=files.path(".json"))
    rows = [
        {"name": name, "target": 1, "site": site}
        for name, site in (("new", Path(stronger["OUTPUT"]).name), ("lost", "none.json"))
    ]
    found = run(
        "designcheck",
        slab,
        CASES=files.table(*rows, rows[0] | {"name": "softer", "cohesion": 12}),
        REPORT=files.path(".html"),
    )
    expected = [sites.block_fs(cohesion=20), 0, sites.block_fs(cohesion=12)]
    assert [row["fs"] or 0 for row in found.rows()] == pytest.approx(expected, rel=0.002)
    assert found["FS"] is None and not found["PASSES"]
    assert "Case lost fails, as it has no result" in found.warnings and "none.json" in found.rows()[1]["status"]


@pytest.mark.parametrize(("way", "tool"), sweep([("2d", "critical2d"), ("3d", "critical3d")], 1))
def test_the_factors_reach_the_search(files, way, tool):
    job = hill_job(files, tool) | {"MINIMA": None}
    weaker = {"COHESION": 5 / 1.5, "FRICTION": math.degrees(math.atan(math.tan(math.radians(30)) / 1.1))}
    found = run("designcheck", job, SEARCH=way, CASES=files.table({"factor_cohesion": 1.5, "factor_friction": 1.1}))
    assert found["FS"] == pytest.approx(run(tool, job, weaker)["FS"], rel=0.005) and "is not used" not in found.warnings


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([{"name": "a", "standard": "da4"}], "Give one of none, ec7_da1_c1"),
        ([{"name": "a", "standard": "none"}], "no partial factors and no target"),
        ([{"name": "a", "target": 1}] * 2, "more than one case named 'a'"),
        ([{"name": "a", "target": 1, "kh": 3}], "Give a value from 0 to 1"),
    ],
)
def test_a_faulty_table_is_refused(files, slab, rows, message):
    with pytest.raises(QgsProcessingException, match=message):
        run("designcheck", slab, CASES=files.table(*rows))


def test_what_a_case_cannot_use_is_named(files, slab):
    own = run("definesite", DEM=slab["DEM"], MATERIALS=slab["MATERIALS"], OUTPUT=files.path(".json"))["OUTPUT"]
    cases = files.table({"name": "a", "target": 1, "site": own}, {"name": "b", "target": 1, "crack_water": 1})
    warnings = run("designcheck", slab, KH=0.1, CASES=cases).warnings
    assert "Case a: KH is not used" in warnings and "Case b: Its crack_water is not used" in warnings
