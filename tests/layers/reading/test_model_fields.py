"""The fields of strength models and of water in MATERIALS: what is read, refused and warned of."""

import re

import pytest
from qgis.core import QgsProcessingException
from slope3d.slope3d_plugin.layers.reading.numbers import parse_pairs
from support.qgis_run import Files, run
from support.strength_cases import HOEK_BROWN, PLAIN, below_slab_ground, slab_of

CURVE, CLAY = {"model": "curve"}, {"model": "undrained", "su": 30}
BEDS = {"bedding_dip": 20, "bedding_direction": 90, "bedding_cohesion": 2, "bedding_friction": 11}
REFUSED = [
    (
        HOEK_BROWN | {"jrc": 5},
        "'jrc' of MATERIALS, row 1.* hoek_brown does not use. Leave it blank, or set model to bar",
    ),
    (HOEK_BROWN | {"friction": 30}, "'friction' of MATERIALS, row 1"),
    ({"su": 30}, "'su' of MATERIALS, row 1.*set model to undrained"),
    (HOEK_BROWN | {"gsi": 120}, "'gsi' of MATERIALS, row 1.*, is 120. Give a value from 1 to 100"),
    (HOEK_BROWN | {"mi": ""}, "'mi' of MATERIALS, row 1.*, is empty"),
    (HOEK_BROWN | {"ucs": 35}, "'ucs' of MATERIALS, row 1.*, is 35, which looks like MPa.*'35 MPa' or 35000"),
    ({"model": "barton_bandis", "friction": 25, "jrc": 4, "jcs": 60}, "'jcs' of MATERIALS, row 1.*looks like MPa"),
    ({"model": "hoek"}, "'model' of MATERIALS, row 1.*, is 'hoek'. Choose from mohr_coulomb, undrained"),
    (CURVE | {"envelope": "0 5; 100 60; 200 55"}, "row 1.* has an envelope that falls after σ′ = 100 kPa"),
    (CURVE | {"envelope": "100 60; 0 5"}, "row 1.*List the pairs by rising σ′"),
    (CURVE | {"envelope": "50 10; 100 60"}, "row 1.*negative at σ′ = 0"),
    (CURVE | {"envelope": "0 5; 100"}, "row 1.*not a list of pairs"),
    (CURVE | {"envelope": "0 5"}, "row 1.*at least two pairs"),
    ({"model": "undrained"}, "row 1.*Give su, su_gradient or su_ratio"),
    (CLAY | {"ocr": 3}, "row 1.*ocr, which acts only through su_ratio"),
    (CLAY | {"su_min": 50, "su_max": 40}, "row 1.*su_min above su_max"),
    (CLAY | {"phi_b": 10}, "'phi_b' of MATERIALS, row 1.*undrained does not use"),
    (CLAY | {"sd_gsi": 4}, "'sd_gsi' of MATERIALS, row 1.*no gsi"),
    (PLAIN | {"bedding_dip": 20}, "row 1.*no bedding_direction or bedding_cohesion or bedding_friction"),
    (PLAIN | BEDS | {"bedding_a": 40}, "row 1.*bedding_a of 40°, above its bedding_b of 30°"),
    (PLAIN | {"suction_max": 20}, "row 1.*no phi_b"),
    (PLAIN | {"water": "wet"}, "'water' of MATERIALS, row 1.*, is 'wet'. Give table, dry"),
    (PLAIN | {"water": 1}, "water of 'soil' in MATERIALS is 1, but PIEZOMETRIC_SURFACES has 0"),
    (PLAIN | {"water": "dry", "ru": 0.2}, "row 1.*both ru and"),
]
WARNED = [
    (PLAIN | {"su": 30}, {}, "'su' of MATERIALS, row 1.*, holds 30, which the model mohr_coulomb does not use"),
    (HOEK_BROWN | {"ucs": "300 kPa"}, {}, "weaker than any rock"),
    (CURVE | {"envelope": "0 5; 30 20"}, {}, "ends at σ′ = 30 kPa, but 100% of the base bears more"),
    (PLAIN | {"phi_b": 10}, {}, "phi_b of 'soil' has no effect"),
    (PLAIN | {"phi_b": 10}, {"WATER_DEPTH": 25}, "Suction in 'soil' reaches 196 kPa.*Give suction_max"),
    (PLAIN | {"b_bar": 1}, {}, "b_bar of 'soil' has no effect"),
    (PLAIN | {"water": "table"}, {}, "water of 'soil' is the table, but there is none"),
    (PLAIN | BEDS | {"bedding_cohesion": 50, "bedding_friction": 40}, {}, "beds of 'soil' are stronger"),
    (CLAY, {"SIDE_K": "k0"}, "sides have no friction.*SIDE_COHESION"),
]


@pytest.fixture(scope="module")
def shape(tmp_path_factory):
    return slab_of(Files(tmp_path_factory.mktemp("fields")), cell=2)


def found_with(files, shape, material, **more):
    return run("hovland3d", shape, more, MATERIALS=files.table({"name": "soil", "unit_weight": 19, **material}))


@pytest.mark.parametrize(("material", "message"), REFUSED)
def test_a_bad_row_is_refused_with_its_place_and_the_remedy(files, shape, material, message):
    with pytest.raises(QgsProcessingException, match=message):
        found_with(files, shape, material)


@pytest.mark.parametrize(("material", "more", "message"), WARNED)
def test_a_doubtful_row_is_warned_of(files, shape, material, more, message):
    assert re.search(message, found_with(files, shape, material, **more).warnings)


@pytest.mark.parametrize(
    "material",
    [
        {"Model": "Hoek-Brown", "UCS (MPa)": 5, "GSI": 20, "mi": 7, "cohesion": 0, "friction": "", "su": "-"},
        {"model": "hoek_brown", "sigci_psi": 725.19, "gsi": 20, "mi": 7, "disturbance": 0},
    ],
)
def test_a_model_is_read_however_it_is_spelt(files, shape, material):
    found = found_with(files, shape, material)
    assert found["FS"] == pytest.approx(2.9266, rel=1e-4) and "MATERIALS" not in found.warnings


def test_an_envelope_takes_the_unit_of_its_field(files, shape):
    found = found_with(files, shape, CURVE | {"envelope (MPa)": "0 0.005; 0.2 0.05859"})
    assert found["FS"] == pytest.approx(0.8999, rel=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        *("0 5; 100 60.5", "0,5; 100,60.5", "0, 5; 100, 60.5;", "0 5; 100 60,5", "(0, 5), (100, 60.5)"),
        *("[[0, 5], [100, 60.5]]", "0:5 100:60.5", "0:5, 100:60.5", "0 5, 100 60.5", "0,5 100,60.5", "0 5|1e2 60.5"),
    ],
)
def test_pairs_are_read_as_people_write_them(text):
    assert parse_pairs(text) == [(0, 5), (100, 60.5)]


def test_a_surface_that_no_material_picks_is_named_and_a_single_material_takes_the_first(files, shape):
    surfaces = {"PIEZOMETRIC_SURFACES": [below_slab_ground(files, -1)]}
    assert "Surface 1 of PIEZOMETRIC_SURFACES is not used" in found_with(files, shape, PLAIN, **surfaces).warnings
    single = run("hovland3d", shape, surfaces, MATERIALS=None, COHESION=5, FRICTION=15, UNIT_WEIGHT=19)
    assert single["FS"] == pytest.approx(0.3834, rel=1e-3)
