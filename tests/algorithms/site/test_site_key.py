"""SITE in every algorithm: the same as the separate keys, and what is given beside it."""

import json
import shutil
from pathlib import Path

import pytest
from qgis.core import (
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
)
from qgis.core import QgsProcessingModelChildParameterSource as Source
from support.faults import HILL_BOX, SOIL, hill_ground, hill_job, slab_fs, slab_shape, taking
from support.outputs import refusal
from support.qgis_run import algorithm, run
from support.sites import rectangle
from support.sweeps import sweep


def whole_site(files):
    return {
        "DEM": files.raster(hill_ground, HILL_BOX, 1),
        "MATERIALS": files.materials(("clay", 8, 24, 19, 20), ("rock", 60, 38, 22, 22)),
        "LAYER_BASES": [files.raster(lambda x, y: 5 + x / 50, HILL_BOX, 2)],
        "LAYER_KIND": "depth",
        "WATER_TABLE": files.raster(lambda x, y: hill_ground(x, y) - 3, HILL_BOX, 2),
        "WATER_UNIT_WEIGHT": 10.2,
        "KH": 0.03,
        "KV": 0.02,
        "LOADS": [files.one("polygon", rectangle(-20, -8, -35, 35), magnitude=15)],
        "FLOOR": files.raster(lambda x, y: hill_ground(x, y) - 9, HILL_BOX, 2),
    }


def numbers(found):
    return {key: value for key, value in found.items() if isinstance(value, float)}


def in_a_model(name, site, own):
    """`definesite`, whose temporary output is the SITE of the next step."""
    model = QgsProcessingModelAlgorithm("Two steps")
    for step, values in (("definesite", site), (name, own)):
        child = QgsProcessingModelChildAlgorithm(f"slope3d:{step}")
        child.setChildId(step)
        for key, value in values.items():
            child.addParameterSources(key, [Source.fromStaticValue(value)])
        if step == name:
            child.addParameterSources("SITE", [Source.fromChildOutput("definesite", "OUTPUT")])
            output = QgsProcessingModelOutput("out")
            output.setChildId(name)
            output.setChildOutputName("OUTPUT")
            child.setModelOutputs({"out": output})
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    assert model.validate()[0]
    outputs = {each.name(): "TEMPORARY_OUTPUT" for each in model.destinationParameterDefinitions()}
    return run(model, outputs, OUTPUT=None)["CHILD_RESULTS"][name]


def test_every_algorithm_with_a_dem_takes_a_site():
    assert taking("SITE") == taking("DEM") and len(taking("SITE")) == 30


@pytest.mark.parametrize("name", sweep(taking("SITE"), 2))
def test_a_site_gives_what_its_separate_keys_give(files, name):
    site = whole_site(files)
    own = {key: value for key, value in hill_job(files, name).items() if key not in (*site, *SOIL)}
    made = algorithm(name)
    separate = run(name, own, {key: value for key, value in site.items() if made.parameterDefinition(key)})
    file = run("definesite", site, OUTPUT=files.path(".json"))["OUTPUT"]
    untouched = {each.name(): each.defaultValue() for each in made.parameterDefinitions() if not each.isDestination()}
    from_site = run(name, untouched, own, SITE=file)
    assert numbers(separate) and numbers(from_site) == numbers(separate)
    assert from_site.warnings == separate.warnings or "is not used" in separate.warnings
    assert numbers(in_a_model(name, site, untouched | own)) == numbers(separate)


@pytest.fixture
def shape(files):
    return slab_shape(files)


def site_of(files, shape, **keys):
    return run("definesite", DEM=shape["DEM"], OUTPUT=files.path(".json"), **keys)["OUTPUT"]


def on(shape, site, **keys):
    return run("hovland3d", shape, DEM=None, SITE=site, **keys)


def test_a_key_beside_the_site_replaces_its_value_and_the_report_says_so(files, shape):
    found = on(shape, site_of(files, shape, **SOIL), FRICTION=20, REPORT=files.path(".html"))
    assert found["FS"] == pytest.approx(slab_fs(friction=20))
    assert "FRICTION is given beside SITE, and replaces the file" in found.text() and "5, from SITE" in found.text()


def test_a_default_that_is_given_on_purpose_replaces_too_and_is_warned_of(files, shape):
    shaken = site_of(files, shape, **SOIL, KH=0.2)
    still = on(shape, shaken, KH=0)
    assert on(shape, shaken)["FS"] < 0.8 * slab_fs() and still["FS"] == pytest.approx(slab_fs())
    assert "KH is 0, and replaces" in still.warnings


def test_any_water_replaces_all_of_the_files(files, shape):
    table = files.table({"name": "clay", "cohesion": 5, "friction": 30, "unit_weight": 19, "ru": 0.3})
    for water in ({"RU": 0.3, **SOIL}, {"MATERIALS": table}):
        wet = on(shape, site_of(files, shape, **water), WATER_DEPTH=1)
        assert wet["FS"] == pytest.approx(run("hovland3d", shape, SOIL, WATER_DEPTH=1)["FS"]) and wet["FS"] < slab_fs()


def test_a_raster_beside_the_site_does_not_take_the_kind_of_the_files(files):
    job = hill_job(files, "hovland3d")
    depths, levels = (
        files.raster(each, HILL_BOX, 1) for each in (lambda x, y: 1.0, lambda x, y: hill_ground(x, y) - 3)
    )
    site = site_of(files, job, **SOIL, WATER_TABLE=depths, WATER_KIND="depth")
    found = run("hovland3d", SITE=site, SLIP_SURFACE=job["SLIP_SURFACE"], WATER_TABLE=levels)
    assert found["FS"] == pytest.approx(run("hovland3d", job, WATER_DEPTH=3)["FS"])


def test_one_strength_beside_a_table(files, shape):
    one = site_of(files, shape, MATERIALS=files.materials(("clay", 5, 30, 19)))
    assert on(shape, one, COHESION=9)["FS"] == pytest.approx(slab_fs(cohesion=9))
    two = files.materials(("clay", 1, 10, 19), ("rock", 60, 38, 22))
    layered = site_of(
        files, shape, MATERIALS=two, LAYER_BASES=[shape["SLIP_SURFACE"]], LAYER_KIND=shape.get("SLIP_KIND")
    )
    with pytest.raises(QgsProcessingException, match="COHESION is given beside a SITE that has a table"):
        on(shape, layered, COHESION=9)
    assert on(shape, layered, **SOIL)["FS"] == pytest.approx(slab_fs())


def test_a_table_with_the_sites_names_is_matched_by_name(files):
    site, slip = whole_site(files), hill_job(files, "hovland3d")["SLIP_SURFACE"]
    job = {"SITE": run("definesite", site, OUTPUT=files.path(".json"))["OUTPUT"], "SLIP_SURFACE": slip}
    found = run("hovland3d", job, MATERIALS=files.materials(("Rock", 60, 38, 22, 22), ("Clay", 8, 24, 19, 20)))
    assert found["FS"] == run("hovland3d", job)["FS"] and "matched by name" in found.warnings


def test_a_folder_can_be_moved(files, tmp_path_factory):
    site, slip = whole_site(files), hill_job(files, "hovland3d")["SLIP_SURFACE"]
    (files.folder / "sites").mkdir()
    before = run(
        "hovland3d", SLIP_SURFACE=slip, SITE=run("definesite", site, OUTPUT=files.folder / "sites/a.json")["OUTPUT"]
    )
    moved = Path(shutil.move(files.folder, tmp_path_factory.mktemp("elsewhere")))
    assert run("hovland3d", SLIP_SURFACE=moved / Path(slip).name, SITE=moved / "sites/a.json")["FS"] == before["FS"]
    (moved / Path(site["WATER_TABLE"]).name).unlink()
    message = refusal("hovland3d", SLIP_SURFACE=moved / Path(slip).name, SITE=moved / "sites/a.json")
    assert "In SITE 'a.json', water_table names" in message and "is not there" in message


def test_no_output_takes_the_place_of_the_site_or_of_a_layer_that_it_names(files):
    site, slip = whole_site(files), hill_job(files, "hovland3d")["SLIP_SURFACE"]
    file = run("definesite", site, OUTPUT=files.path(".json"))["OUTPUT"]
    # This tool has no use for the floor, and its water is replaced.
    for key, path in (("OUTPUT_FS", site["FLOOR"]), ("OUTPUT_FS", site["WATER_TABLE"]), ("OUTPUT", site["LOADS"][0])):
        assert "would overwrite" in refusal("hovland3d", {key: path}, SITE=file, SLIP_SURFACE=slip, WATER_DEPTH=2)
    assert "would overwrite" in refusal("definesite", SITE=file, OUTPUT=file)


CODE = """<VRTDataset rasterXSize="9" rasterYSize="9"><VRTRasterBand dataType="Float32" subClass="VRTDerivedRasterBand">
<PixelFunctionLanguage>Python</PixelFunctionLanguage></VRTRasterBand></VRTDataset>"""


@pytest.mark.parametrize("named", ["/vsimem/dem.tif", "GPKG:a.gpkg:dem", "a.gpkg|subset=1", "code.vrt"])
def test_a_site_names_only_files_of_data(files, named):
    (files.folder / "code.vrt").write_text(CODE)
    path = files.folder / "site.json"
    path.write_text(json.dumps({"format": "slope3d site", "version": 1, "dem": named}))
    assert "In SITE 'site.json', dem" in refusal("infiniteslope", SOIL, SITE=path, DEPTH=2)


def test_a_key_that_takes_the_water_away_unasked_is_warned_of(files, shape):
    wet = files.table({"name": "clay", "cohesion": 5, "friction": 30, "unit_weight": 19, "ru": 0.3})
    assert "now dry" in on(shape, site_of(files, shape, MATERIALS=wet), **SOIL).warnings
    assert (
        "read as depths"
        in on(shape, site_of(files, shape, **SOIL, WATER_TABLE=shape["DEM"]), WATER_KIND="depth").warnings
    )
