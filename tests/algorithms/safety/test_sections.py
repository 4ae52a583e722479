import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support import sites
from support.qgis_run import run
from support.sites import block_fs, lines, rectangle


def test_left_middle_and_right_with_their_mean_and_ratio(files):
    site = sites.fredlund_krahn(files)
    found = run("hovland2d", site)
    left, middle, right = found.rows()
    assert [row["section"] for row in (left, middle, right)] == ["left", "middle", "right"]
    assert left["geometry"].centroid().asPoint().y() > right["geometry"].centroid().asPoint().y()
    assert middle["fs"] == found["FS"] == pytest.approx(1.9277, rel=0.005) and left["fs"] == pytest.approx(
        right["fs"], rel=1e-4
    )
    assert found["RATIO"] == pytest.approx(2.0803 / np.mean([row["fs"] for row in (left, middle, right)]), rel=0.005)


def test_drawn_sections_say_what_is_wrong_with_each(files, slab):
    drawn = lines(
        files,
        [(40, 3), (-40, 3)],
        [(-10, -5), (10, -5)],
        [(-40, 40), (40, 40)],
        [(-40, -20), (40, 20)],
        [(-40, 0), (0, 10), (40, 0)],
    )
    found = run("hovland2d", slab, SECTIONS=drawn)
    uphill, short, beside, oblique, bent = found.rows()
    assert [uphill["fs"], short["fs"]] == pytest.approx([block_fs()] * 2) and oblique["fs"] > block_fs()
    assert "misses the body" in beside["status"] and "bends" in bent["status"]
    assert "B covers only part" in found.warnings and "D is not parallel" in found.warnings
    with pytest.raises(QgsProcessingException, match="misses the body"):
        run("hovland2d", slab, SECTIONS=lines(files, [(-40, 40), (40, 40)]))


def test_a_section_that_leaves_and_re_enters_the_body(files, slab):
    notched = files.one(
        "polygon", [(-30, -15), (30, -15), (30, 15), (10, 15), (10, -8), (-10, -8), (-10, 15), (-30, 15)]
    )
    found = run(
        "stability2d", slab, OUTLINE=notched, SECTIONS=lines(files, [(-40, 5), (40, 5)]), METHODS=["hovland", "janbu"]
    )
    (row,) = found.rows()
    assert (row["length"], row["fs_hovland"], row["fs_janbu"]) == pytest.approx((40, block_fs(), block_fs()), rel=1e-4)
    assert len(row["geometry"].asMultiPolyline()) == 2 and "re-enters" in found.warnings
    assert run("mstab3d", slab, OUTLINE=notched, WATER_DEPTH=2)["FS"] == pytest.approx(0.6620, rel=0.001)


def test_each_body_takes_the_lines_that_were_drawn_for_it(files, slab):
    shapes = {
        "south": rectangle(-30, 30, 10, 25),
        "middle": rectangle(-9, 9, -4, 4),
        "north": rectangle(-30, 30, -25, -10),
    }
    outlines = files.vector("polygon", [(shape, {"name": name}) for name, shape in shapes.items()])
    south, north = ([[(-40, y), (40, y + skew)] for y in ys] for ys, skew in (((-26, -17, -10), 0), ((10, 14), 7)))
    drawn = {"OUTLINE": outlines, "SECTIONS": lines(files, *south, *north)}
    for name in ("hovland2d", "crosssections"):
        found = run(name, slab if name == "hovland2d" else {key: slab[key] for key in ("DEM", "SLIP_SURFACE")}, drawn)
        taken = [(row["body"], row["section"]) for row in found.rows() if row["section"]]
        assert taken == [("south", "A"), ("south", "B"), ("south", "C"), ("north", "D"), ("north", "E")]
        assert "Body middle was not analysed. No line of SECTIONS crosses" in found.warnings
    assert run("mstab3d", slab, drawn).rows()[0]["fs"] == pytest.approx(0.8901, rel=1e-4)
