import math

import pytest
from qgis.core import QgsProcessingException
from support import sites
from support.qgis_run import TEMPORARY, run
from support.sites import lines, rectangle


def test_mstab_converges_and_its_default_is_within_half_a_per_cent(files):
    site = sites.fredlund_krahn(files, "piezometric", seam=True)
    few, more, usual, many = (run("mstab3d", site, SECTION_COUNT=count) for count in (4, 11, None, 400))
    assert abs(few["FS"] - many["FS"]) > abs(more["FS"] - many["FS"]) > abs(usual["FS"] - many["FS"])
    assert usual["FS"] == pytest.approx(many["FS"], rel=0.005) and "Use more sections" in few.warnings


def test_mstab_elements_sections_and_slices_add_up(files):
    site = sites.fredlund_krahn(files, "piezometric", seam=True)
    outputs = {key: files.path(".gpkg") for key in ("OUTPUT_ELEMENTS", "OUTPUT_SECTIONS", "OUTPUT_COLUMNS")}
    found = run(
        "mstab3d", site, outputs, KH=0.05, SECTION_COUNT=15, TARGET_FS=1.5, ELEMENTS="3-6", REPORT=files.path(".html")
    )
    elements, sections, slices = (found.rows(key) for key in outputs)
    assert found["FS"] == pytest.approx(sum(row["T"] for row in elements) / sum(row["H"] for row in elements))
    assert found["FS_ELEMENTS"] == pytest.approx(
        sum(row["T"] for row in elements[2:6]) / sum(row["H"] for row in elements[2:6])
    )
    assert elements[4]["T"] == pytest.approx((sections[4]["T"] + sections[5]["T"]) / 2 * elements[4]["width"])
    assert (elements[7]["T"] + elements[7]["lacking"]) / elements[7]["H"] == pytest.approx(1.5)
    assert sum(row["geometry"].area() for row in elements) == pytest.approx(found.rows()[0]["geometry"].area())
    main = [row for row in slices if row["section"] == 8]
    assert sum(row["H"] for row in main) == pytest.approx(sections[7]["H"])
    for row in main[::20]:
        beta = math.radians(row["beta"])
        assert row["Gw"] == pytest.approx(row["b"] * (120 * row["height"] - 62.4 * row["a"]) + row["D"])
        assert row["H"] == pytest.approx(
            (row["Gw"] * math.sin(beta) + 0.05 * row["P"] * math.cos(beta) + row["W"])
            * math.cos(math.radians(row["beta_g"]) - beta)
        )
        assert row["T0"] == pytest.approx(
            (row["Gw"] * math.cos(beta) - row["Vs"]) * math.tan(math.radians(row["friction"]))
            + row["cohesion"] * row["b"]
        )
    assert all(
        name in found.text() for name in ("STAB-3D", "Maslov-Berer", "Shakhunyants", "Single block", "Divergence")
    )


def test_mstab_on_drawn_sections(files, slab):
    def across(*offsets):
        return lines(files, *([(-40, y), (40, y)] for y in offsets))

    uneven = run("mstab3d", slab, SECTIONS=across(-15, -11, 2, 16), OUTPUT_ELEMENTS=TEMPORARY)
    assert uneven["FS"] == pytest.approx(0.8901, rel=1e-4) and [
        row["width"] for row in uneven.rows("OUTPUT_ELEMENTS")
    ] == pytest.approx([13, 13, 4])
    assert "D of SECTIONS misses the body" in uneven.warnings
    assert "only part of the body, 33%" in run("mstab3d", slab, SECTIONS=across(0, 10)).warnings
    with pytest.raises(QgsProcessingException, match="not parallel: C"):
        run("mstab3d", slab, SECTIONS=lines(files, [(-40, 0), (40, 0)], [(40, 5), (-40, 5)], [(-40, -15), (40, 0)]))
    with pytest.raises(QgsProcessingException, match="misses the body"):
        run("mstab3d", slab, SECTIONS=across(30, 40))


def test_mstab_warns_of_a_circle(files, slab):
    assert "close to a circle" in run("mstab3d", sites.fredlund_krahn(files)).warnings
    assert (
        "close to a circle"
        not in run("mstab3d", slab, OUTLINE=files.one("polygon", rectangle(-20, 20, -9, 9))).warnings
    )
