import pytest
from qgis.core import QgsProcessingException
from support import sites
from support.qgis_run import TEMPORARY, run
from support.sites import CRITICAL_COHESION, block_fs


def test_back_analysis_in_2d_3d_and_with_sides_and_its_curve(slab):
    found = run("backanalysis", slab, SLIP_FRICTION=None, OUTPUT_CURVE=TEMPORARY)
    assert [found[f"VALUE_{name}"] for name in ("2D", "3D", "SIDES")] == pytest.approx([16.93, 16.93, 14.67], abs=0.006)
    pairs = [row for row in found.rows("OUTPUT_CURVE") if row["model"] == "3D"]
    assert [block_fs(cohesion=row["cohesion"], friction=row["friction"]) for row in pairs] == pytest.approx([1] * 6)
    assert run("backanalysis", slab, UNKNOWN="cohesion")["VALUE"] == pytest.approx(CRITICAL_COHESION)
    depth = run("backanalysis", slab, UNKNOWN="water_depth", SLIP_FRICTION=25, TARGET_FS=1.2)["VALUE"]
    assert block_fs(friction=25, pressure=9.81 * (5 - depth)) == pytest.approx(1.2)


def test_back_analysis_of_a_named_material(files, slab):
    zones = [
        (sites.rectangle(-40, 40, side, side + 20), {"name": name, "cohesion": 5, "friction": 15, "unit_weight": 19})
        for name, side in (("Clay", -20), ("Silt", 0))
    ]
    site = {key: slab[key] for key in ("DEM", "SLIP_SURFACE", "OUTLINE")} | {
        "MATERIALS": files.vector("polygon", zones),
        "UNKNOWN": "cohesion",
    }
    assert run("backanalysis", site, MATERIAL="clay")["VALUE"] == pytest.approx(2 * CRITICAL_COHESION - 5)
    with pytest.raises(QgsProcessingException, match="'Clay', 'Silt'"):
        run("backanalysis", site, MATERIAL="sand")


def test_an_unreachable_target_gives_the_range(slab):
    with pytest.raises(QgsProcessingException, match=f"from {block_fs(pressure=5 * 9.81):.3f} .* to 0.900"):
        run("backanalysis", slab, UNKNOWN="water_depth")
