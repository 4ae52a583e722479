import math

import numpy as np
import pytest
from osgeo import gdal, ogr
from support import data
from support.qgis_run import EAST, NORTH, TEMPORARY, read, run
from support.sites import ELLIPSE


def test_a_deposit_on_level_ground_has_the_closed_form_height(files):
    site = {
        "DEM": files.raster(lambda x, y: np.maximum(-x / 2, 0), (-100, -100, 200, 100), 1),
        "SLIP_SURFACE": files.raster(
            lambda x, y: 4.0 * (np.abs(x + 40) < 20) * (np.abs(y) < 15), (-100, -100, 200, 100), 1
        ),
        "SLIP_KIND": "depth",
    }
    river = files.one("line", [(80, -90), (80, 90)])
    outputs = {"OUTPUT_GROUND": files.path(".tif"), "OUTPUT_ZONE": TEMPORARY, "REPORT": files.path(".html")}
    found = run(
        "deposit",
        site,
        outputs,
        PATH=files.one("line", [(100, 0), (60, 0)]),
        BULKING=1.3,
        DYNAMIC_FRICTION=0,
        WIDTH=40,
        SECTION_HEIGHT=10,
        RIVER=river,
    )
    thickness, x, _ = read(found["OUTPUT"])
    cell, height = x[0, 1] - x[0, 0], found["DAM_HEIGHT"]
    assert np.nansum(thickness) * cell**2 == pytest.approx(1.3 * 4800, rel=0.005)
    half_width = 20 * math.sqrt(height / 10)
    assert 40 * 4 / 3 * half_width * height + math.pi * half_width**2 * height / 2 == pytest.approx(
        1.3 * 4800, rel=0.005
    )
    gained = np.nansum(found.array("OUTPUT_GROUND") - np.maximum((EAST - x) / 2, 0)) * cell**2
    assert gained == pytest.approx(0.3 * 4800, rel=0.02) and "not a runout simulation" in found.text()


def test_a_deposit_warns_of_mass_beyond_a_ridge_and_of_a_river_that_it_misses(files):
    box = (-200, -200, 200, 200)
    found = run(
        "deposit",
        DEM=files.raster(
            lambda x, y: np.interp(x, [-200, 0, 20, 30, 40, 60, 200], [100, 0, 0, 25, -10, -10, 60]), box, 1
        ),
        SLIP_SURFACE=files.raster(lambda x, y: 7.0 * (np.abs(x + 50) < 25) * (np.abs(y) < 25), box, 1),
        SLIP_KIND="depth",
        PATH=files.one("line", [(-10, 0), (20, 0)]),
        RIVER=files.one("line", [(900, -90), (900, 90)]),
    )
    assert "lies apart from the rest" in found.warnings and "does not reach RIVER" in found.warnings


def test_from_contours_of_a_real_dem_to_fs_and_deposit(files):
    source = gdal.Translate(
        files.path(".tif"),
        data("st_helens_30m"),
        projWin=[561500, 5120000, 565000, 5116000],
        outputType=gdal.GDT_Float64,
    )
    contours = files.path(".gpkg")
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(contours)
    layer = dataset.CreateLayer("contours", source.GetSpatialRef(), ogr.wkbLineString)
    layer.CreateField(ogr.FieldDefn("ELEV", ogr.OFTReal))
    layer.StartTransaction()
    gdal.ContourGenerate(source.GetRasterBand(1), 20, 0.5, [], 0, 0, layer, -1, 0)
    layer.CommitTransaction()
    del layer, dataset
    model = run("groundmodel", BREAKLINES=contours, CELL_SIZE=15, OUTPUT=files.path(".tif"))["OUTPUT"]

    def drawn(kind, points):
        return files.vector(kind, [(np.array(points) - [EAST, NORTH], {})], epsg=None)

    outline = drawn("polygon", [563000, 5117300] + ELLIPSE[:, ::-1] * 16)
    found = {}
    for name, dem in (("real", data("st_helens_30m")), ("model", model)):
        slip = run("outlinesurface", DEM=dem, OUTLINE=outline, MAX_DEPTH=150, OUTPUT=files.path(".tif"))["OUTPUT"]
        found[name] = run(
            "perturbations3d", DEM=dem, SLIP_SURFACE=slip, COHESION=300, FRICTION=35, UNIT_WEIGHT=24, PRISMS="triangles"
        )
    assert found["model"]["FS"] == pytest.approx(found["real"]["FS"], rel=0.01)
    fill = run("deposit", DEM=model, SLIP_SURFACE=slip, PATH=drawn("line", [(563100, 5118000), (563300, 5119000)]))
    assert fill["VOLUME"] == pytest.approx(1.25 * found["model"]["VOLUME"], rel=0.005)
