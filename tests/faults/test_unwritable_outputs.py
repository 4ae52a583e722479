"""An output that cannot be written is found before the run, and one that fails later costs nothing."""

import errno
import os
import sqlite3
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
from osgeo import gdal
from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from slope3d.slope3d_plugin.layers.writing import loaded_layers
from support.disks import read_only, second_name
from support.faults import slab_fs
from support.outputs import (
    EVERY_OUTPUT,
    coarse_slab,
    dump,
    earlier_outputs,
    just_before,
    kept_numbers,
    late_failure,
    quick_job,
    refusal,
    table_in,
)
from support.qgis_run import contents, run
from support.sweeps import exhaustive_only, sweep


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    yield tmp_path / "out"
    QgsProject.instance().clear()


def lock(monkeypatch, is_locked):
    """Simulated: Windows lets nobody rename a file that GDAL has open."""
    replace = os.replace

    def refusing(source, destination):
        if is_locked(Path(source), Path(destination)):
            raise PermissionError(errno.EACCES, "The process cannot access the file")
        replace(source, destination)

    monkeypatch.setattr(os, "replace", refusing)


@pytest.mark.parametrize("fault", ["locked", "read-only", "read-only disk"])
@pytest.mark.parametrize(("name", "key"), sweep(EVERY_OUTPUT, 1))
def test_every_output_is_checked_before_the_run(files, out, monkeypatch, name, key, fault):
    outputs, earlier = earlier_outputs(name, out)
    before = contents(out)
    with ExitStack() as stack:
        if fault == "locked":
            lock(monkeypatch, lambda *paths: earlier[key] in paths)
        elif fault == "read-only":
            earlier[key].chmod(0o444)
        else:
            stack.enter_context(read_only(out))
        assert f"{key} cannot be written" in refusal(name, quick_job(files, name), {key: outputs[key]})
    assert contents(out) == before


@pytest.mark.parametrize(("key", "name", "held"), [("OUTPUT", "a.shp", "a.dbf"), ("OUTPUT_FS", "a.bil", "a.hdr")])
def test_a_locked_sidecar(files, out, monkeypatch, key, name, held):
    job = {**coarse_slab(files), key: out / name}
    run("hovland3d", job)
    before = contents(out)
    lock(monkeypatch, lambda *paths: out / held in paths)
    message = refusal("hovland3d", job)
    assert held in message and "Close it in other programs" in message and contents(out) == before


LOADED = [("OUTPUT", "a.gpkg"), ("OUTPUT", "a.shp"), ("OUTPUT_FS", "a.tif")]


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(loaded_layers, "LOCKS_OPEN_FILES", True)


@pytest.mark.parametrize(("key", "name"), LOADED)
def test_a_loaded_output_is_replaced_where_the_system_allows_and_its_layer_shows_the_new_one(files, out, key, name):
    job = {**coarse_slab(files), key: out / name}
    kind = QgsRasterLayer if key == "OUTPUT_FS" else QgsVectorLayer
    layer = QgsProject.instance().addMapLayer(kind(run("hovland3d", job, COHESION=50)[key], "First try"))

    def shown():
        if key == "OUTPUT_FS":
            return layer.dataProvider().sample(layer.extent().center(), 1)[0]
        return next(layer.getFeatures())["fs"]

    assert shown() > 1.5 * slab_fs()
    run("hovland3d", job)
    assert shown() == pytest.approx(slab_fs(), rel=1e-3)


@pytest.mark.parametrize(("key", "name"), sweep(LOADED, 1))
def test_an_output_that_is_loaded_on_windows(files, out, windows, key, name):
    job = {**coarse_slab(files), key: out / name}
    kind = QgsRasterLayer if key == "OUTPUT_FS" else QgsVectorLayer
    layer = QgsProject.instance().addMapLayer(kind(run("hovland3d", job, COHESION=50)[key], "First try"))
    assert "open in QGIS, as the layer 'First try'. Remove" in refusal("hovland3d", job)
    QgsProject.instance().removeMapLayer(layer)
    assert run("hovland3d", job)["FS"] == pytest.approx(slab_fs())


def test_a_loaded_file_in_an_output_folder_on_windows(files, out, windows):
    gdal.Translate(str(out / "dem.tif"), coarse_slab(files)["DEM"])
    QgsProject.instance().addMapLayer(QgsRasterLayer(str(out / "dem.tif"), "Mine"))
    assert "the layer 'Mine'" in refusal("examplesite", OUTPUT=out)


@exhaustive_only
def test_a_loaded_table_of_a_geopackage_is_replaced_unless_it_is_being_edited(files, out):
    job = {**coarse_slab(files), "OUTPUT": table_in(out / "site.gpkg", "bodies")}
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(run("hovland3d", job, COHESION=50)["OUTPUT"], "Bodies"))
    assert run("hovland3d", job).rows()[0]["fs"] == pytest.approx(slab_fs())
    layer.startEditing()
    assert "the layer 'Bodies'" in refusal("hovland3d", job)
    layer.rollBack()


def test_a_geopackage_that_cannot_take_the_table(files, out):
    job, path = coarse_slab(files), out / "site.gpkg"
    gdal.Translate(str(path), job["DEM"], options="-ot Float32 -co RASTER_TABLE=ground")
    assert "has a raster named Ground" in refusal("hovland3d", job, OUTPUT=table_in(path, "Ground"))
    path.write_text("notes")
    assert "is no GeoPackage" in refusal("hovland3d", job, OUTPUT=table_in(path, "bodies"))


@pytest.mark.parametrize(
    ("key", "name"),
    [
        *(("OUTPUT_FS", name) for name in ("a.png", "a.vrt", "missing/a.tif")),
        *(("OUTPUT", name) for name in ("a.gpx", "a.dxf", "a" * 300 + ".gpkg")),
        ("REPORT", "pipe.html"),
    ],
    ids=lambda text: text[-12:],
)
def test_a_format_or_a_name_that_cannot_be(files, out, key, name):
    os.mkfifo(out / "pipe.html")
    assert f"{key} cannot be written" in refusal("hovland3d", coarse_slab(files), {key: out / name})
    assert list(contents(out)) == ["pipe.html"]


def test_a_file_that_cannot_be_renamed_after_all_takes_the_others_back(files, out):
    """A real one: a mount point, as a single file that is handed to a container."""
    paths = {"OUTPUT": out / "a.shp", "OUTPUT_FS": out / "a.tif", "OUTPUT_COLUMNS": table_in(out / "a.gpkg", "a")}
    run("hovland3d", coarse_slab(files), paths, COHESION=50)
    before = contents(out)
    with second_name(out / "a.tif", out / "a.tif"):
        message, kept = late_failure("hovland3d", coarse_slab(files), paths)
    assert "OUTPUT_FS cannot be written" in message and contents(out) == before
    assert kept_numbers(kept)["FS"] == pytest.approx(slab_fs())


@exhaustive_only
def test_one_geopackage_that_is_locked_in_the_run_takes_the_other_back(files, out, monkeypatch):
    paths = {"OUTPUT": table_in(out / "a.gpkg", "a"), "OUTPUT_COLUMNS": table_in(out / "b.gpkg", "b")}
    run("hovland3d", coarse_slab(files), paths, COHESION=50)
    before = dump(out / "a.gpkg"), dump(out / "b.gpkg")
    monkeypatch.setenv("OGR_SQLITE_PRAGMA", "busy_timeout=10")
    with closing(sqlite3.connect(out / "b.gpkg")) as other, just_before(lambda: other.execute("begin immediate")):
        assert "OUTPUT_COLUMNS cannot be written" in late_failure("hovland3d", coarse_slab(files), paths)[0]
    assert (dump(out / "a.gpkg"), dump(out / "b.gpkg")) == before


def test_an_earlier_file_that_cannot_be_put_back_is_named_and_not_deleted(files, out, monkeypatch):
    path = out / "a.csv"
    path.write_text("earlier")
    lock(monkeypatch, lambda source, destination: destination == path != source)
    message, _ = late_failure("hovland3d", coarse_slab(files), OUTPUT=path)
    (stranded,) = out.rglob("a.csv")
    assert stranded.read_text() == "earlier" and str(stranded) in message


@exhaustive_only
def test_a_geopackage_that_appears_in_the_run_keeps_its_tables(files, out):
    job, path = coarse_slab(files), out / "site.gpkg"
    with just_before(lambda: path.write_bytes(Path(job["OUTLINE"]).read_bytes())):
        found = run("hovland3d", job, OUTPUT=table_in(path, "bodies"))
    assert (
        found.rows()[0]["fs"] == pytest.approx(slab_fs())
        and QgsVectorLayer(f"{path}|layername=layer").featureCount() == 1
    )
