"""One site in other CRSs, units and grids."""

import numpy as np
import pytest
from osgeo import gdal, osr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingException,
    QgsProject,
    QgsRasterLayer,
)
from support.hillside import BOX, NORTH_UP, SOIL, edited, ground, in_crs, inside, regridded, same, site
from support.qgis_run import EAST, EPSG, NORTH, centres, read, reference, run, transformed
from support.sites import rectangle

GRIDS = {
    "south-up": ((EAST - 60, 0.5, 0, NORTH - 60, 0, 0.5), (240, 240)),
    "rotated": ((EAST - 84, 0.4, 0.3, NORTH + 12, 0.3, -0.4), (240, 240)),
    "oblong": ((EAST - 60, 0.4, 0, NORTH + 60, 0, -0.75), (160, 300)),
}


@pytest.mark.parametrize("grid", GRIDS)
def test_orientation_and_oblong_cells(files, clean, grid):
    same(
        run(
            "hovland3d",
            SOIL,
            DEM=regridded(files, ground, *GRIDS[grid]),
            SLIP_SURFACE=regridded(files, inside, *GRIDS[grid]),
        ),
        clean,
    )


def test_layers_in_different_crss_extents_and_cells(files, clean):
    more = {
        "DEM": files.raster(ground, (-90.3, -70.1, 80, 99), 1.3),
        "SLIP_SURFACE": in_crs(files, inside, 32632, count=150),
        "WATER_TABLE": in_crs(files, lambda x, y: ground(x, y) - 4, 4326),
        "OUTLINE": files.vector("polygon", [(rectangle(-45, 45, -35, 35), {})], epsg=3857),
    }
    same(run("hovland3d", SOIL, more, WATER_DEPTH=None), clean)


@pytest.mark.parametrize("epsg", [4326, 3857, 3413])
def test_degrees_and_distorting_projections(files, clean, epsg):
    outputs = {"OUTPUT_FS": files.path(".tif"), "REPORT": files.path(".html")}
    found = run("hovland3d", SOIL, outputs, DEM=in_crs(files, ground, epsg), SLIP_SURFACE=in_crs(files, inside, epsg))
    # Grid north in this polar projection points 60° away from true north here.
    same(found, clean, turn=-60 if epsg == 3413 else 0)
    assert "Local transverse Mercator" in found.log and "Local transverse Mercator" in found.text()
    centre = found.rows()[0]["geometry"].centroid().asPoint()
    assert list(transformed(centre.x(), centre.y(), epsg, EPSG)) == pytest.approx([EAST, NORTH], abs=0.2)
    values, x, y = read(found["OUTPUT_FS"])
    to_site = QgsCoordinateTransform(
        QgsRasterLayer(found["OUTPUT_FS"]).crs(), QgsCoordinateReferenceSystem(f"EPSG:{EPSG}"), QgsProject.instance()
    )
    centre = to_site.transform(x[np.isfinite(values)].mean(), y[np.isfinite(values)].mean())
    assert [centre.x(), centre.y()] == pytest.approx([EAST, NORTH], abs=0.2)


def test_a_builders_output_on_a_dem_in_degrees_feeds_the_analysis(files):
    shape = {
        "CENTER": f"{EAST + 12},{NORTH} [EPSG:{EPSG}]",
        "CENTER_Z": 840,
        "RADIUS": 40,
        "END_LENGTH": 25,
        "DIRECTION": 70,
    }
    found = []
    for dem in (files.raster(ground, BOX, 0.5), in_crs(files, ground, 4326)):
        found.append(run("hovland3d", SOIL, DEM=dem, SLIP_SURFACE=run("ellipsoidsurface", shape, DEM=dem)["OUTPUT"]))
    same(*found)


def test_feet(files, clean):
    foot = 1200 / 3937
    transform = (6_000_000, 0.5 / foot, 0, 2_100_000, 0, -0.5 / foot)
    x, y = centres((-60, 0.5, 0, 60, 0, -0.5), (240, 240))
    for unit, z_unit in ((foot, "auto"), (1.0, "metres")):
        layers = {
            key: files.array(function(x, y) / unit, transform, 2227)
            for key, function in (("DEM", ground), ("SLIP_SURFACE", inside))
        }
        found = run("hovland3d", SOIL, layers, Z_UNIT=z_unit)
        same(found, clean, 1e-6)
        assert ("taken as US survey feet" if z_unit == "auto" else "taken as metres") in found.log
    dem = files.raster(lambda x, y: ground(x, y) / 0.3048, BOX, 0.5)
    bowl = run(
        "outlinesurface", DEM=dem, OUTLINE=files.one("polygon", rectangle(-30, 30, -20, 20)), MAX_DEPTH=7, Z_UNIT="feet"
    )
    assert run("hovland3d", SOIL, DEM=dem, SLIP_SURFACE=bowl["OUTPUT"], Z_UNIT="feet").rows()[0][
        "max_depth"
    ] == pytest.approx(7, rel=0.001)


def test_a_band_that_disagrees_about_the_unit(files):
    layers = site(files)
    edited(layers["DEM"], lambda dataset: dataset.GetRasterBand(1).SetUnitType("ft"))
    assert "Check Z_UNIT" in run("hovland3d", layers, Z_UNIT="metres").warnings


def test_no_crs_and_a_crs_set_only_in_qgis(files, clean):
    found = run("hovland3d", site(files, epsg=None))
    same(found, clean, 1e-9)
    assert "no CRS" in found.warnings
    path = edited(in_crs(files, ground, 4326), lambda dataset: dataset.SetProjection(""))
    layer = QgsRasterLayer(path)
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    same(run("hovland3d", site(files), DEM=layer), clean)
    del layer  # QGIS keeps the frames of a failed run, and a layer that outlives QGIS crashes it.
    with pytest.raises(QgsProcessingException, match="plainly degrees"):
        run(
            "infiniteslope",
            SOIL,
            DEM=edited(path, lambda dataset: dataset.SetProjection(reference(EPSG).ExportToWkt())),
            DEPTH=2,
        )


def test_an_ascii_grid_with_tabs_crlf_and_an_old_prj(files, clean):
    layers = site(files)
    path = files.folder / "dem.asc"
    gdal.Translate(str(path), layers["DEM"], format="AAIGrid", creationOptions=["DECIMAL_PRECISION=3"])
    path.write_bytes(path.read_bytes().replace(b" ", b"\t").replace(b"\n", b"\r\n"))
    path.with_suffix(".prj").write_text(
        "Projection    UTM\nZone          33\nDatum         WGS84\nZunits        METERS\nUnits         "
        "METERS\nParameters\n"
    )
    found = run("hovland3d", layers, DEM=path)
    same(found, clean)
    assert "no CRS" not in found.warnings


def test_a_raster_in_metres_under_a_dem_in_feet(files, clean):
    feet = osr.SpatialReference()
    feet.ImportFromProj4("+proj=utm +zone=33 +datum=WGS84 +units=ft")
    dem = files.array(
        ground(*centres((-60, 0.5, 0, 60, 0, -0.5), (240, 240))) / 0.3048, [each / 0.3048 for each in NORTH_UP]
    )
    found = run("hovland3d", site(files), DEM=edited(dem, lambda dataset: dataset.SetProjection(feet.ExportToWkt())))
    same(found, clean)
    assert "taken as metres. If all layers" in found.warnings


@pytest.mark.parametrize("west", [259.999, 179.9993])
def test_longitudes_past_180(files, west):
    def fs(west):
        grid = (west, 6e-6, 0, 0.0005, 0, -6e-6)
        east, north = centres(grid, (170, 230))
        x, y = (east - west) * 111_320 - 70, north * 110_574
        dem, base = (files.array(surface(x, y), grid, 4326) for surface in (ground, inside))
        found = run("hovland3d", SOIL, DEM=dem, SLIP_SURFACE=base)
        assert found.rows()[0]["geometry"].centroid().asPoint().x() == pytest.approx(west + 70 / 111_320, abs=1e-5)
        return found

    same(fs(west), fs(10))


def test_a_map_of_a_continent_says_that_it_is_cropped(files):
    dem = files.array(np.tile(np.arange(200) * 900.0, (50, 1)), (5, 0.1, 0, 50, 0, -0.1), 4326)
    assert "Only the middle of DEM" in run("infiniteslope", SOIL, DEM=dem, DEPTH=2).warnings


def test_a_ground_model_says_how_its_north_is_turned(files):
    corners = [((x, y), {"elevation": 100 - 0.3 * x}) for x in (-50, 50) for y in (-50, 50)]
    assert "add 60.0° to any azimuth" in run("groundmodel", POINTS=files.vector("point", corners, epsg=3413)).warnings
