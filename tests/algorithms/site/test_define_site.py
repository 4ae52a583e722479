"""What `definesite` keeps of each kind of layer, and what plain Python then reads."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import slope3d
from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsRasterLayer, QgsRasterRange, QgsVectorLayer
from support.faults import HILL_BOX, SOIL, hill_ground, hill_job, hill_slip
from support.qgis_run import EAST, NORTH, run
from support.sites import rectangle
from support.sweeps import sweep


def both_ways(files, keys, **more):
    """The FS from the keys, the FS from a site of them, and that site's file."""
    job = hill_job(files, "hovland3d") | keys
    slip = job.pop("SLIP_SURFACE")
    path = Path(run("definesite", job, more, OUTPUT=files.folder / "out" / "north.json")["OUTPUT"])
    return run("hovland3d", job, SLIP_SURFACE=slip)["FS"], run("hovland3d", SITE=path, SLIP_SURFACE=slip)["FS"], path


@pytest.fixture(autouse=True)
def _folder(files):
    (files.folder / "out").mkdir()


def in_python(path, unit=1.0):
    site = slope3d.open_site(path)
    grid = site.ground.grid
    x, y = grid.centres()
    return slope3d.analyse(site, slope3d.Raster(grid, hill_slip(x - EAST * unit, y - NORTH * unit))).fs


def test_temporary_and_altered_layers_are_saved_beside_the_site(files):
    spots = hill_job(files, "groundmodel")
    dem = run("groundmodel", spots, CELL_SIZE=1)["OUTPUT"]
    features = [(rectangle(-20, -8, -30, 30), {"magnitude": each}) for each in (40, 900)]
    loads = QgsVectorLayer(files.vector("polygon", features))
    loads.setSubsetString("magnitude < 100")
    holed = files.raster(lambda x, y: np.where(x > 40, 777, hill_ground(x, y) - 2), HILL_BOX, 1)
    water = QgsRasterLayer(holed)
    water.dataProvider().setUserNoDataValue(1, [QgsRasterRange(777, 777)])
    direct, saved, path = both_ways(files, {"DEM": dem, "LOADS": [loads], "WATER_TABLE": water})
    assert saved == pytest.approx(direct, rel=1e-9) == in_python(path)
    names = {each.name for each in path.parent.iterdir()}
    assert names == {
        "north.json",
        "north.site.dem.tif",
        "north.site.water_table.tif",
        "north.site.loads_1_polygons.gpkg",
    }


def test_copies_make_the_folder_whole(files, tmp_path_factory):
    loads = [files.one("line", [(-10, -9), (-10, 9)], **{"magnitude (kip/ft)": 3, "azimuth": 270, "plunge": 20})]
    keys = {"LOADS": loads, "COHESION_RASTER": files.raster(lambda x, y: 8 + x / 20, HILL_BOX, 4), "COHESION": None}
    direct, saved, path = both_ways(files, keys, COPY_LAYERS=True)
    sent = shutil.move(path.parent, tmp_path_factory.mktemp("sent"))
    shutil.rmtree(files.folder)
    assert saved == pytest.approx(direct, rel=1e-9) == in_python(Path(sent) / path.name)


def test_a_crs_that_was_assigned_in_qgis_is_kept(files):
    dem = QgsRasterLayer(files.raster(hill_ground, HILL_BOX, 1, epsg=None))
    dem.setCrs(QgsCoordinateReferenceSystem("EPSG:32633"))
    direct, saved, path = both_ways(files, {"DEM": dem})
    assert saved == direct and json.loads(path.read_text())["dem"]["crs"] == "EPSG:32633"


def test_zones_with_holes_in_another_crs(files):
    def soil(name, cohesion):
        return {"name": name, "cohesion": cohesion, "friction": 25, "unit_weight": 19, "sd_cohesion": 1}

    zones = [(rectangle(-60, 60, -50, 50), soil("all", 4)), (rectangle(-5, 9, -7, 8), soil("patch", 30))]
    keys = dict.fromkeys(SOIL) | {"MATERIALS": files.vector("polygon", zones, epsg=4326)}
    direct, saved, path = both_ways(files, keys)
    assert saved == pytest.approx(direct, rel=1e-9) == in_python(path)
    assert json.loads(path.read_text())["materials"][1]["sd_cohesion"] == 1


def test_heights_in_feet_reach_python(files):
    dem = files.raster(lambda x, y: hill_ground(x, y) / 0.3048, HILL_BOX, 1)
    path = run("definesite", SOIL, DEM=dem, Z_UNIT="feet", OUTPUT=files.path(".json"))["OUTPUT"]
    assert in_python(path) == pytest.approx(run("hovland3d", hill_job(files, "hovland3d"))["FS"])


def test_python_refuses_what_needs_a_reprojection(files):
    water = files.path(".tif")
    gdal.Warp(water, files.raster(lambda x, y: hill_ground(x, y) - 2, HILL_BOX, 1), dstSRS="EPSG:4326")
    direct, saved, path = both_ways(files, {"WATER_TABLE": water})
    assert saved == direct
    with pytest.raises(slope3d.InputError, match="opens only in QGIS: WATER_TABLE .* another CRS"):
        slope3d.open_site(path)
    edited = json.loads(path.read_text())
    del edited["without_qgis"]
    path.write_text(json.dumps(edited))
    with pytest.raises(slope3d.InputError, match="water_table names .* cannot be read without QGIS"):
        slope3d.open_site(path)


FORMATS = [
    "-ot Float64",
    "-ot Float32 -co COMPRESS=LZW",
    "-ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=48",
    "-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -a_scale 0.1 -a_offset 7",
    "-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co BIGTIFF=YES",
    "-ot Int32 -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2 -mo AREA_OR_POINT=Point",
    "-of AAIGrid",
]


@pytest.mark.parametrize("options", FORMATS)
def test_python_reads_a_raster_as_gdal_does(files, options):
    rough = np.random.default_rng(3).normal(300, 40, (80, 100))
    path = files.path(".asc" if "AAI" in options else ".tif")
    gdal.Translate(path, files.raster(lambda x, y: np.where(x * y > 900, np.nan, rough), HILL_BOX, 1), options=options)
    dataset, site = gdal.Open(path), files.folder / "site.json"
    band = dataset.GetRasterBand(1)
    expected = np.where(band.GetMaskBand().ReadAsArray(), band.ReadAsArray(), np.nan)
    site.write_text(
        json.dumps(
            {"format": "slope3d site", "version": 1, "dem": path, "cohesion": 1, "friction": 9, "unit_weight": 9}
        )
    )
    ground = slope3d.open_site(site).ground
    np.testing.assert_allclose(ground.values, expected * (band.GetScale() or 1) + (band.GetOffset() or 0), rtol=1e-7)
    assert (ground.grid.west, ground.grid.north) == dataset.GetGeoTransform()[::3]


@pytest.mark.parametrize("options", sweep(["-co COMPRESS=PACKBITS", "-b 1 -b 1", "-of HFA", "-a_srs EPSG:2229"], 2))
def test_python_refuses_a_raster_that_it_cannot_read_in_full(files, options):
    gdal.Translate(str(files.folder / "dem.tif"), files.raster(hill_ground, HILL_BOX, 1), options=options)
    site = files.folder / "site.json"
    site.write_text(json.dumps({"format": "slope3d site", "version": 1, "dem": "dem.tif"}))
    with pytest.raises(slope3d.InputError, match="dem names dem.tif, which cannot be read without QGIS"):
        slope3d.open_site(site)
