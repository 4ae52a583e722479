"""What one tool writes into a site, or is given beside it, means the same to the next."""

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support.qgis_run import EAST, NORTH, run

BOX, SOIL = (0, 0, 70, 40), {"COHESION": 10, "FRICTION": 30, "UNIT_WEIGHT": 20}
HOLES = [(5, 5), (65, 5), (5, 35), (65, 35), (30, 20)]


def ground(x, y):
    return 10 + np.clip((x - 20) / 2, 0, 10)


@pytest.fixture
def dem(files):
    return files.raster(ground, BOX, 2)


@pytest.fixture
def slip(files):
    return files.raster(lambda x, y: 32 - np.sqrt(np.maximum(24**2 - (x - 26) ** 2 - 1.5 * (y - 20) ** 2, 0)), BOX, 2)


@pytest.fixture
def heads(files):
    return files.vector("point", [((x, y, z), {"head": 8}) for x in (1, 69) for y in (1, 39) for z in (0, 7)])


def from_logs(files, dem, **more):
    rows = (
        {"hole": f"h{number}", "x": EAST + x, "y": NORTH + y, "base_depth": depth, "material": name, "water_depth": 1}
        for number, (x, y) in enumerate(HOLES)
        for depth, name in ((3, "a"), (15, "b"))
    )
    materials = files.materials(("a", 10, 30, 20), ("b", 12, 30, 20))
    return run(
        "boreholesite", more, DEM=dem, BOREHOLES=files.table(*rows), MATERIALS=materials, OUTPUT=files.path(".json")
    )


def test_a_kind_without_its_layer_is_not_kept_for_another(files, dem, slip):
    plain, with_kind = (from_logs(files, dem, **more)["OUTPUT"] for more in ({}, {"WATER_KIND": "depth"}))
    assert len({run("hovland3d", SITE=each, SLIP_SURFACE=slip)["FS"] for each in (plain, with_kind)}) == 1
    site = run("definesite", SOIL, DEM=dem, WATER_KIND="depth", OUTPUT=files.path(".json"))["OUTPUT"]
    wet = {"SLIP_SURFACE": slip, "WATER_TABLE": files.raster(lambda x, y: ground(x, y) - 1, BOX, 2)}
    assert run("hovland3d", wet, SITE=site)["FS"] == pytest.approx(run("hovland3d", wet, SOIL, DEM=dem)["FS"])


def test_the_water_of_the_logs_flows_and_is_drawn_down(files, dem):
    assert "is not used" not in from_logs(files, dem, WATER_FLOW="parallel").warnings
    assert from_logs(files, dem, DRAWDOWN_TABLE=files.raster(lambda x, y: 5 + 0 * x, BOX, 2))["HOLES"] == len(HOLES)


@pytest.mark.parametrize("name", ["bodymesh", "deposit"])
def test_a_tool_that_needs_no_soil_takes_a_layered_site(files, dem, slip, name):
    more = {"PATH": files.one("line", [(30, 20), (2, 20)]), "WIDTH": 25, "HEIGHT": 5} if name == "deposit" else {}
    by_site = run(name, more, SITE=from_logs(files, dem)["OUTPUT"], SLIP_SURFACE=slip)
    assert by_site["VOLUME"] == pytest.approx(run(name, more, DEM=dem, SLIP_SURFACE=slip)["VOLUME"])


def test_a_cases_water_that_heads_override_is_named(files, dem, slip, heads):
    site = run("definesite", SOIL, DEM=dem, HEADS_3D=heads, OUTPUT=files.path(".json"))["OUTPUT"]
    cases = files.table({"name": "dry", "target": 1.3}, {"name": "wet", "target": 1.3, "water_depth": 0})
    warnings = run("designcheck", SITE=site, SLIP_SURFACE=slip, METHOD="hovland", CASES=cases).warnings
    assert "Case wet: " in warnings and "HEADS_3D" in warnings.partition("Case wet: ")[2]


def test_an_embankment_refuses_heads(heads):
    with pytest.raises(QgsProcessingException, match="HEADS_3D needs a DEM"):
        run("endeffects", SOIL, HEIGHT=6, SLOPE=2, HEADS_3D=heads)


def test_the_reports_command_has_what_was_merged_into_the_site(files, dem, slip):
    materials = files.materials(("a", 10, 30, 20))
    site = run("definesite", DEM=dem, MATERIALS=materials, OUTPUT=files.path(".json"))["OUTPUT"]
    assert "COHESION=2" in run("hovland3d", SITE=site, SLIP_SURFACE=slip, COHESION=2, REPORT=files.path(".html")).text()
    area = files.one("polygon", [(8, 10), (18, 10), (18, 30), (8, 30)], elevation=12, side_slope=45)
    works = run("earthworks", SITE=site, FILL="a", AREAS=area, OUTPUT=files.path(".json"), REPORT=files.path(".html"))
    assert "MATERIALS=" not in works.text()


def test_a_zone_in_a_stratum_that_is_not_there_is_named_by_its_feature(files, dem, slip):
    zone = files.one("polygon", [(0, 0), (70, 0), (70, 40), (0, 40)], cohesion=5, friction=30, unit_weight=20, layer=3)
    with pytest.raises(QgsProcessingException, match="Field 'layer' of MATERIALS, .* is 3, but LAYER_BASES"):
        run("hovland3d", DEM=dem, SLIP_SURFACE=slip, MATERIALS=zone)
