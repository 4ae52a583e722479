"""Rasters as users bring them: kinds of file and of NoData, gaps, and what is not body."""

import math

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import (
    QgsProcessingException,
    QgsRasterLayer,
    QgsRasterRange,
)
from support import sites
from support.hillside import BOX, NORTH_UP, SOIL, edited, ground, inside, same, site, slip
from support.qgis_run import EAST, NORTH, Files, centres, run
from support.sites import block_fs, rectangle


def masked(files, values):
    def add(dataset):
        dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
        dataset.GetRasterBand(1).GetMaskBand().WriteArray(255 * np.isfinite(values))

    return edited(files.array(np.nan_to_num(values), NORTH_UP, no_data=None), add)


def with_alpha(files, values):
    def add(dataset):
        dataset.GetRasterBand(2).SetColorInterpretation(gdal.GCI_AlphaBand)
        dataset.GetRasterBand(2).WriteArray(255 * np.isfinite(values))

    return edited(files.array(np.nan_to_num(values), NORTH_UP, no_data=None, bands=2), add)


def set_in_qgis(files, values):
    layer = QgsRasterLayer(files.array(np.nan_to_num(values), NORTH_UP, no_data=None))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0, 0)])
    return layer


def packed(files, values):
    def scale(dataset):
        dataset.GetRasterBand(1).SetScale(0.001)
        dataset.GetRasterBand(1).SetOffset(812.3)

    return edited(files.array(np.rint((values - 812.3) * 1000), NORTH_UP, no_data=-32768, kind=gdal.GDT_Int16), scale)


def translated(suffix):
    def write(files, values):
        path = files.path(suffix)
        gdal.Translate(path, files.array(values, NORTH_UP, kind=gdal.GDT_Float32))
        return path

    return write


FORMS = {
    "NaN": lambda files, values: files.array(values, NORTH_UP, no_data=math.nan),
    "undeclared NaN": lambda files, values: files.array(values, NORTH_UP, no_data=None),
    "lowest float32": lambda files, values: files.array(
        values, NORTH_UP, no_data=float(np.finfo("f4").min), kind=gdal.GDT_Float32
    ),
    "mask": masked,
    "alpha": with_alpha,
    "set in QGIS": set_in_qgis,
    "scale and offset": packed,
    "several bands": lambda files, values: files.array(values, NORTH_UP, bands=3),
    "VRT": translated(".vrt"),
    "GeoPackage": translated(".gpkg"),
}


@pytest.mark.parametrize("form", FORMS)
def test_kinds_of_no_data_and_of_file(files, clean, form):
    values = inside(*centres((-60, 0.5, 0, 60, 0, -0.5), (240, 240)))
    same(run("hovland3d", site(files), SLIP_SURFACE=FORMS[form](files, values)), clean)


@pytest.mark.parametrize("sentinel", [-9999, -32768])
def test_undeclared_no_data_is_named_and_never_terrain(files, clean, sentinel):
    found = run(
        "hovland3d",
        site(files),
        SLIP_SURFACE=files.raster(lambda x, y: np.nan_to_num(inside(x, y), nan=sentinel), BOX, 0.5, no_data=None),
    )
    same(found, clean, 1e-9)
    assert str(sentinel) in found.warnings
    holed = files.raster(lambda x, y: np.where(np.hypot(x, y) < 3, sentinel, ground(x, y)), BOX, 0.5, no_data=None)
    with pytest.raises(QgsProcessingException, match=f"NoData under the body.*{sentinel}"):
        run("hovland3d", site(files), DEM=holed)


def test_coarse_data_is_computed_with_a_warning(files, clean):
    whole = run("hovland3d", site(files), DEM=files.raster(lambda x, y: np.rint(ground(x, y)), BOX, 0.5))
    few = run("hovland3d", site(files, 10))
    assert "resolution" in whole.warnings and "resolution" in few.warnings and clean.warnings == ""
    assert [whole["FS"], few["FS"]] == pytest.approx([clean["FS"]] * 2, rel=0.1)


@pytest.mark.parametrize("cell", [None, 0.3, 0.8])
@pytest.mark.parametrize("outside", ["above", "zero depth", "float32", "two decimals"])
def test_what_lies_outside_the_body(files, clean, outside, cell):
    level = {
        "above": slip,
        "zero depth": lambda x, y: np.maximum(ground(x, y) - slip(x, y), 0),
        "float32": lambda x, y: np.minimum(slip(x, y), ground(x, y)).astype("f4"),
        "two decimals": lambda x, y: np.minimum(slip(x, y), ground(x, y)).round(2),
    }[outside]
    found = run(
        "hovland3d",
        site(files),
        SLIP_SURFACE=files.raster(level, BOX, 0.5),
        SLIP_KIND="depth" if "depth" in outside else None,
        CELL_SIZE=cell,
    )
    same(found, clean)
    assert len(found.rows()) == 1


def test_vertical_sides_survive_resampling(files, slab):
    depth = files.raster(lambda x, y: 5.0 * (np.abs(x) < 30) * (np.abs(y) < 15), (-45, -45, 45, 45), 1.5)
    found = run("hovland3d", slab, OUTLINE=None, SLIP_SURFACE=depth, SLIP_KIND="depth")
    assert (found["FS"], found["VOLUME"]) == pytest.approx((block_fs(), 9000))


@pytest.mark.parametrize("datum", [0, 770])
def test_the_wrong_slip_kind_is_refused(files, datum):
    dem = files.raster(lambda x, y: ground(x, y) - datum, BOX, 0.5)
    wrong = [
        (lambda x, y: ground(x, y) - inside(x, y), "elevation"),
        (lambda x, y: np.maximum(ground(x, y) - slip(x, y), 0), "elevation"),
        (lambda x, y: 3, "elevation"),
        (lambda x, y: inside(x, y) - datum, "depth"),
        (lambda x, y: ground(x, y) - datum - 3, "depth"),
        (lambda x, y: inside(x, y) - ground(x, y), "depth"),
        (lambda x, y: inside(x, y) - ground(x, y), "elevation"),
    ]
    for level, kind in wrong:
        with pytest.raises(QgsProcessingException, match="SLIP_KIND"):
            run("hovland3d", SOIL, DEM=dem, SLIP_SURFACE=files.raster(level, BOX, 0.5), SLIP_KIND=kind)


@pytest.mark.parametrize("more", [{}, {"CELL_SIZE": 0.7}, {"SLIP_KIND": "depth"}])
def test_gaps_under_the_body_are_refused_with_their_place(files, more):
    def holed(function):
        return files.raster(lambda x, y: np.where(np.hypot(x - 10, y + 5) < 2, np.nan, function(x, y)), BOX, 0.5)

    layers = {**site(files), **more}
    if "SLIP_KIND" in more:
        layers["SLIP_SURFACE"] = files.raster(lambda x, y: ground(x, y) - slip(x, y), BOX, 0.5)
    place = r".*Look near 5000(0[89]|1[012])\.\d, 499999[3-7]"
    with pytest.raises(QgsProcessingException, match="DEM has NoData" + place):
        run("hovland3d", layers, DEM=holed(ground))
    with pytest.raises(QgsProcessingException, match="WATER_TABLE covers only part" + place):
        run("hovland3d", layers, WATER_DEPTH=None, WATER_TABLE=holed(slip))


def test_a_body_cut_off_by_the_dems_edge(files):
    found = run("hovland3d", site(files), DEM=files.raster(ground, (-60, 0, 60, 60), 0.5))
    assert "cut off by the edge" in found.warnings and found["VOLUME"] == pytest.approx(
        math.pi * 38 * 27 * 9 / 4, rel=0.005
    )


def test_refusals_name_their_cause_and_leave_nothing(files):
    far, outputs = (900, 900, 950, 950), Files(files.folder / "out")
    refusals = {
        "SLIP_SURFACE is nowhere below the ground": {
            "SLIP_SURFACE": files.raster(lambda x, y: ground(x, y) + 1, BOX, 1)
        },
        "SLIP_SURFACE .* does not overlap DEM": {"SLIP_SURFACE": files.raster(ground, far, 1)},
        "WATER_TABLE .* does not overlap DEM": {"WATER_TABLE": files.raster(ground, far, 1), "WATER_DEPTH": None},
        "OUTLINE does not overlap DEM": {"OUTLINE": files.one("polygon", rectangle(900, 950, 0, 50))},
        "Strength has no default, and FRICTION is missing": {"FRICTION": None},
        "UNIT_WEIGHT .* is 1900": {"UNIT_WEIGHT": 1900},
        "FRICTION .* is 90": {"FRICTION": 90},
        "COHESION .* is -1": {"COHESION": -1},
        "more than one way: WATER_DEPTH = 4 and RU = 0.2": {"RU": 0.2},
        "UNIT_WEIGHT_RASTER holds 1900": {"UNIT_WEIGHT_RASTER": files.raster(lambda x, y: 1900, BOX, 9)},
        "LOADS cannot be opened": {"LOADS": [files.path(".gpkg")]},
        "Set CELL_SIZE to 0.03.* m or more": {"CELL_SIZE": 0.001},
    }
    for cause, change in refusals.items():
        with pytest.raises(QgsProcessingException, match=cause) as error:
            run(
                "hovland3d",
                site(files),
                change,
                OUTPUT=outputs.path(".shp"),
                OUTPUT_FS=outputs.path(".tif"),
                REPORT=outputs.path(".html"),
            )
        assert "Traceback" not in str(error.value) and not list(outputs.folder.iterdir())


def test_paths_with_spaces_and_accents_in_a_german_locale(tmp_path):
    from qgis.PyQt.QtCore import QLocale

    files, before = Files(tmp_path / "Böschung à côté"), QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    try:
        found = run(
            "hovland3d",
            sites.slab(files),
            SLIP_COHESION="5.5",
            OUTPUT=files.path(".gpkg"),
            OUTPUT_FS=files.path(".tif"),
            REPORT=files.path(".html"),
        )
    finally:
        QLocale.setDefault(before)
    assert found.rows()[0]["fs"] == pytest.approx(block_fs(cohesion=5.5)) and f"{found['FS']:.3f}" in found.text()


@pytest.mark.parametrize("large", ["DEM", "SLIP_SURFACE"])
def test_only_the_window_of_a_large_raster_is_read(files, clean, large):
    layers, size = site(files), 5_000_000 if large == "DEM" else 3000
    path = files.path(".vrt")
    gdal.BuildVRT(
        path, [layers[large]], outputBounds=(EAST - size / 4, NORTH - size / 4, EAST + size / 4, NORTH + size / 4)
    )
    dem = path if large == "DEM" else files.path(".vrt")
    if large != "DEM":
        gdal.BuildVRT(dem, [layers["DEM"]], outputBounds=(EAST - 750, NORTH - 750, EAST + 750, NORTH + 750))
    same(run("hovland3d", layers, {"DEM": dem, large: path}, REPORT=files.path(".html")), clean, 1e-9)


def test_a_table_of_depths_as_the_water_table_is_warned_of(files):
    assert (
        "far below"
        in run("hovland3d", site(files), WATER_DEPTH=None, WATER_TABLE=files.raster(lambda x, y: 4, BOX, 5)).warnings
    )


def test_a_builder_takes_a_no_data_collar_as_the_edge_but_refuses_a_hole(files):
    shape = {"CENTER": f"{EAST + 12},{NORTH}", "CENTER_Z": 840, "RADIUS": 40}
    collar = files.raster(lambda x, y: np.where(y > 10, np.nan, ground(x, y)), BOX, 1)
    assert "cut off by the edge" in run("ellipsoidsurface", shape, DEM=collar).warnings
    with pytest.raises(QgsProcessingException, match="NoData under the body"):
        run(
            "ellipsoidsurface",
            shape,
            DEM=files.raster(lambda x, y: np.where(np.hypot(x, y) < 3, np.nan, ground(x, y)), BOX, 1),
        )


@pytest.mark.parametrize("name", ["criticalsurface", "stabilitymap", "infiniteslope"])
def test_a_search_says_how_much_ground_lacks_data(files, name):
    water = files.raster(lambda x, y: ground(x, y) - 4, (-60, -60, 60, 30), 2)
    volumes = {"MIN_VOLUME": 3000, "MAX_VOLUME": 6000, "EFFORT": "quick", "DEPTH": 2}
    found = run(name, SOIL, volumes, DEM=files.raster(ground, BOX, 2), WATER_DEPTH=None, WATER_TABLE=water)
    assert "25% of the area was not analysed" in found.warnings and "WATER_TABLE" in found.warnings
