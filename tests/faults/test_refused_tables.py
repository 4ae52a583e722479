"""Good tables, in forms that are easily refused."""

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from support.faults import SLAB_BOX, slab_fs, slab_ground, slab_shape, taking
from support.given import NO_SOIL, SOIL_ROW, WHOLE_SLAB, same_on_the_hill, text_file, workbook
from support.qgis_run import run
from support.sweeps import sweep

PSF, PCF, GRAVITY = 0.04788026, 0.1570875, 9.80665
ROWS = [
    {"c": 5, "Effective Friction Angle": 30, "Bulk density (Mg/m3)": 19 / GRAVITY},
    {"Cohesion (lb/ft2)": 5 / PSF, "Angle of internal friction": 30, "Total unit weight, lbf/ft^3": 19 / PCF},
    {"Effective cohesion, c' [kgf/cm²]": 0.5 / GRAVITY, "Internal friction angle (φ) (deg)": 30, "γ (kN m-3)": 19},
    {"c_ksf": 0.005 / PSF, "Angle of shearing resistance φ′": 30, "UnitWeight_g/cc": 19 / GRAVITY},
]


@pytest.mark.parametrize("row", ROWS)
def test_headers_and_units(files, row):
    found = run("hovland3d", slab_shape(files), MATERIALS=files.table(row))
    assert (found["FS"], found.warnings) == (pytest.approx(slab_fs()), "")


@pytest.mark.parametrize("header", ["Effective unit weight", "Dry density", "gamma_w", "Buoyant unit weight"])
def test_another_quantity_is_not_taken_for_the_unit_weight(files, header):
    with pytest.raises(QgsProcessingException, match="no field named 'unit_weight'"):
        run("hovland3d", slab_shape(files), MATERIALS=files.table({"c": 5, "phi": 30, header: 9}))


def test_zones_from_merge(files):
    def zone(**values):
        return WHOLE_SLAB, {**SOIL_ROW, "layer": "clay zones", "path": "clay.gpkg", **values}

    found = run("hovland3d", slab_shape(files), MATERIALS=files.vector("polygon", [zone()]))
    assert (found["FS"], found.warnings) == (pytest.approx(slab_fs()), "") and "'layer', 'path'" in found.log
    zones = files.vector("polygon", [zone(layer_number=2, friction=15), zone(layer_number=1)])
    base = files.raster(lambda x, y: slab_ground(x, y) - 2, SLAB_BOX, 1)
    found = run("hovland3d", slab_shape(files), MATERIALS=zones, LAYER_BASES=[base])
    assert (found["FS"], found.warnings) == (pytest.approx(slab_fs(friction=15)), "")


def test_a_comma_that_other_rows_prove(files):
    def model(*levels):
        spots = [(place, {"elevation": level}) for place, level in zip(((0, 0), (9, 0), (0, 9)), levels)]
        return run("groundmodel", POINTS=files.vector("point", spots))

    assert np.nanmax(np.abs(model("312,455", "312,5", "312,4").array() - 312.45)) < 0.06
    for levels in (("312,455", "312,455", "312"), ("312,455", "312,5", "312.4"), ("1.309", "1.312,455", "1.310,5")):
        with pytest.raises(QgsProcessingException, match="ambiguous"):
            model(*levels)


@pytest.mark.parametrize("suffix", [".xlsx", ".ods", ".gpkg"])
def test_a_table_on_the_second_sheet(files, suffix):
    book = workbook(files, suffix, Cover={"Project": "Road", "Job": 12}, Soils=SOIL_ROW)
    found = run("hovland3d", slab_shape(files), MATERIALS=book)
    assert (found["FS"], found.warnings) == (pytest.approx(slab_fs()), "") and "'Cover'" in found.log


def test_strata_that_a_spreadsheet_numbers_with_decimals(files):
    table = text_file(files, "layer,c,phi,gamma\n2.0,5,15,19\n1.0,5,30,19\n")
    base = files.raster(lambda x, y: slab_ground(x, y) - 2, SLAB_BOX, 1)
    found = run("hovland3d", slab_shape(files), MATERIALS=table, LAYER_BASES=[base])
    assert found["FS"] == pytest.approx(slab_fs(friction=15))


@pytest.mark.parametrize("name", sweep(taking("MATERIALS"), 1))
def test_every_algorithm_reads_them(files, name):
    book = workbook(files, Cover={"Project": "Road"}, Soils=ROWS[1])
    same_on_the_hill(files, name, {}, {**NO_SOIL, "MATERIALS": book}, 1e-3)
