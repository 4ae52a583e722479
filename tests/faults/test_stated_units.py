"""A unit that is stated anywhere is honoured, or refused if it is unknown."""

from functools import partial
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException, QgsProject, QgsRasterLayer, QgsVectorLayer
from support.faults import HILL_BOX, SLAB_BOX, SOIL, hill_ground, hill_job, slab_fs, slab_ground, slab_shape, taking
from support.given import SOIL_ROW, WHOLE_SLAB, delimited, same_on_the_hill, text_file
from support.hillside import edited
from support.qgis_run import EAST, NORTH, centres, run
from support.sweeps import sweep

FOOT, US_FOOT = 0.3048, 1200 / 3937
UTM_WITH_FEET = "EPSG:32633+8228"


def with_band_unit(path, unit):
    return edited(path, lambda dataset: dataset.GetRasterBand(1).SetUnitType(unit))


def in_crs(files, path, crs, suffix=".tif"):
    copy = files.path(suffix)
    if path.endswith(".tif"):
        gdal.Translate(copy, path, outputSRS=crs, outputType=gdal.GDT_Float32 if suffix in (".gpkg", ".bil") else 0)
    else:
        gdal.VectorTranslate(copy, path, dstSRS=crs, reproject=False)
    return copy


def slip_in_feet(files):
    return files.raster(lambda x, y: (slab_ground(x, y) - 4) / FOOT, SLAB_BOX, 1)


def state_plane_slab(files, suffix):
    """Feet in plan, and metres in height. Only the DEM says so."""
    x, y = centres((-40, 1, 0, 30, 0, -1), (60, 80))
    transform = (6_500_000, 1 / US_FOOT, 0, 1_850_000, 0, -1 / US_FOOT)
    slip = np.where((np.abs(x) < 20) & (np.abs(y) < 10), slab_ground(x, y) - 4, np.nan)
    dem = in_crs(files, files.array(slab_ground(x, y), transform, 2229), "EPSG:2229+5703", suffix)
    return {"DEM": dem, "SLIP_SURFACE": files.array(slip, transform, 2229)}


@pytest.mark.parametrize("suffix", [".gpkg", ".tif", ".nc", ".bil"])
def test_a_dem_in_a_compound_crs(files, suffix):
    found = run("hovland3d", state_plane_slab(files, suffix), SOIL)
    assert (found["FS"], found["VOLUME"]) == pytest.approx((1.791, 3200), rel=5e-4) and found.warnings == ""


def with_old_prj(files, path):
    copy = files.path(".asc")
    gdal.Translate(copy, path)
    Path(copy).with_suffix(".prj").write_text("Projection UTM\nZone 33\nDatum WGS84\nZunits FEET\nUnits METERS\n")
    return copy


IN_FEET = {
    "the band": lambda files, path: with_band_unit(path, "ft"),
    "the band, with a datum": lambda files, path: with_band_unit(path, "feet NAVD88"),
    "a GeoPackage": lambda files, path: in_crs(files, path, UTM_WITH_FEET, ".gpkg"),
    "a NetCDF file": lambda files, path: in_crs(files, path, UTM_WITH_FEET, ".nc"),
    "an old projection file": with_old_prj,
}


@pytest.mark.parametrize("form", IN_FEET)
def test_one_raster_in_feet(files, form):
    found = run("hovland3d", slab_shape(files), SOIL, SLIP_SURFACE=IN_FEET[form](files, slip_in_feet(files)))
    assert (found["FS"], found.warnings) == (pytest.approx(slab_fs(), rel=1e-4), "")


def test_a_compound_crs_that_is_assigned_in_qgis(files):
    layer = QgsRasterLayer(state_plane_slab(files, ".tif")["SLIP_SURFACE"])
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:8718"))  # 2229+6360
    found = run("hovland3d", state_plane_slab(files, ".tif"), SOIL, SLIP_SURFACE=layer, Z_UNIT="metres")
    assert "'US survey feet', but it is read in metres. Check Z_UNIT" in found.warnings


@pytest.mark.parametrize("name", sweep(taking("DEM"), 2))
def test_every_algorithm_honours_the_unit_of_the_dem(files, name):
    job = hill_job(files, name)
    # Layers that state no unit follow the DEM's, so the others here state theirs.
    others = {
        key: in_crs(files, job[key], "EPSG:32633+5703", job[key][job[key].rindex(".") :])
        for key in ("SLIP_SURFACE", "PLANES", "PROFILE", "BOREHOLES")
        if key in job
    }
    dem = in_crs(files, files.raster(lambda x, y: hill_ground(x, y) / FOOT, HILL_BOX, 1), UTM_WITH_FEET)
    first, second = same_on_the_hill(files, name, {}, {"DEM": dem, **others}, 1e-3)
    assert second.warnings == first.warnings


def test_unknown_and_conflicting_units_of_a_raster(files):
    with pytest.raises(QgsProcessingException, match="'fathom', which is no known unit"):
        run("hovland3d", slab_shape(files), SOIL, SLIP_SURFACE=with_band_unit(slip_in_feet(files), "fathom"))
    both = with_band_unit(in_crs(files, slip_in_feet(files), "EPSG:32633+5703"), "ft")
    with pytest.raises(QgsProcessingException, match="unit is 'ft'.*unit is 'metres'"):
        run("hovland3d", slab_shape(files), SOIL, SLIP_SURFACE=both)
    downward = in_crs(files, slab_shape(files)["DEM"], "EPSG:32633+5715", ".gpkg")
    assert "counts downward" in run("hovland3d", slab_shape(files), SOIL, DEM=downward).warnings


@pytest.mark.parametrize(
    ("key", "value", "unit"),
    [("UNIT_WEIGHT", 19 / 9.80665, "g/cm3"), ("COHESION", 0.005, "MPa"), ("FRICTION", np.pi / 6, "radians")],
)
def test_rasters_of_properties(files, key, value, unit):
    def with_unit(unit):
        raster = with_band_unit(files.raster(lambda x, y: value, SLAB_BOX, 5), unit)
        return run("hovland3d", slab_shape(files), SOIL, {key: None, f"{key}_RASTER": raster})

    assert with_unit(unit)["FS"] == pytest.approx(slab_fs())
    with pytest.raises(QgsProcessingException, match="'stone', which is no known unit"):
        with_unit("stone")


def bowl(files, holes, field=None):
    return run("outlinesurface", hill_job(files, "outlinesurface"), BOREHOLES=holes, DEPTH_FIELD=field)


def with_alias(path, alias):
    layer = QgsVectorLayer(path)
    layer.setFieldAlias(layer.fields().count() - 1, alias)
    return layer


def test_the_unit_of_a_field_of_depths(files):
    hole = partial(files.one, "point", (0, 0))
    right = bowl(files, hole(slip_depth=6))["VOLUME"]
    forms = [
        (hole(slip_depth_ft=6 / FOOT), "slip_depth_ft"),
        (hole(slip_depth_ft=6 / FOOT), None),
        (hole(ShearZoneFeet=6 / FOOT), "ShearZoneFeet"),
        (hole(shear_cm_2019=600), "shear_cm_2019"),
        (hole(**{"Depth (ft bgl)": 6 / FOOT}), None),
        (hole(slip_depth=6 / FOOT, unit="ft"), None),
        (hole(slip_depth="600 cm"), None),
        (hole(slip_depth=6, unit="Clay"), None),
        (with_alias(hole(slip_depth=6 / FOOT), "Shear zone (ft)"), None),
        (with_alias(hole(d1=6 / FOOT), "Slip depth (ft)"), None),
        (delimited(text_file(files, f"x,y,depth\nm,m,cm\n{EAST},{NORTH},600\n"), "xField=x&yField=y"), None),
    ]
    for number, (holes, field) in enumerate(forms):
        found = bowl(files, holes, field)
        assert (found["VOLUME"], found.warnings) == (pytest.approx(right), ""), number


def test_unknown_and_conflicting_units_of_a_field(files):
    hole = partial(files.one, "point", (0, 0))
    for name in ("shear_fathoms", "shear (kPa)"):
        with pytest.raises(QgsProcessingException, match="no known unit of slip_depth"):
            bowl(files, hole(**{name: 3}), name)
    with pytest.raises(QgsProcessingException, match="both in 'ft' and in 'm'"):
        # QGIS keeps the frames of a failed run, and a layer that outlives QGIS crashes it.
        bowl(files, QgsProject.instance().addMapLayer(with_alias(hole(depth_ft=6), "Depth (m)")))
    QgsProject.instance().clear()


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".fgb"])
def test_z_values_in_a_compound_crs(files, suffix):
    job = hill_job(files, "planarsurface")
    planes = files.one("point", (20, 0, hill_ground(20, 0) / FOOT), dip=12, dip_direction=90)
    found = run("planarsurface", job, PLANES=in_crs(files, planes, UTM_WITH_FEET, suffix))
    assert (found["VOLUME"], found.warnings) == (pytest.approx(run("planarsurface", job)["VOLUME"]), "")


def test_words_that_may_or_may_not_be_units(files):
    def loaded(alias):
        load = with_alias(files.one("polygon", WHOLE_SLAB, magnitude=19), alias)
        return run("hovland3d", slab_shape(files), SOIL, LOADS=[load])

    assert loaded("Fill in the N corner")["FS"] == pytest.approx(slab_fs(depth=5))
    assert "'stone' is no known unit" in loaded("Surcharge (stone)").warnings
    with pytest.raises(QgsProcessingException, match="'ru' of MATERIALS, row 2, is in 'percent'"):
        run("hovland3d", slab_shape(files), MATERIALS=text_file(files, "c,phi,gamma,ru\nkPa,°,kN/m³,%\n5,30,19,1\n"))


def test_units_in_the_cells_of_loads_and_materials(files):
    load = files.one("polygon", WHOLE_SLAB, magnitude=19 / 0.04788026, units="psf")
    soil = files.table({**SOIL_ROW, "cohesion": 5000, "cohesion_unit": "Pa"})
    found = run("hovland3d", slab_shape(files), MATERIALS=soil, LOADS=[load])
    assert (found["FS"], found.warnings) == (pytest.approx(slab_fs(depth=5)), "")
    with pytest.raises(QgsProcessingException, match="a polygon load needs one of kPa"):
        run("hovland3d", slab_shape(files), SOIL, LOADS=[files.one("polygon", WHOLE_SLAB, magnitude="19 kN")])


@pytest.mark.parametrize("suffix", sweep([".tif", ".gpkg", ".asc"], 1))
def test_outputs_in_feet_feed_the_next_tool(files, suffix):
    spots = [((x, y, slab_ground(x, y) / FOOT), {}) for x in (-40, 40) for y in (-30, 30)]
    outputs = {"OUTPUT": files.path(suffix), "OUTPUT_FACETS": files.path(".gpkg")}
    model = run("groundmodel", outputs, POINTS=files.vector("point", spots), Z_UNIT="feet", CELL_SIZE=1)
    shape = slab_shape(files)
    found = run("hovland3d", shape, SOIL, DEM=model["OUTPUT"], SLIP_SURFACE=with_band_unit(shape["SLIP_SURFACE"], "m"))
    assert found["FS"] == pytest.approx(slab_fs(), rel=1e-4)
    facets = gdal.OpenEx(model["OUTPUT_FACETS"])
    assert facets.GetLayer(0).GetSpatialRef().GetTargetLinearUnits("VERT_CS") == pytest.approx(FOOT)


def test_outputs_keep_the_vertical_crs_of_the_dem(files):
    outputs = {"OUTPUT": files.path(".gpkg")}
    lines = gdal.OpenEx(run("crosssections", state_plane_slab(files, ".gpkg"), outputs)["OUTPUT"])
    assert "NAVD88" in lines.GetLayer(0).GetSpatialRef().ExportToWkt()
