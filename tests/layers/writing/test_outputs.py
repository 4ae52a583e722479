"""Outputs appear whole or not at all, and load styled."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsRasterLayer,
)
from slope3d.slope3d_plugin.palette import FS_LABELS
from support.hillside import ground, in_crs
from support.outputs import dump, refusal, table_in
from support.qgis_run import EPSG, Feedback, Files, algorithm, contents, run
from support.sites import block_fs, rectangle


def test_a_failed_run_leaves_earlier_results(files, slab):
    out = Files(files.folder / "out")
    outputs = {"OUTPUT": out.path(".shp"), "OUTPUT_FS": out.path(".asc"), "REPORT": out.path(".html")}
    assert np.nanmax(run("hovland3d", slab, outputs).array("OUTPUT_FS")) == pytest.approx(block_fs())
    before = contents(out.folder)
    for change in (
        {"OUTPUT_COLUMNS": out.folder / "missing" / "columns.csv"},
        {"OUTPUT_COLUMNS": out.folder},
        {"OUTPUT_FS": out.path(".vrt")},
    ):
        with pytest.raises(QgsProcessingException, match=f"{next(iter(change))} cannot be written"):
            run("hovland3d", slab, outputs, change, SLIP_COHESION=50)
        assert contents(out.folder) == before
    assert run("hovland3d", slab, outputs, SLIP_COHESION=9).rows()[0]["fs"] == pytest.approx(block_fs(cohesion=9))


def test_an_output_may_not_be_an_input_or_another_output(files, slab):
    link = files.folder / "link.tif"
    os.symlink(slab["DEM"], link)
    before, twice = contents(files.folder), files.path(".gpkg")
    for change in (
        {"OUTPUT_FS": link},
        {"OUTPUT": slab["OUTLINE"]},
        {"OUTPUT": table_in(slab["OUTLINE"], "LAYER")},
        {"OUTPUT": twice, "OUTPUT_COLUMNS": twice},
    ):
        with pytest.raises(QgsProcessingException, match="would overwrite"):
            run("hovland3d", slab, change)
    assert contents(files.folder) == before


@pytest.mark.parametrize("new", [True, False])
def test_tables_can_be_added_to_a_geopackage_and_replaced(files, slab, new):
    path = files.path(".gpkg") if new else slab["OUTLINE"]
    slab = {**slab, "OUTLINE": f"{slab['OUTLINE']}|layername=layer"}
    outputs = {"OUTPUT": table_in(path, "Böschung 1"), "OUTPUT_COLUMNS": table_in(path, "columns")}
    for cohesion, cell in ((5, 3), (9, 5)):
        found = run("hovland3d", slab, outputs, SLIP_COHESION=cohesion, CELL_SIZE=cell)
        assert [row["fs"] for row in found.rows()] == pytest.approx([block_fs(cohesion=cohesion)])
        assert len(found.rows("OUTPUT_COLUMNS")) == found.rows()[0]["columns"]
    package = ogr.Open(path)
    assert {layer.GetName() for layer in package} == {"Böschung 1", "columns", *([] if new else ["layer"])}


def test_a_geopackage_keeps_its_tables_through_a_cancel_a_lock_and_a_clash(files, slab):
    out = Files(files.folder / "out")
    path, report = out.path(".gpkg"), Path(out.path(".html"))
    outputs = {"OUTPUT": table_in(path, "bodies"), "OUTPUT_COLUMNS": table_in(path, "columns"), "REPORT": report}
    run("hovland3d", slab, outputs, CELL_SIZE=3)
    before = dump(path), report.read_text()

    class CancelsAmidTheCopy(Feedback):
        def isCanceled(self):
            if any(Path(path + suffix).exists() for suffix in ("-journal", "-wal")):
                self.cancel()
            return super().isCanceled()

    assert not run("hovland3d", slab, outputs, CELL_SIZE=1, feedback=CancelsAmidTheCopy())
    with closing(sqlite3.connect(path)) as other:
        other.execute("begin immediate")
        assert "database is locked" in refusal("hovland3d", slab, outputs, CELL_SIZE=5)
    for clash in (path, table_in(path, "Bodies")):
        with pytest.raises(QgsProcessingException, match="would overwrite"):
            run("hovland3d", slab, outputs, OUTPUT_COLUMNS=clash)
    assert (dump(path), report.read_text()) == before and len(contents(out.folder)) == 2


@pytest.mark.parametrize("as_table", [False, True])
def test_layers_load_named_and_styled(files, slab, as_table):
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    bodies = table_in(files.path(".gpkg"), "bodies") if as_table else files.path(".gpkg")
    outputs = {"OUTPUT": bodies, "OUTPUT_FS": "TEMPORARY_OUTPUT", "OUTPUT_COLUMNS": "TEMPORARY_OUTPUT"}
    loading = {key: QgsProcessingOutputLayerDefinition(path, QgsProject.instance()) for key, path in outputs.items()}
    assert algorithm("hovland3d").run({**slab, **loading, "CELL_SIZE": 3}, context, Feedback())[1]
    labels = {}
    for path, details in context.layersToLoadOnCompletion().items():
        layer = QgsProcessingUtils.mapLayerFromString(path, context)
        details.postProcessor().postProcessLayer(layer, context, None)
        renderer = layer.renderer()
        labels[details.name] = (
            [item[0] for item in renderer.legendSymbologyItems()]
            if hasattr(renderer, "shader")
            else [rule.label() for rule in renderer.rootRule().children()]
        )
    assert {name: tuple(each[:4]) for name, each in labels.items()} == dict.fromkeys(
        ("Bodies", "Local FS", "Columns"), FS_LABELS
    )


def test_the_report_is_self_contained_and_leads_with_the_result(files, slab):
    text = run("hovland3d", slab, REPORT=files.path(".html")).text()
    order = [
        text.index(part) for part in ("0.900", "data:image/png", "c′ (kPa)", "Σ W·sin α", ">SLIP_FRICTION<", "numpy")
    ]
    assert order == sorted(order) and text.count("src=") == text.count('src="data:') == 4 and "href" not in text


def test_a_format_that_cannot_hold_a_table_is_refused(files, slab):
    out = Files(files.folder / "out")
    with pytest.raises(QgsProcessingException, match="OUTPUT cannot be written: '.shp'"):
        run("sensitivity", slab, VALUES="1", OUTPUT=out.path(".shp"))
    assert not contents(out.folder)


def test_an_output_may_not_be_a_file_that_holds_an_input_raster(files, slab):
    package, mosaic = files.path(".gpkg"), files.path(".vrt")
    gdal.Translate(package, slab["DEM"], outputType=gdal.GDT_Float32, creationOptions=["RASTER_TABLE=dem"])
    gdal.BuildVRT(mosaic, [slab["DEM"]])
    for dem, output in ((f"GPKG:{package}:dem", {"OUTPUT": package}), (mosaic, {"OUTPUT_FS": slab["DEM"]})):
        layer = QgsProject.instance().addMapLayer(QgsRasterLayer(dem))
        with pytest.raises(QgsProcessingException, match="would overwrite .* also DEM"):
            run("hovland3d", slab, output, DEM=layer.id())
    QgsProject.instance().clear()


@pytest.mark.parametrize(("epsg", "suffix"), [(3413, ".asc"), (3413, ".nc"), (EPSG, ".png"), (EPSG, ".jpg")])
def test_a_raster_format_that_would_change_the_surface_is_refused(files, epsg, suffix):
    out = Files(files.folder / "out")
    bowl = {
        "DEM": in_crs(files, ground, epsg),
        "OUTLINE": files.one("polygon", rectangle(-30, 30, -15, 15)),
        "MAX_DEPTH": 7,
    }
    with pytest.raises(QgsProcessingException, match="OUTPUT cannot be written.*use .tif"):
        run("outlinesurface", bowl, CELL_SIZE=1, OUTPUT=out.path(suffix))
    assert not list(out.folder.iterdir())
