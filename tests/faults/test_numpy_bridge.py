"""GDAL's numpy bridge does not load, as after pip has replaced the numpy that it was built against."""

import math
import sys
from contextlib import contextmanager

import numpy as np
import osgeo
import pytest
from osgeo import gdal
from support.example import all_outputs
from support.faults import SLAB_BOX, SOIL, main_output, slab_fs, slab_shape
from support.outputs import EVERY_ALGORITHM, quick_job
from support.qgis_run import algorithm, run
from support.sweeps import exhaustive_only, sweep


@contextmanager
def broken_bridge():
    with pytest.MonkeyPatch.context() as patch:
        patch.delattr(osgeo, "gdal_array", raising=False)
        patch.setitem(sys.modules, "osgeo.gdal_array", None)
        yield


def test_the_slab_has_its_fs(files):
    shape = slab_shape(files)
    with broken_bridge():
        with pytest.raises(ImportError):
            dataset = gdal.Open(shape["DEM"])
            dataset.ReadAsArray()
        found = run("hovland3d", shape, SOIL, OUTPUT_FS=files.path(".tif"))
    assert [found["FS"], np.nanmedian(found.array("OUTPUT_FS"))] == pytest.approx([slab_fs()] * 2, rel=1e-4)


@pytest.mark.parametrize("name", sweep(EVERY_ALGORITHM, 1))
@exhaustive_only
def test_every_algorithm_runs(files, name):
    job = quick_job(files, name)
    with broken_bridge():
        assert run(name, job, all_outputs(algorithm(name), files.folder), REPORT=None)[main_output(algorithm(name))]


def test_signed_bytes_keep_their_sign(files):
    """A 45° slope from 20 m down to -59 m, which GDAL before 3.7 hands over as 197."""
    dem, modern = files.path(".tif"), hasattr(gdal, "GDT_Int8")
    levels = files.raster(lambda x, y: (-19.5 - x) % 256 - 256 * (modern & (x > -19)), SLAB_BOX, 1, no_data=None)
    gdal.Translate(dem, levels, options="-ot Int8" if modern else "-ot Byte -co PIXELTYPE=SIGNEDBYTE")
    with broken_bridge():
        found = run("infiniteslope", SOIL, DEM=dem, DEPTH=4)
    assert np.nanmax(found.array()) == pytest.approx(5 / 38 + math.tan(math.radians(30)), rel=1e-5)


def test_a_mask_band_is_read(files):
    shape = slab_shape(files)
    dataset = gdal.Open(shape["SLIP_SURFACE"], gdal.GA_Update)
    dataset.GetRasterBand(1).DeleteNoDataValue()
    dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
    dataset.GetRasterBand(1).GetMaskBand().WriteArray(np.pad(np.full((20, 40), 255), ((20, 20), (20, 20))))
    del dataset
    with broken_bridge():
        assert run("hovland3d", shape, SOIL, OUTLINE=None)["VOLUME"] == pytest.approx(40 * 20 * 4, rel=0.02)
