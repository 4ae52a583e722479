"""Back analysis, sensitivity and probability vary any number of any model."""

import math

import pytest
from qgis.core import QgsProcessingException
from scipy.stats import norm
from slope3d.slope3d_plugin.engine.site.material_fields import VARIED
from support import sites
from support.qgis_run import run
from support.strength_cases import HOEK_BROWN, PLAIN, below_slab_ground, slab_of
from support.sweeps import sweep

BEDS = {"bedding_dip": 33, "bedding_direction": 100, "bedding_cohesion": 2, "bedding_friction": 11}
# Between them, these have every field, and FS depends on each.
MATERIALS = [
    PLAIN | BEDS | {"bedding_a": 6, "bedding_b": 28},
    PLAIN | {"phi_b": 10, "suction_max": 12},
    PLAIN | {"b_bar": 0.5},
    HOEK_BROWN | {"ucs": 5000, "disturbance": 0.3},
    {"model": "barton_bandis", "friction": 22, "jrc": 6, "jcs": 20_000},
    {"model": "power", "power_a": 1.2, "power_b": 0.8, "power_d": 4},
    {"model": "undrained", "su": 9, "su_gradient": 1, "su_datum": 108, "su_ratio": 0.1, "ocr": 2, "ocr_exponent": 0.7},
    {"model": "undrained", "su": 9, "su_min": 30},
    {"model": "undrained", "su": 90, "su_max": 30},
]


def site_with(files, field, **change):
    material = next(each | {"unit_weight": 19} for each in MATERIALS if field in (*each, "unit_weight"))
    more = {"WATER_DEPTH": 8} if "phi_b" in material else {}
    more |= (
        {"LOADS": [files.one("polygon", sites.rectangle(-40, 40, -25, 25), magnitude=30)]} if field == "b_bar" else {}
    )
    return material[field], slab_of(files, cell=2, **material | change) | more


@pytest.mark.parametrize("field", sweep([each for each in VARIED if not each.startswith("drawdown")], 4))
def test_each_study_gives_what_a_table_with_that_value_does(files, field):
    own, site = site_with(files, field)
    other = 1.1 * own if field != "su_datum" else own + 2
    fs, other_fs = (run("hovland3d", each)["FS"] for each in (site, site_with(files, field, **{field: other})[1]))
    assert other_fs != pytest.approx(fs, rel=1e-4)
    assert run("sensitivity", site, VARIABLE=field, VALUES=str(other))["FS"] == pytest.approx(other_fs, rel=1e-4)
    assert len(run("sensitivity", site, VARIABLE=field).rows()) > 4

    value = run("backanalysis", site, UNKNOWN=field, TARGET_FS=other_fs, METHOD="hovland")["VALUE"]
    assert run("hovland3d", site_with(files, field, **{field: value})[1])["FS"] == pytest.approx(other_fs, rel=1e-3)

    scattered = site_with(files, field, **{f"sd_{field}": 0.1 * (other - own)})[1]
    assert run("probability", scattered, SAMPLES=100)["FS_SD"] == pytest.approx(0.1 * abs(other_fs - fs), rel=0.35)


def test_the_probability_of_an_undrained_slab_is_that_of_its_su(files):
    shear = sites.GAMMA * sites.DEPTH * math.sin(sites.DIP) * math.cos(sites.DIP)
    found = run("probability", slab_of(files, model="undrained", su=36, sd_su=5))
    assert found["PROBABILITY"] == pytest.approx(norm.cdf(shear, 36, 5), abs=0.001)


def test_a_weak_surface_and_a_crack_can_be_sought(files):
    site = slab_of(files, **HOEK_BROWN) | {"WEAK_SURFACE": below_slab_ground(files, 5), "WEAK_COHESION": 5}
    for unknown in ("weak_friction", "friction"):
        assert run("backanalysis", site, WEAK_FRICTION=30, UNKNOWN=unknown)["VALUE"] == pytest.approx(16.93, abs=0.01)
    target = sites.block_fs(push=30 * 9.81 * 3**2 / 2)
    found = run("backanalysis", slab_of(files, **PLAIN), CRACK_DEPTH=4, UNKNOWN="crack_water", TARGET_FS=target)
    assert found["VALUE"] == pytest.approx(0.75, abs=0.002)


def test_a_water_depth_that_is_sought_flows_too(files):
    found = run("backanalysis", slab_of(files, **PLAIN), WATER_FLOW="parallel", UNKNOWN="water_depth", TARGET_FS=0.6719)
    assert found["VALUE"] == pytest.approx(2, abs=0.005)


@pytest.mark.parametrize(
    ("name", "study", "message"),
    [
        ("backanalysis", {}, "No material has a value for friction.* one of ucs, gsi, mi, unit_weight"),
        ("sensitivity", {"VARIABLE": "jrc", "MATERIAL": "soil"}, "MATERIAL 'soil' has no value for jrc"),
        ("sensitivity", {"VARIABLE": "gsi", "VALUES": "50, 120"}, "A gsi in VALUES is 120"),
        ("sensitivity", {"VARIABLE": "weak_friction"}, "no WEAK_SURFACE"),
        ("probability", {"COHESION_SD": 2}, "No material has a value for cohesion"),
        ("hovland3d", {"SLIP_FRICTION": 12}, "has the model hoek_brown.*Give both"),
    ],
)
def test_what_no_material_has_is_refused(files, name, study, message):
    with pytest.raises(QgsProcessingException, match=message):
        run(name, slab_of(files, **HOEK_BROWN), study)


def test_a_deviation_that_cannot_move_fs_is_warned_of(files):
    site = slab_of(files, model="undrained", su=36, su_max=90, sd_su_max=3)
    assert "FS does not depend on what varies (su_max)" in run("probability", site, SAMPLES=20).warnings
