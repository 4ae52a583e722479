"""A real disk fills up: an error, the earlier results whole, and the new ones kept."""

import tempfile

import numpy as np
import pytest
from qgis.core import QgsApplication
from slope3d.slope3d_plugin.layers.writing import scratch
from slope3d.slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from support.disks import PAGE, fill, small_disk
from support.faults import slab_fs
from support.outputs import (
    EVERY_ALGORITHM,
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
from support.qgis_run import Results, contents, read, run
from support.sweeps import exhaustive_only, sweep

FORMATS = [
    *(("OUTPUT_COLUMNS", suffix) for suffix in (".gpkg", ".shp", ".csv", ".geojson", ".xlsx", ".fgb", ".gml")),
    *(("OUTPUT_FS", suffix) for suffix in (".tif", ".asc", ".gpkg")),
    ("REPORT", ".html"),
]


@pytest.fixture
def disk(tmp_path):
    with small_disk(tmp_path / "disk") as folder:
        (folder / "out").mkdir()
        yield folder


@pytest.mark.parametrize(("key", "suffix"), [FORMATS[0], *sweep(FORMATS[1:], 0)])
def test_an_earlier_result_stays_whole_and_the_new_one_is_kept(files, disk, key, suffix):
    job = {**coarse_slab(files), key: disk / "out" / f"result{suffix}"}
    run("hovland3d", job, COHESION=50)
    before = contents(disk / "out")
    fill(disk, leaving=2 * PAGE if key != "OUTPUT_FS" else PAGE)
    with just_before(lambda: fill(disk) if key == "OUTPUT_FS" else None):
        message, kept = late_failure("hovland3d", job)
    assert f"{key} cannot be written" in message and "No space left" in message and "FS = 1.79" in message
    assert contents(disk / "out") == before
    assert kept_numbers(kept)["FS"] == pytest.approx(slab_fs())
    # OUTPUT was a temporary layer.
    assert Results(OUTPUT=str(kept / "OUTPUT.gpkg")).rows()[0]["fs"] == pytest.approx(slab_fs())
    path = kept / key / f"result{suffix}"
    if key == "OUTPUT_FS":
        assert np.nanmedian(read(path)[0]) == pytest.approx(slab_fs(), rel=1e-5)
    elif key == "REPORT":
        assert "1.791" in path.read_text(encoding="utf-8")
    else:
        assert [float(row["fs"]) for row in Results(OUTPUT=str(path)).rows()] == pytest.approx([slab_fs()] * 200)


@pytest.mark.parametrize("name", sweep(EVERY_ALGORITHM, 1))
def test_every_algorithm_keeps_both_results(files, disk, name):
    outputs, _ = earlier_outputs(name, disk / "out")
    before = contents(disk / "out")
    with just_before(lambda: fill(disk)):
        _, kept = late_failure(name, quick_job(files, name), outputs)
    assert contents(disk / "out") == before
    assert all(any((kept / key).iterdir()) for key in outputs if key != "OUTPUT_PRISMS")
    assert kept_numbers(kept) or name == "examplesite"


def test_a_disk_that_is_full_already_is_refused_before_the_run(files, disk):
    fill(disk)
    assert "No space left" in refusal("hovland3d", coarse_slab(files), OUTPUT=disk / "out" / "bodies.gpkg")


# With 8 or 20 pages left, SQLite fails in the middle of a statement, and GDAL would write on outside the transaction.
@pytest.mark.parametrize("pages", [8, *sweep(range(2, 70, 3), 0)])
def test_the_tables_of_a_geopackage_stay_as_they_were(files, disk, pages):
    path = disk / "out" / "site.gpkg"
    job = {**coarse_slab(files), "OUTPUT": table_in(path, "bodies"), "OUTPUT_COLUMNS": table_in(path, "columns")}
    run("hovland3d", job, COHESION=50)
    before = dump(path)
    fill(disk, leaving=pages * PAGE)
    _, kept = late_failure("hovland3d", job, CELL_SIZE=1)
    assert dump(path) == before and list(contents(disk / "out")) == ["site.gpkg"]
    assert len(Results(OUTPUT=f"{kept}/OUTPUT/site.gpkg|layername=columns").rows()) == 800


@exhaustive_only
def test_the_results_are_kept_elsewhere_if_the_temporary_folder_is_on_that_disk(files, disk, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(disk))
    with just_before(lambda: fill(disk)):
        _, kept = late_failure("hovland3d", coarse_slab(files), OUTPUT=disk / "out" / "bodies.csv")
    assert str(kept).startswith(QgsApplication.qgisSettingsDirPath().rstrip("/"))
    assert kept_numbers(kept)["FS"] == pytest.approx(slab_fs())
    scratch.remove_folder(kept)


@pytest.mark.parametrize(("key", "suffix"), sweep(FORMATS, 2))
@pytest.mark.parametrize("pages", sweep([0, 1, 3], 1))
@exhaustive_only
def test_with_one_disk_for_everything_the_message_has_the_numbers(files, disk, monkeypatch, key, suffix, pages):
    job = {**coarse_slab(files), "CELL_SIZE": 0.5, key: disk / "out" / f"result{suffix}"}
    job["OUTPUT_FS"] = job.get("OUTPUT_FS", disk / "out" / "fs.asc")
    run("hovland3d", job, COHESION=50, CELL_SIZE=4)
    before = contents(disk / "out")
    monkeypatch.setattr(tempfile, "tempdir", str(disk))
    monkeypatch.setattr(scratch, "_AMPLE_BYTES", 0)
    with just_before(lambda: fill(disk, pages * PAGE * (suffix != ".tif")), BodyAlgorithm, "_write"):
        message, _ = late_failure("hovland3d", job)
    assert "FS = 1.79" in message and contents(disk / "out") == before
