"""Running the algorithms in real QGIS, on real files."""

import csv
import itertools
import sys
from pathlib import Path

import numpy as np
import slope3d
from osgeo import gdal, ogr, osr
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback, QgsProject, QgsVectorLayer

EAST, NORTH, EPSG = 500_000.0, 5_000_000.0, 32633
TEMPORARY = "TEMPORARY_OUTPUT"
_alive = []


def start():
    """Start QGIS if pytest-qgis has not, and load the plugin."""
    if QgsApplication.instance() is None:
        _alive.append(QgsApplication([], False))
        _alive[0].initQgis()
    sys.path.append(str(Path(QgsApplication.pkgDataPath()) / "python" / "plugins"))
    from processing.core.Processing import Processing

    Processing.initialize()
    if QgsApplication.processingRegistry().providerById("slope3d") is None:
        _alive.append(slope3d.classFactory(None))
        _alive[-1].initProcessing()


class Feedback(QgsProcessingFeedback):
    def __init__(self):
        super().__init__(False)
        self.warnings, self.log = [], []

    def pushWarning(self, text):
        self.warnings.append(text)

    def pushInfo(self, text):
        self.log.append(text)


class Results(dict):
    warnings = log = ""

    def rows(self, key="OUTPUT"):
        """The features of an output as dicts, with the geometry under "geometry"."""
        from slope3d.slope3d_plugin.layers.compat import plain

        layer = QgsVectorLayer(self[key]) if isinstance(self[key], str) else self[key]
        names = layer.fields().names()
        return [
            {**dict(zip(names, map(plain, each.attributes()))), "geometry": each.geometry()}
            for each in layer.getFeatures()
        ]

    def array(self, key="OUTPUT"):
        return read(self[key])[0]

    def text(self, key="REPORT"):
        return Path(self[key]).read_text(encoding="utf-8")


def algorithm(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"slope3d:{name}")


def run(name, *parameters, feedback=None, context=None, **more):
    """Run an algorithm by its id. Later dicts override earlier ones; None leaves a parameter out."""
    import processing

    values = {} if name == "scoremap" else {"OUTPUT": TEMPORARY}
    for each in (*parameters, more):
        values.update(each)
    values = {
        key: str(value) if isinstance(value, Path) else value for key, value in values.items() if value is not None
    }
    feedback = feedback or Feedback()
    if context is None:
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
    results = Results(
        processing.run(f"slope3d:{name}" if isinstance(name, str) else name, values, feedback=feedback, context=context)
    )
    results.warnings, results.log = " ".join(feedback.warnings), " ".join(feedback.log)
    return results


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def read(path):
    """A raster's values with NaN for NoData, and x and y of its cells."""
    dataset = gdal.Open(str(path))
    band, transform = dataset.GetRasterBand(1), dataset.GetGeoTransform()
    values = band.ReadAsArray().astype(float)
    values[values == band.GetNoDataValue()] = np.nan
    return values, *centres(transform, values.shape)


def centres(transform, shape):
    col, row = np.meshgrid(np.arange(shape[1]) + 0.5, np.arange(shape[0]) + 0.5)
    return transform[0] + transform[1] * col + transform[2] * row, transform[3] + transform[4] * col + transform[
        5
    ] * row


def reference(epsg):
    found = osr.SpatialReference()
    found.ImportFromEPSG(epsg)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def transformed(x, y, source, target):
    points = osr.CoordinateTransformation(reference(source), reference(target)).TransformPoints(
        np.column_stack([np.ravel(x), np.ravel(y)]).tolist()
    )
    return (np.array(points)[:, axis].reshape(np.shape(x)) for axis in (0, 1))


class Files:
    """Writes a site's layers. Coordinates are given in metres from EAST and NORTH."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self._numbers = itertools.count()

    def path(self, suffix):
        return str(self.folder / f"layer{next(self._numbers)}{suffix}")

    def array(self, values, transform, epsg=EPSG, no_data=-9999.0, kind=gdal.GDT_Float64, bands=1):
        path = self.path(".tif")
        dataset = gdal.GetDriverByName("GTiff").Create(path, values.shape[1], values.shape[0], bands, kind)
        dataset.SetGeoTransform(transform)
        if epsg:
            dataset.SetProjection(reference(epsg).ExportToWkt())
        if no_data is not None:
            dataset.GetRasterBand(1).SetNoDataValue(no_data)
            values = np.where(np.isnan(values), no_data, values)
        dataset.GetRasterBand(1).WriteArray(values)
        return path

    def raster(self, function, bounds, cell, **options):
        west, south, east, north = bounds
        transform = (EAST + west, cell, 0, NORTH + north, 0, -cell)
        x, y = centres(transform, (round((north - south) / cell), round((east - west) / cell)))
        return self.array(function(x - EAST, y - NORTH) + 0 * x, transform, **options)

    def vector(self, kind, features, epsg=EPSG, suffix=".gpkg"):
        """`features` are pairs of coordinates (or WKT, or None) and attributes. `kind` is point, line or polygon."""
        path = self.path(suffix)
        dataset = ogr.GetDriverByName(
            {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".xlsx": "XLSX", ".ods": "ODS"}[suffix]
        ).CreateDataSource(path)
        shapes = [_geometry(kind, shape, epsg) for shape, _ in features]
        plain_type = {"point": ogr.wkbPoint, "line": ogr.wkbLineString, "polygon": ogr.wkbPolygon, None: ogr.wkbNone}[
            kind
        ]
        layer = dataset.CreateLayer(
            "layer",
            reference(epsg) if epsg and kind else None,
            next((each.GetGeometryType() for each in shapes if each), plain_type),
        )
        names = list(dict.fromkeys(name for _, values in features for name in values))
        for name in names:
            textual = any(isinstance(values.get(name), str) for _, values in features)
            layer.CreateField(ogr.FieldDefn(name, ogr.OFTString if textual else ogr.OFTReal))
        layer.StartTransaction()
        for shape, (_, values) in zip(shapes, features):
            feature = ogr.Feature(layer.GetLayerDefn())
            if shape is not None:
                feature.SetGeometry(shape)
            for number, name in enumerate(names):
                if values.get(name) is not None:
                    feature.SetField(number, values[name] if isinstance(values[name], str) else float(values[name]))
            layer.CreateFeature(feature)
        layer.CommitTransaction()
        return path

    def one(self, kind, shape, **values):
        return self.vector(kind, [(shape, values)])

    def table(self, *rows):
        path = self.path(".csv")
        with open(path, "w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
            writer.writeheader()
            writer.writerows(rows)
        return path

    def materials(self, *rows):
        """Rows of name, cohesion, friction and unit weight."""
        return self.table(
            *(dict(zip(("name", "cohesion", "friction", "unit_weight", "sat_unit_weight"), row)) for row in rows)
        )


def _geometry(kind, shape, epsg):
    if shape is None or isinstance(shape, str):
        return shape and ogr.CreateGeometryFromWkt(shape)
    points = np.array(shape, dtype=float, ndmin=2)
    points[:, :2] += EAST, NORTH
    if epsg not in (None, EPSG):
        points[:, 0], points[:, 1] = transformed(points[:, 0], points[:, 1], EPSG, epsg)
    text = ",".join(" ".join(map(repr, point)) for point in (*points.tolist(), *points[: kind == "polygon"].tolist()))
    return ogr.CreateGeometryFromWkt(
        {"point": "POINT ({})", "line": "LINESTRING ({})", "polygon": "POLYGON (({}))"}[kind].format(text)
    )
