"""A value in the wrong unit is named, whether it came as a number, a table or a raster."""

import re

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support.faults import (
    HILL_BOX,
    SLAB_BOX,
    SOIL,
    hill_ground,
    hill_job,
    layered_job,
    place_in,
    slab_ground,
    slab_shape,
    taking,
)
from support.qgis_run import Feedback, run
from support.sites import rectangle
from support.sweeps import sweep

DOUBTS = [
    ("UNIT_WEIGHT", 1.9, "unusual for soil or rock"),
    ("UNIT_WEIGHT", 120, "unusual for soil or rock"),
    ("FRICTION", 0.52, "radians"),
    ("COHESION", 5000, "If it is in Pa"),
    ("COHESION", 0.025, "If it is in MPa"),
]


@pytest.mark.parametrize(("key", "value", "words"), DOUBTS)
def test_a_number_a_table_and_a_raster_get_the_same_warning(files, key, value, words):
    soil, shape = SOIL | {key: value}, slab_shape(files)
    forms = [
        soil,
        {"MATERIALS": files.materials(("clay", *soil.values()))},
        soil | {key: None, f"{key}_RASTER": files.raster(lambda x, y: value, SLAB_BOX, 10)},
    ]
    assert all(words in run("hovland3d", shape, form).warnings for form in forms)


@pytest.mark.parametrize("name", sweep(taking("UNIT_WEIGHT_RASTER"), 5))
def test_every_algorithm_names_a_raster_of_densities(files, name):
    # One sheet of the map is in g/cm³.
    weights = files.raster(lambda x, y: np.where(x < -8, 1.9, 19), HILL_BOX, 2)
    found = run(name, hill_job(files, name), UNIT_WEIGHT=None, UNIT_WEIGHT_RASTER=weights)
    assert "is about 1.9 kN/m³ on" in found.warnings and place_in(found.warnings, "UNIT_WEIGHT_RASTER")[0] < -8


def test_the_tools_without_a_dem_name_them_too():
    assert "unusual for soil" in run("sideresistancechart", UNIT_WEIGHT=1.7, SLOPES="3", WIDTH_RATIOS="2").warnings
    assert "'subsoil'" in run("endeffects", SOIL, HEIGHT=5, SLOPE=2, SUBSOIL_FRICTION=0.4, LS_RATIOS="1").warnings


def test_the_sites_own_values_and_its_loads(files):
    heavy = [files.one("polygon", rectangle(-5, 5, -5, 5), magnitude=12_000)]
    for change, words in (
        ({"SLIP_FRICTION": 0.27}, "SLIP_FRICTION is 0.27"),
        ({"RU": 0.9}, "RU is 0.9"),
        ({"WATER_UNIT_WEIGHT": 1, "WATER_DEPTH": 1}, "WATER_UNIT_WEIGHT"),
        ({"LOADS": heavy}, "If it is in Pa"),
    ):
        assert words in run("hovland3d", slab_shape(files), SOIL, change).warnings


def test_a_study_that_finds_nothing_still_names_the_likely_cause(files):
    feedback = Feedback()
    with pytest.raises(QgsProcessingException, match="cannot be reached"):
        run("backanalysis", slab_shape(files), SOIL, COHESION=5000, feedback=feedback)
    assert "If it is in Pa" in " ".join(feedback.warnings)


def test_strong_bedrock_and_token_cohesion_are_no_alarm(files):
    materials = files.materials(("sand", 0.001, 35, 19), ("granite", 20_000, 55, 27))
    base = files.raster(lambda x, y: slab_ground(x, y) - 6, SLAB_BOX, 4)
    assert run("hovland3d", slab_shape(files), MATERIALS=materials, LAYER_BASES=[base]).warnings == ""


@pytest.mark.parametrize("name", sweep(taking("LAYER_BASES", "WATER_TABLE"), 4))
def test_an_ordinary_site_raises_none_of_the_checks(files, name):
    water = files.raster(lambda x, y: hill_ground(x, y) - 4, HILL_BOX, 2)
    found = run(name, layered_job(files, name, lambda x, y: hill_ground(x, y) - 8), WATER_TABLE=water)
    assert not re.search("LAYER_|WATER_|unusual|buried|cohesion|friction|not analysed", found.warnings)


@pytest.mark.parametrize("name", sweep(taking("MATERIALS"), 2))
def test_a_soil_in_pascals_is_named_though_the_base_avoids_it(files, name):
    soils = (("fill", 8, 20, 19), ("soft clay", 15000, 0, 16))
    job = layered_job(files, name, lambda x, y: hill_ground(x, y) - 12, materials=soils)
    assert "The cohesion of 'soft clay' is about 15,000 kPa" in run(name, job).warnings


@pytest.mark.parametrize(("mark", "reach"), [(255, 8), (5000, 1)])
def test_a_few_cells_of_cohesion_far_above_the_rest(files, mark, reach):
    cohesion = files.raster(lambda x, y: np.where(np.hypot(x, y) < reach, mark, 5), SLAB_BOX, 1)
    found = run("hovland3d", slab_shape(files), SOIL, COHESION=None, COHESION_RASTER=cohesion)
    assert f"reaches {mark:,} kPa" in found.warnings


def test_granite_and_foamed_glass_are_no_doubt(files):
    assert run("hovland3d", slab_shape(files), COHESION=3000, FRICTION=50, UNIT_WEIGHT=26).warnings == ""
    assert run("hovland3d", slab_shape(files), COHESION=0, FRICTION=40, UNIT_WEIGHT=3.5).warnings == ""


@pytest.mark.parametrize(
    ("variable", "values", "doubt"),
    [
        ("friction", "0.3, 0.5", "radians"),
        ("water_depth", "296, 298", "If they are levels"),
        ("friction", "0, 1, 30", None),
    ],
)
def test_the_values_of_a_sensitivity_study(files, variable, values, doubt):
    found = run("sensitivity", slab_shape(files), SOIL, VARIABLE=variable, VALUES=values, SECTION_COUNT=1)
    assert doubt in found.warnings if doubt else "VALUES" not in found.warnings
