"""critical2d and critical3d through Processing, and what the searches of one shape say of them."""

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support import seam_site, sites
from support.faults import SOIL, hill_job
from support.qgis_run import EAST, NORTH, run
from support.sweeps import exhaustive_only

QUICK = {"EFFORT": "quick"}


@exhaustive_only
def test_a_seam_far_thinner_than_a_cell_is_found_at_any_azimuth(files):
    """It is as good as a weak surface of no thickness."""
    site, section = seam_site.site(files, 217, thickness=0.02), seam_site.section(files, 217)
    line, body = run("critical2d", site, section), run("critical3d", site, seam_site.VOLUMES, QUICK)
    weak = {"DEM": site["DEM"], "WEAK_SURFACE": site["LAYER_BASES"][1], "WEAK_COHESION": 0, "WEAK_FRICTION": 11}
    weak |= dict(zip(("COHESION", "FRICTION", "UNIT_WEIGHT"), seam_site.CLAY))
    assert line["FS"] == pytest.approx(run("critical2d", weak, section)["FS"], rel=0.01)
    assert body["FS"] == pytest.approx(run("critical3d", weak, seam_site.VOLUMES, QUICK)["FS"], rel=0.02)
    assert line["FS"] < 0.8 * line["FS_CIRCLE"] and body["FS"] < 0.8 * body["FS_START"]
    assert line["AZIMUTH"] == pytest.approx(217) and body["AZIMUTH"] == pytest.approx(217, abs=2)
    again = run("stability3d", site, SLIP_SURFACE=body["OUTPUT"], METHODS=["spencer"])
    assert again["FS"] == pytest.approx(body["FS"], rel=1e-3) and "buried" not in again.warnings


def test_the_modes_on_a_section_are_the_seam_and_the_face(files):
    outputs = {"OUTPUT_MODES": files.path(".gpkg"), "REPORT": files.path(".html")}
    found = run("critical2d", seam_site.site(files), seam_site.section(files), outputs)
    deep, shallow = found.rows("OUTPUT_MODES")[:2]
    assert (deep["mostly_in"], shallow["mostly_in"]) == ("Seam", "Clay") and len(found.rows()) == 1
    assert deep["fs"] == found["FS"] < found["FS_CIRCLE"] < shallow["fs"] and found.warnings == ""
    assert all(words in found.text() for words in ("Best circle", "How the search went", "Morgenstern-Price"))
    points = np.array([(each.x() - EAST, each.z()) for each in deep["geometry"].vertices()])
    assert points[[0, -1], 1] == pytest.approx(seam_site.ground(points[[0, -1], 0]), abs=0.02)
    assert points[:, 1].min() > seam_site.seam_top(points[:, 0].max()) - 0.6


@exhaustive_only
def test_volumes_come_from_the_relief_and_are_stated(files):
    found = run(
        "critical3d", seam_site.site(files), QUICK, OUTPUT_BODIES=files.path(".gpkg"), REPORT=files.path(".html")
    )
    assert "MIN_VOLUME and MAX_VOLUME came from the relief" in found.text()
    assert seam_site.FS_2D / 1.05 < found["FS"] < seam_site.FS_3D
    deep, *others = found.rows("OUTPUT_BODIES")
    assert deep["fs"] == found["FS"] and any(
        each["mostly_in"] == "Clay" and each["its_share"] > 0.95 for each in others
    )


@pytest.mark.parametrize(("name", "output"), [("critical2d", "OUTPUT_MODES"), ("critical3d", "OUTPUT_BODIES")])
def test_no_more_modes_are_given_than_are_asked_for(files, name, output):
    own = seam_site.section(files) if name == "critical2d" else {}
    assert len(run(name, seam_site.site(files), own, QUICK, {output: files.path(".gpkg")}, MINIMA=1).rows(output)) == 1


def test_level_ground_has_no_volumes_to_choose(files):
    with pytest.raises(QgsProcessingException, match="no relief.*Give MIN_VOLUME and MAX_VOLUME"):
        run("critical3d", SOIL, DEM=files.raster(lambda x, y: 5 + 0 * x, (-20, -20, 20, 20), 1))


def test_a_start_is_improved_where_it_lies(files):
    site = seam_site.site(files)
    start = sites.sphere(files, site["DEM"], EAST - 6, NORTH + 40, 130, 31)
    found = run("critical3d", site, QUICK, START=start, OUTPUT_BODIES=files.path(".gpkg"))
    assert found["FS_START"] == pytest.approx(run("stability3d", site, SLIP_SURFACE=start, METHODS=["spencer"])["FS"])
    assert found["FS"] < 0.8 * found["FS_START"]
    assert found.rows("OUTPUT_BODIES")[0]["geometry"].boundingBox().contains(EAST - 15, NORTH + 40)


def test_a_start_with_buried_faces_is_not_given_back(files):
    def trench(x, y):
        return np.where((np.abs(y) < 4) & (np.abs(x + 15) < 14), seam_site.seam_top(x) - 0.3, np.nan)

    start = files.raster(trench, (-40, -10, 10, 10), 0.5)
    found = run("critical3d", seam_site.site(files), QUICK, START=start, KH=0.2, MAX_VOLUME=3000)
    assert found["FS_START"] < found["FS"] and "START itself has a lower FS" in found.warnings


def test_a_start_above_the_ground_is_named(files):
    job = hill_job(files, "critical3d")
    with pytest.raises(QgsProcessingException, match="START is nowhere below the ground"):
        run("critical3d", job, START=files.raster(lambda x, y: 330 + 0 * x, (-20, -20, 20, 20), 1))


@pytest.mark.parametrize(("name", "tool"), [("criticalcircle", "critical2d"), ("criticalsurface", "critical3d")])
def test_the_searches_of_one_shape_name_a_weak_layer_and_the_tool_for_it(files, name, tool):
    own = seam_site.section(files) if name == "criticalcircle" else seam_site.VOLUMES | QUICK | {"MINIMA": 1}
    warnings = run(name, seam_site.site(files), own).warnings
    assert "the weak layer 'Seam'" in warnings and f"({tool})" in warnings


@pytest.mark.parametrize(("name", "tool"), [("criticalcircle", "critical2d"), ("criticalsurface", "critical3d")])
def test_they_name_it_too_where_a_quick_try_is_far_lower(files, name, tool):
    """Soft clay on a floor is no layer between others, but a slip spreads along it."""
    site = {
        "DEM": seam_site.surface(files, seam_site.ground),
        "LAYER_BASES": [seam_site.surface(files, lambda along: 100 + 0 * along)],
        "FLOOR": seam_site.surface(files, lambda along: 98 + 0 * along),
        "MATERIALS": files.materials(("Fill", 10, 35, 20), ("Clay", 45, 0, 18)),
    }
    own = seam_site.section(files) if name == "criticalcircle" else seam_site.VOLUMES | QUICK | {"MINIMA": 1}
    warnings = run(name, site, own).warnings
    assert "A quick try found" in warnings and f"({tool})" in warnings


def test_in_one_soil_a_circle_is_left_in_peace(files):
    assert "critical2d" not in run("criticalcircle", hill_job(files, "criticalcircle"), WATER_DEPTH=2).warnings
