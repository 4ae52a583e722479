import math

import numpy as np
import pytest
from scipy import stats
from support import sites
from support.qgis_run import TEMPORARY, run
from support.sites import CRITICAL_COHESION, SLAB_AREA, SLAB_DRIVING, block_fs, rectangle


def test_probability_against_closed_forms(slab):
    site = {**slab, "SLIP_COHESION": 10, "COHESION_SD": 2, "SAMPLES": 1000, "OUTPUT_SAMPLES": TEMPORARY}
    normal = run("probability", site)
    assert (
        normal["RELIABILITY"] == pytest.approx((10 - CRITICAL_COHESION) / 2, rel=0.005)
        and normal["P_LOW"] < 0.1654 < normal["P_HIGH"]
    )
    spread = math.sqrt(math.log(1.04))
    expected = stats.lognorm(spread, scale=10 * math.exp(-(spread**2) / 2)).cdf(CRITICAL_COHESION)
    assert run("probability", site, DISTRIBUTION="lognormal")["PROBABILITY"] == pytest.approx(expected, abs=0.001)
    rows = run("probability", site, FRICTION_SD=1, CORRELATION=-0.6).rows("OUTPUT_SAMPLES")
    assert np.corrcoef([[row["cohesion"], row["friction"]] for row in rows], rowvar=False)[0, 1] == pytest.approx(
        -0.6, abs=0.05
    )
    assert [row["fs"] for row in rows[:20]] == pytest.approx(
        [block_fs(cohesion=row["cohesion"], friction=row["friction"]) for row in rows[:20]]
    )
    same, other = (run("probability", site, SEED=seed).rows("OUTPUT_SAMPLES")[0]["fs"] for seed in (1, 2))
    assert normal.rows("OUTPUT_SAMPLES")[0]["fs"] == same != other


def test_probability_from_water_and_from_the_material_table(files, slab):
    wet = run("probability", slab, SLIP_FRICTION=25, WATER_DEPTH=2.5, WATER_SD=0.5, SAMPLES=1000)
    critical = 5 - (block_fs(friction=25) - 1) * SLAB_DRIVING / (9.81 * SLAB_AREA * math.tan(math.radians(25)))
    assert wet["PROBABILITY"] == pytest.approx(stats.norm(2.5, 0.5).cdf(critical), abs=0.001)
    table = files.table({"cohesion": 10, "friction": 15, "unit_weight": 19, "sd_cohesion": 2})
    assert run("probability", {key: slab[key] for key in ("DEM", "SLIP_SURFACE", "OUTLINE")}, MATERIALS=table)[
        "PROBABILITY"
    ] == pytest.approx(0.1654, abs=0.001)


def test_samples_of_a_large_body_match_full_analyses(files):
    site = {**sites.fredlund_krahn(files, "piezometric"), "METHOD": "bishop"}
    row = run(
        "probability", site, COHESION_SD=200, FRICTION_SD=3, UNIT_WEIGHT_SD=5, SAMPLES=50, OUTPUT_SAMPLES=TEMPORARY
    ).rows("OUTPUT_SAMPLES")[7]
    full = run(
        "stability3d",
        site,
        METHODS=["bishop"],
        COHESION=row["cohesion"],
        FRICTION=row["friction"],
        UNIT_WEIGHT=row["unit_weight"],
    )
    assert row["fs"] == pytest.approx(full["FS"], rel=0.003)


def test_unsolved_samples_are_counted_as_failures_and_shown(files):
    site = {
        **sites.cohesive_sphere(files),
        "CELL_SIZE": 0.04,
        "METHOD": "spencer",
        "FRICTION": 12,
        "FRICTION_SD": 8,
        "SAMPLES": 60,
    }
    found = run("probability", site, OUTPUT_SAMPLES=TEMPORARY)
    rows = found.rows("OUTPUT_SAMPLES")
    unsolved, failed = sum(row["status"] == "no solution" for row in rows), sum((row["fs"] or 9) < 1 for row in rows)
    assert len(rows) == 60 and found["UNSOLVED"] == unsolved > 0 and found["PROBABILITY"] == (unsolved + failed) / 60
    assert "have no solution" in found.warnings


@pytest.mark.parametrize("in_table", ["cohesion", "friction"])
def test_correlation_joins_deviations_from_the_table_and_the_dialog(files, slab, in_table):
    materials = files.table({"name": "clay", "cohesion": 10, "friction": 17, "unit_weight": 19, f"sd_{in_table}": 2})
    site = {key: slab[key] for key in ("DEM", "SLIP_SURFACE", "OUTLINE")}
    other = {"FRICTION_SD" if in_table == "cohesion" else "COHESION_SD": 2}
    found = run("probability", site, other, MATERIALS=materials, CORRELATION=0.8)
    of_c, of_phi = block_fs(cohesion=2) - block_fs(cohesion=0), block_fs(friction=18) - block_fs(friction=16)
    assert found["FS_SD"] == pytest.approx(math.sqrt(of_c**2 + of_phi**2 + 1.6 * of_c * of_phi), rel=0.02)


def test_probability_warns_of_deviations_that_do_not_act_in_full(files, slab):
    soils = [((-20, 0), {"cohesion": 0, "friction": 24}), ((0, 20), {"cohesion": 30, "friction": 0})]
    zones = files.vector(
        "polygon", [(rectangle(-40, 40, *span), {**soil, "unit_weight": 19, "sd_friction": 1}) for span, soil in soils]
    )
    site = {key: slab[key] for key in ("DEM", "SLIP_SURFACE", "OUTLINE")} | {"MATERIALS": zones, "SAMPLES": 100}
    found = run("probability", site, COHESION_SD=5, SLIP_FRICTION=15)
    assert "fell outside a property's range" in found.warnings and "sd_friction does not act" in found.warnings
    assert "Where cohesion is 0" in run("probability", site, COHESION_SD=5, DISTRIBUTION="lognormal").warnings
    assert "CORRELATION has no effect" in run("probability", site, CORRELATION=-0.5).warnings
