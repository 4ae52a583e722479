"""A layer is read as QGIS shows it: with its edits, joins, virtual fields, filter, selection and source options."""

import zipfile
from pathlib import Path

import pytest
from osgeo import gdal
from qgis.core import (
    QgsFeature,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
)
from slope3d.slope3d_plugin.layers.compat import make_field
from support.faults import HILL_BOX, SLAB_BOX, SOIL, hill_ground, slab_fs, slab_ground, slab_shape, taking
from support.given import NO_SOIL, SOIL_ROW, WHOLE_SLAB, delimited, same_on_the_hill, text_file, workbook
from support.qgis_run import run
from support.sweeps import sweep

WEAK = {**SOIL_ROW, "name": "weak", "friction": 15}


@pytest.fixture(autouse=True)
def empty_project():
    yield
    QgsProject.instance().clear()


def loaded(source):
    return QgsProject.instance().addMapLayer(QgsVectorLayer(source, "layer"))


def edited(source, field="friction", value="15"):
    layer = loaded(source)
    assert layer.startEditing()
    layer.changeAttributeValue(next(layer.getFeatures()).id(), layer.fields().indexOf(field), value)
    return layer


def joined(files):
    layer = loaded(files.table({"name": "weak", "cohesion": 5, "unit_weight": 19}))
    join = QgsVectorLayerJoinInfo()
    join.setJoinLayer(loaded(files.table({"soil": "weak", "friction": 15})))
    join.setJoinFieldName("soil")
    join.setTargetFieldName("name")
    join.setPrefix("")
    assert layer.addJoin(join)
    return layer


def with_virtual_field(source, name, expression):
    layer = loaded(source)
    layer.addExpressionField(expression, make_field(name, float))
    return layer


def filtered(source):
    layer = loaded(source)
    assert layer.setSubsetString("name = 'weak'")
    return layer


def selected(source):
    layer = loaded(source)
    layer.selectByExpression("name = 'weak'")
    return QgsProcessingFeatureSourceDefinition(layer.id(), True)


def in_greek(files):
    layer = loaded(text_file(files, "c,φ,γ\n5,15,19\n", "cp1253"))
    layer.setProviderEncoding("windows-1253")
    return layer


WEAK_TABLES = {
    "an unsaved edit": lambda files: edited(files.table(SOIL_ROW)),
    "an unsaved edit, by the file's path": lambda files: edited(files.table(SOIL_ROW)).source(),
    "a join": joined,
    "a virtual field": lambda files: with_virtual_field(files.table({"c": 5, "gamma": 19}), "friction", "30 / 2"),
    "a filter": lambda files: filtered(files.table(SOIL_ROW, WEAK)),
    "a selection": lambda files: selected(files.table(SOIL_ROW, WEAK)),
    "skipped lines": lambda files: delimited(
        text_file(files, "c,phi,gamma\n5,30,19\nc,phi,gamma\n5,15,19\n"), "geomType=none&skipLines=2"
    ),
    "a delimiter and a decimal mark": lambda files: delimited(
        text_file(files, "c:phi:gamma\n5,000:15,000:19,000\n"),
        "geomType=none&delimiter=:&decimalPoint=,&detectTypes=no",
    ),
    "an encoding": lambda files: delimited(
        text_file(files, "c,φ,γ\n5,15,19\n", "cp1253"), "geomType=none&encoding=windows-1253"
    ),
    "a delimiter that QGIS has wrong": lambda files: delimited(text_file(files, "c;phi;gamma\n5;15;19\n")),
    "an encoding that QGIS has wrong": lambda files: delimited(
        text_file(files, "c,phi,gamma (kN/m³)\n5,15,19\n"), "geomType=none&encoding=ISO-8859-1"
    ),
    "an encoding in the layer's properties": in_greek,
    "a chosen sheet": lambda files: workbook(files, Peak=SOIL_ROW, Residual=WEAK) + "|layername=Residual",
}


@pytest.mark.parametrize("form", WEAK_TABLES)
def test_materials(files, form):
    found = run("hovland3d", slab_shape(files), MATERIALS=WEAK_TABLES[form](files))
    assert (found["FS"], found.warnings) == (pytest.approx(0.941, abs=5e-4), "")


def test_an_unsaved_row_is_the_lowest_stratum(files):
    layer = loaded(files.table(SOIL_ROW))
    layer.startEditing()
    feature = QgsFeature(layer.fields())
    feature.setAttributes([str(each) for each in WEAK.values()])
    layer.addFeature(feature)
    base = files.raster(lambda x, y: slab_ground(x, y) - 2, SLAB_BOX, 1)
    found = run("hovland3d", slab_shape(files), MATERIALS=layer, LAYER_BASES=[base])
    assert found["FS"] == pytest.approx(slab_fs(friction=15))


def two_loads(files):
    return files.vector(
        "polygon", [(WHOLE_SLAB, {"name": "heavy", "magnitude": 500}), (WHOLE_SLAB, {"name": "weak", "magnitude": 19})]
    )


LOADS = {
    "an unsaved edit": lambda files: edited(files.one("polygon", WHOLE_SLAB, magnitude=500), "magnitude", 19),
    "a virtual field": lambda files: with_virtual_field(files.one("polygon", WHOLE_SLAB), "magnitude", "19"),
    "a filter": lambda files: filtered(two_loads(files)),
    "a selection": lambda files: selected(two_loads(files)),
}


@pytest.mark.parametrize("form", LOADS)
def test_one_of_several_layers(files, form):
    found = run("hovland3d", slab_shape(files), SOIL, LOADS=[LOADS[form](files)])
    assert (found["FS"], found.warnings) == (pytest.approx(slab_fs(depth=5)), "")


@pytest.mark.parametrize("name", sweep(taking("MATERIALS"), 2))
def test_every_algorithm_takes_unsaved_edits(files, name):
    tables = files.table({**SOIL_ROW, "friction": 27}), edited(files.table(SOIL_ROW), value="27")
    same_on_the_hill(files, name, *({**NO_SOIL, "MATERIALS": each} for each in tables))


def misplaced_but_for_an_option(path):
    """A sidecar file moves the raster away, unless it is opened with the option that ignores it."""
    Path(f"{path}.aux.xml").write_text("<PAMDataset><GeoTransform>0, 1, 0, 0, 0, -1</GeoTransform></PAMDataset>")
    return f"{path}|option:GEOREF_SOURCES=INTERNAL"


def zipped(path):
    with zipfile.ZipFile(f"{path}.zip", "w") as archive:
        archive.write(path, "inner.tif")
    return f"/vsizip/{path}.zip/inner.tif|option:NUM_THREADS=1"


def second_table(path):
    for table, scale in (("other", [[0, 1, 0, 2]]), ("wanted", None)):
        options = [f"RASTER_TABLE={table}", "APPEND_SUBDATASET=YES"]
        gdal.Translate(f"{path}.gpkg", path, outputType=gdal.GDT_Float32, creationOptions=options, scaleParams=scale)
    return f"GPKG:{path}.gpkg:wanted"


@pytest.mark.parametrize("form", [misplaced_but_for_an_option, zipped, second_table])
def test_raster_sources(files, form):
    base = form(files.raster(lambda x, y: slab_ground(x, y) - 2, SLAB_BOX, 1))
    shape = slab_shape(files)
    found = run("hovland3d", shape, DEM=form(shape["DEM"]), MATERIALS=files.table(SOIL_ROW, WEAK), LAYER_BASES=[base])
    assert (found["FS"], found.warnings) == (pytest.approx(slab_fs(friction=15), rel=1e-4), "")


@pytest.mark.parametrize("name", sweep(taking("DEM"), 2))
def test_every_algorithm_takes_open_options(files, name):
    same_on_the_hill(files, name, {}, {"DEM": misplaced_but_for_an_option(files.raster(hill_ground, HILL_BOX, 1))})


def test_no_data_that_is_switched_off_in_qgis(files):
    layer = QgsRasterLayer(files.raster(lambda x, y: 0, SLAB_BOX, 1, no_data=0))
    layer.dataProvider().setUseSourceNoDataValue(1, False)
    found = run("hovland3d", slab_shape(files), SOIL, COHESION=None, COHESION_RASTER=layer)
    assert found["FS"] == pytest.approx(slab_fs(cohesion=0))
