"""Tables that go into a GeoPackage beside its other tables."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsDataSourceUri

from ...engine.errors import CancelledError
from ...engine.progress import checkpoint
from ..compat import gdal_errors


@dataclass(frozen=True)
class PackageTable:
    """A destination that Processing writes as ogr:dbname='site.gpkg' table="bodies" (geom)."""

    path: str
    name: str
    geometry_column: str

    @classmethod
    def parse(cls, destination: str) -> PackageTable | None:
        uri = QgsDataSourceUri(destination.removeprefix("ogr:"))
        if not destination.startswith("ogr:") or not uri.database():
            return None
        return cls(uri.database(), uri.table() or Path(uri.database()).stem, uri.geometryColumn())

    @property
    def source(self) -> str:
        """How QGIS opens it as a layer."""
        return f"{self.path}|layername={self.name}"

    def destination_in(self, path: Path) -> str:
        """The same table in another file."""
        uri = QgsDataSourceUri()
        uri.setDatabase(str(path))
        uri.setDataSource("", self.name, self.geometry_column)
        return f"ogr:{uri.uri()}"


def copy_tables(source: Path, target: Path) -> None:
    """Put every table of `source` into `target` in one transaction, in place of any of the same name."""

    def go_on(*_: object) -> bool:
        try:
            checkpoint()
        except CancelledError:
            return False
        return True

    try:
        with gdal_errors():
            try:
                # Opened here, because the copy would start a new file over one that it cannot open.
                package = gdal.OpenEx(str(target), gdal.OF_VECTOR | gdal.OF_UPDATE, ["GPKG"])
                tables = gdal.OpenEx(str(source), gdal.OF_VECTOR)
                # GDAL calls back only for tables whose length it already knows.
                for number in range(tables.GetLayerCount()):
                    tables.GetLayer(number).GetFeatureCount()
                arguments = ["-overwrite", "-ds_transaction", "-gt", "unlimited"]
                if package is None or not gdal.VectorTranslate(package, tables, options=arguments, callback=go_on):
                    raise OSError("it is locked, is no GeoPackage, or has a raster of that name")
            finally:
                package = tables = None  # This closes them.
    except OSError:
        checkpoint()
        raise
