import pytest
from qgis.core import QgsProcessingException
from support.embankments import FILL, embankment_dem
from support.qgis_run import run


def test_end_effects_on_a_dem_match_the_embankment_and_their_rasters(files):
    soil = {"COHESION": 20, "FRICTION": 15, "UNIT_WEIGHT": 18}
    drawn = {"DEM": embankment_dem(files), "SECTIONS": files.one("line", [(-55, 0), (35, 0)]), **soil}
    found = run("endeffects", drawn, LC_RATIOS="0.5, 2", LS_RATIOS="1; 2,5", OUTPUT_SURFACES=files.folder / "rasters")
    simple = run("endeffects", soil, HEIGHT=10, SLOPE=2, LC_RATIOS="0.5, 2", LS_RATIOS="1, 2.5")
    assert [row["fs"] for row in found.rows()] == pytest.approx([row["fs"] for row in simple.rows()], rel=0.005)
    again = run("hovland3d", drawn, SLIP_SURFACE=files.folder / "rasters" / "slip_lc2_ls2.5.tif")
    assert again["FS"] == pytest.approx(found.rows()[3]["fs"], rel=1e-3)


def test_a_long_cylinder_has_its_circles_fs_and_one_without_width_is_refused():
    clay = {**FILL, "HEIGHT": 6, "SLOPE": 1.5, "COHESION": 25, "FRICTION": 0, "LS_RATIOS": "0"}
    found = run("endeffects", clay, LC_RATIOS="20, 100")
    assert [row["ratio"] for row in found.rows()] == pytest.approx([1, 1], abs=0.005)
    assert "So long a body" in run("endeffects", clay, LC_RATIOS="100", FRICTION=25).warnings
    with pytest.raises(QgsProcessingException, match="has no width"):
        run("endeffects", clay, LC_RATIOS="0")
