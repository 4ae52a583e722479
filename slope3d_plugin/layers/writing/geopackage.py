"""Tables that go into a GeoPackage beside its other tables."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr
from qgis.core import QgsDataSourceUri

from ...engine.progress import checkpoint
from ..compat import gdal_errors

_TEXT, _NAME = "'", '"'  # SQL's quotation marks
_INDEX_BYTES = 128  # of one row
_CATALOGUE_BYTES = 2**18
_RASTER_TABLES = "SELECT table_name FROM gpkg_contents WHERE data_type IN ('tiles', '2d-gridded-coverage')"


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


def check_package(table: PackageTable) -> None:
    """Raise OSError unless an existing GeoPackage could take the table now."""
    # GDAL would answer a plain BEGIN or ROLLBACK itself, without asking for SQLite's lock.
    rasters = _ask(Path(table.path), "BEGIN IMMEDIATE", "ROLLBACK TRANSACTION", _RASTER_TABLES)
    if table.name.casefold() in map(str.casefold, rasters):
        raise OSError(f"it has a raster named {table.name}")


def room_to_replace(table: PackageTable, source: Path) -> int:
    """More bytes than it takes to put the table of `source` in place of the old one, with SQLite's journal of both.

    They must be there beforehand. On a full disk SQLite ends the transaction, and GDAL writes on into the old table.
    """
    path, old = Path(table.path), 0.0
    # Every name is quoted.
    columns = _ask(path, f"SELECT name FROM pragma_table_info({_quoted(table.name, _TEXT)})")  # nosec B608
    if columns:
        row = " + ".join(f"LENGTH(QUOTE({_quoted(name, _NAME)}))" for name in columns)
        (old,) = _ask(path, f"SELECT TOTAL({row} + {_INDEX_BYTES}) FROM {_quoted(table.name, _NAME)}")  # nosec B608
    return 2 * (int(old) + source.stat().st_size) + _CATALOGUE_BYTES


def _quoted(text: str, mark: str) -> str:
    return mark + text.replace(mark, 2 * mark) + mark


def _ask(path: Path, *statements: str) -> list[Any]:
    """The first column of what the last statement gives."""
    try:
        package = _opened(path)
        for statement in statements:
            with gdal_errors():
                rows = package.ExecuteSQL(statement)
                values = [] if rows is None else [row.GetField(0) for row in rows]
                if rows is not None:
                    package.ReleaseResultSet(rows)
    finally:
        package = None  # This closes it.
    return values


def _opened(path: Path) -> gdal.Dataset:
    package = None
    with suppress(OSError), gdal_errors():
        package = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE, ["GPKG"])
    if package is None:
        raise OSError("it is locked, or is no GeoPackage")
    return package


class PackageUpdate:
    """Tables that replace any of the same name in `target`, in a transaction that stays open until `commit`.

    The file is changed where it lies, and not swapped for a copy, because QGIS may have its other tables open.
    """

    def __init__(self, target: Path) -> None:
        self._target = target
        self._package: Any = None

    def add(self, source: Path) -> None:
        """Copy every table of `source`, and read each back. Row by row, because ogr2ogr would end the transaction."""
        with gdal_errors():
            try:
                self._package = _opened(self._target)
                tables = gdal.OpenEx(str(source), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR)
                _succeed(self._package.StartTransaction())
                for number in range(tables.GetLayerCount()):
                    self._copy(tables.GetLayer(number))
            finally:
                tables = None  # This closes it.

    def _copy(self, table: ogr.Layer) -> None:
        name, column = table.GetName(), table.GetGeometryColumn()
        # OVERWRITE would miss a name in other case, which SQLite takes for the same.
        for number in reversed(range(self._package.GetLayerCount())):
            if self._package.GetLayer(number).GetName().casefold() == name.casefold():
                _succeed(self._package.DeleteLayer(number))
        options = [f"GEOMETRY_NAME={column}"] if column else []
        copy = self._package.CreateLayer(name, table.GetSpatialRef(), table.GetGeomType(), options)
        for field in table.schema:
            _succeed(copy.CreateField(field))
        row = ogr.Feature(copy.GetLayerDefn())
        for feature in table:
            checkpoint()
            row.SetFrom(feature)
            row.SetFID(feature.GetFID())
            _succeed(copy.CreateFeature(row))
        # This builds the spatial index, which would else be left until after the commit.
        _succeed(copy.SyncToDisk())
        if sum(1 for _ in copy) != table.GetFeatureCount():
            raise OSError(f"the table {name} does not read back as it was written")

    def commit(self) -> None:
        with gdal_errors():
            _succeed(self._package.CommitTransaction())
        self._release()

    def close(self) -> None:
        """Take back what was not committed."""
        if self._package is not None:
            with suppress(OSError), gdal_errors():
                self._package.RollbackTransaction()
            self._release()

    def _release(self) -> None:
        with suppress(OSError), gdal_errors():
            self._package = None


def _succeed(code: int) -> None:
    """Stop at the first failure: SQLite may have ended the transaction, and would let what follows stand."""
    if code != ogr.OGRERR_NONE:
        raise OSError(gdal.GetLastErrorMsg() or "its tables cannot be replaced")
