"""A file that does not read back as it was written replaces nothing. The damage is simulated."""

import os
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from slope3d.slope3d_plugin.layers.writing import raster_file, table_file
from slope3d.slope3d_plugin.report.page import Report
from slope3d.slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from support.faults import slab_fs
from support.outputs import EVERY_ALGORITHM, coarse_slab, earlier_outputs, just_before, late_failure, quick_job
from support.qgis_run import Feedback, Results, contents, read, run
from support.sweeps import exhaustive_only, sweep


def kept_after_a_cut(files, module, key, name):
    """The output loses its end as soon as `module` has written it. Returns the folder of the kept results."""
    path = files.folder / name
    path.write_text("earlier")

    def cut(folder):
        if (folder / name).exists():
            os.truncate(folder / name, (folder / name).stat().st_size * 9 // 10)

    with (
        pytest.MonkeyPatch.context() as patch,
        just_before(lambda: patch.setattr(module, "check_room", cut), BodyAlgorithm, "execute"),
    ):
        message, kept = late_failure("hovland3d", coarse_slab(files), {key: path})
    assert f"{key} cannot be written" in message and path.read_text() == "earlier" and not list(kept.rglob(name))
    return kept


@pytest.mark.parametrize("suffix", sweep([".gpkg", ".shp", ".csv", ".geojson", ".xlsx", ".ods", ".fgb", ".gml"], 1))
def test_a_table_that_is_cut_short_is_kept_as_a_geopackage(files, suffix):
    kept = kept_after_a_cut(files, table_file, "OUTPUT_COLUMNS", f"columns{suffix}")
    rows = Results(OUTPUT=str(kept / "OUTPUT_COLUMNS.gpkg")).rows()
    assert [row["fs"] for row in rows] == pytest.approx([slab_fs()] * 200)


def test_a_raster_that_is_cut_short(files):
    kept_after_a_cut(files, raster_file, "OUTPUT_FS", "fs.tif")
    kept = kept_after_a_cut(files, raster_file, "OUTPUT_FS", "fs.asc")
    assert np.nanmedian(read(kept / "OUTPUT_FS" / "fs.asc.tif")[0]) == pytest.approx(slab_fs())


@pytest.mark.parametrize("name", sweep(EVERY_ALGORITHM, 1))
@exhaustive_only
def test_a_disk_that_drops_what_it_is_given(files, monkeypatch, name):
    outputs, _ = earlier_outputs(name, files.folder / "out")
    before = contents(files.folder / "out")
    monkeypatch.setattr(os, "fsync", lambda file: os.ftruncate(file, os.fstat(file).st_size - 1))
    assert "does not read back" in late_failure(name, quick_job(files, name), outputs, REPORT=None)[0]
    assert contents(files.folder / "out") == before


@exhaustive_only
def test_a_fault_in_the_report_does_not_cost_the_run(files):
    class Listening(Feedback):
        def reportError(self, text, *_):
            self.warnings.append(text)

    feedback, path = Listening(), files.path(".csv")
    with just_before(lambda: 1 / 0, Report, "figure"), pytest.raises(QgsProcessingException):
        run("hovland3d", coarse_slab(files), OUTPUT=path, REPORT=files.path(".html"), feedback=feedback)
    assert any("FS = 1.79" in each and "kept in" in each for each in feedback.warnings) and not Path(path).exists()
