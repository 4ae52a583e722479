"""Two spellings of one file: no output may take the place of an input, or of another output."""

import os
import shutil
import unicodedata
from pathlib import Path

import pytest
from osgeo import gdal
from support.disks import caseless_disk, second_name
from support.example import all_outputs
from support.faults import slab_fs, taking
from support.outputs import EVERY_OUTPUT, coarse_slab, dump, quick_job, refusal, table_in
from support.qgis_run import algorithm, contents, run
from support.sweeps import exhaustive_only, sweep

COMPOSED, DECOMPOSED = (unicodedata.normalize(form, "Böschung") for form in ("NFC", "NFD"))
OVER_THE_DEM = [(name, key) for name, key in EVERY_OUTPUT if name in taking("DEM") and key != "OUTPUT_SURFACES"]


@pytest.fixture(scope="module")
def stick(tmp_path_factory):
    with caseless_disk(tmp_path_factory.mktemp("caseless") / "stick") as folder:
        yield folder


@pytest.fixture
def caseless(stick, tmp_path):
    (stick / tmp_path.name / "Site").mkdir(parents=True)
    return stick / tmp_path.name / "Site"


@pytest.mark.parametrize(("name", "key"), [("outlinesurface", "OUTPUT"), *sweep(OVER_THE_DEM, 0)])
@pytest.mark.parametrize("alias", ["other case", "hard link"])
def test_no_output_overwrites_the_dem(files, request, name, key, alias):
    job = quick_job(files, name)
    folder = request.getfixturevalue("caseless") if alias == "other case" else files.folder
    suffix = Path(all_outputs(algorithm(name), folder)[key]).suffix
    # GDAL knows a GeoTIFF by its contents.
    job["DEM"], output = shutil.copyfile(job["DEM"], folder / f"DEM{suffix}"), folder / f"dem{suffix}"
    if alias == "hard link":
        os.link(job["DEM"], output)
    before = contents(folder)
    assert f"{key} would overwrite {output}, which is also DEM" in refusal(name, job, {key: output})
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("first", "second"), [("a.gpkg", "A.GPKG"), ("a.csv", "../site/a.csv"), ("Öl.shp", "öl.shp"), ("a.shp", "A.dbf")]
)
def test_two_outputs_that_do_not_exist_yet(files, caseless, first, second):
    job = {**coarse_slab(files), "OUTPUT": caseless / first, "OUTPUT_COLUMNS": caseless / second}
    assert "would overwrite" in refusal("hovland3d", job) and not contents(caseless)


@exhaustive_only
def test_two_spellings_of_a_new_geopackage_both_get_their_table(files, caseless):
    paths = {
        "OUTPUT": table_in(caseless / "a.gpkg", "bodies"),
        "OUTPUT_COLUMNS": table_in(caseless / "A.gpkg", "columns"),
    }
    found = run("hovland3d", coarse_slab(files), paths)
    assert found.rows()[0]["fs"] == pytest.approx(slab_fs()) and len(found.rows("OUTPUT_COLUMNS")) == 200


def test_an_input_table_by_another_spelling_of_its_geopackage(files, caseless):
    job = coarse_slab(files)
    path = shutil.copyfile(job["OUTLINE"], caseless / "Site.gpkg")
    before = dump(path)
    paths = {"OUTLINE": f"{path}|layername=layer", "OUTPUT": table_in(caseless / "site.gpkg", "layer")}
    assert "also OUTLINE" in refusal("hovland3d", job, paths) and dump(path) == before


def test_an_input_in_an_output_folder(files, caseless):
    job = quick_job(files, "endeffects")
    job["DEM"] = shutil.copyfile(job["DEM"], caseless / "SLIP_LC1_LS1.TIF")
    assert "also DEM" in refusal("endeffects", job, OUTPUT_SURFACES=caseless)


@pytest.mark.parametrize("names", [("a", "A"), (COMPOSED, DECOMPOSED)])
@exhaustive_only
def test_names_are_two_files_exactly_where_the_disk_says_so(files, names):
    first, second = (files.folder / f"{name}.tif" for name in names)
    job = {**coarse_slab(files), "OUTPUT_FS": second}
    job["DEM"] = shutil.copyfile(job["DEM"], first)
    if second.exists():
        assert "also DEM" in refusal("hovland3d", job)
    else:
        assert run("hovland3d", job)["FS"] == pytest.approx(slab_fs())


def test_one_folder_mounted_in_two_places(files):
    first, second = files.folder / "first", files.folder / "second"
    first.mkdir(), second.mkdir()
    with second_name(first, second):
        paths = {"OUTPUT": first / "a.csv", "OUTPUT_COLUMNS": second / "a.csv"}
        assert "also OUTPUT" in refusal("hovland3d", coarse_slab(files), paths)


@pytest.mark.parametrize(("key", "name"), [("OUTPUT_FS", "slide.asc"), ("REPORT", "slide.dbf")])
def test_the_sidecars_of_an_input(files, key, name):
    """An ASCII grid brings a .prj, which would give the outline another CRS."""
    job, outline = coarse_slab(files), files.folder / "slide.shp"
    gdal.VectorTranslate(str(outline), job["OUTLINE"], dstSRS="EPSG:4326")
    before = contents(files.folder)
    assert "also OUTLINE" in refusal("hovland3d", job, {key: files.folder / name}, OUTLINE=outline)
    assert contents(files.folder) == before


def test_the_sidecars_of_a_shapefile_in_capitals(files):
    job = coarse_slab(files)
    gdal.VectorTranslate(str(files.folder / "OLD.shp"), job["OUTLINE"])
    for each in list(files.folder.glob("OLD.*")):
        each.rename(each.with_name(each.name.upper()))
    assert "also OUTLINE" in refusal(
        "hovland3d", job, OUTLINE=files.folder / "OLD.SHP", REPORT=files.folder / "OLD.DBF"
    )
