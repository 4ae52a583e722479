"""A run's outputs on their way to their destinations. Nothing is in place until all are committed."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
)

from ..engine.errors import InputError, sure
from ..engine.geometry.fields import Raster
from ..engine.geometry.grid import Grid
from ..engine.progress import checkpoint, watching
from ..layers.compat import plain
from ..layers.frame import Frame, describe
from ..layers.reading.inputs import Inputs
from ..layers.writing.geopackage import PackageTable
from ..layers.writing.output_table import GEOMETRY_TYPES, Table, fill_sink
from ..layers.writing.raster_file import RasterWriter, raster_file, union_grid
from ..layers.writing.staging import Staging
from ..layers.writing.styles import Styler
from .kinds.outputs import Destination, FileOutput, FolderOutput, TableOutput

_PROVIDER = re.compile(r"\w{3,}:")  # as in memory: or ogr:, but not a drive's letter
_NOTICEABLE_TURN = 0.5  # degrees


class PendingOutputs:
    """`paths` are the scratch files that are written, and `finals` the places that they will take."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        destinations: Sequence[Destination],
        raw: dict[str, Any],
        inputs: Inputs,
    ) -> None:
        self.algorithm, self.raw, self._inputs = algorithm, raw, inputs
        self.destinations = {each.key: each for each in destinations}
        self._sources = [
            each
            for value in inputs.values.values()
            for each in (value if isinstance(value, list) else [value])
            if hasattr(each, "path")
        ]
        self.paths: dict[str, Path] = {}
        self.finals: dict[str, str] = {}
        self._sinks: dict[str, Table | None] = {}
        self._databases: set[str] = set()
        self._package_tables: dict[str, PackageTable] = {}

    @property
    def frame(self) -> Frame:
        """The inputs settle it on first use, which must wait for the worker thread and its log."""
        return self._inputs.frame

    def open(self, context: QgsProcessingContext) -> None:
        """Settle where each output goes, and refuse at once any that cannot be written."""
        self.context = context
        self.staging = Staging({path: source.key for source in self._sources for path in source.files})
        for key, output in self.destinations.items():
            target = self._target(key)
            if not target:
                continue
            is_sink = target == QgsProcessing.TEMPORARY_OUTPUT or _PROVIDER.match(target)
            if isinstance(output, TableOutput) and is_sink:
                self._open_sink(key, target)
            else:
                self._open_file(key, output)

    def _target(self, key: str) -> str:
        """Where the user wants an output; blank for nowhere. OUTPUT is always written."""
        target = plain(self.raw.get(key))
        if isinstance(target, QgsProcessingOutputLayerDefinition):
            target = target.sink
        if isinstance(target, QgsProperty):
            target = target.valueAsString(self.context.expressionContext())[0]
        if not target and key == "OUTPUT":
            target = self.raw[key] = QgsProcessing.TEMPORARY_OUTPUT
        return str(target or "")

    def _open_file(self, key: str, output: Destination) -> None:
        if isinstance(output, (FileOutput, FolderOutput)):
            self.finals[key] = self.algorithm.parameterAsFileOutput(self.raw, key, self.context)
        else:
            self.finals[key] = self.algorithm.parameterAsOutputLayer(self.raw, key, self.context)
        stage_at = self.staging.folder if isinstance(output, FolderOutput) else self.staging.file
        self.paths[key] = stage_at(key, self.finals[key])

    def _open_sink(self, key: str, target: str) -> None:
        table = PackageTable.parse(target)
        if table is not None:
            self._check_database(key, table)
        if table is None or not table.path.lower().endswith(".gpkg"):
            self._sinks[key] = None
            if not target.startswith((QgsProcessing.TEMPORARY_OUTPUT, "memory:")):
                self._databases.add(key)
            return
        self._package_tables[key], self.finals[key] = table, table.source
        self.paths[key] = self.staging.package(key, table)
        given = self.raw[key]
        if isinstance(given, QgsProcessingOutputLayerDefinition) and given.destinationProject is not None:
            name = given.destinationName or self.algorithm.parameterDefinition(key).description()
            details = QgsProcessingContext.LayerDetails(name, given.destinationProject, key)
            self.context.addLayerToLoadOnCompletion(table.source, details)

    def _check_database(self, key: str, table: PackageTable) -> None:
        """A table may go into the GeoPackage of an input, but not over that input."""
        for source in self._sources:
            # SQLite ignores the case of a table's name.
            if (
                hasattr(source, "table")
                and source.table.casefold() in (table.name.casefold(), "")
                and Path(source.path).resolve() == Path(table.path).resolve()
            ):
                raise InputError(f"{key} would overwrite {source.key} in {table.path}. Choose another file or table.")

    def wants(self, key: str) -> bool:
        return key in self.paths or key in self._sinks

    @contextmanager
    def writing(self, key: str) -> Iterator[None]:
        try:
            yield
        except (OSError, QgsProcessingException) as error:
            raise InputError(f"{key} cannot be written: {error}. Choose another path or format.") from error

    @contextmanager
    def raster_blocks(self, key: str, grid: Grid) -> Iterator[RasterWriter]:
        output = self.destinations[key]
        if output.ground:
            self._warn_of_new_north(key)
        factor = self.frame.z_unit if output.length else 1.0
        with self.writing(key), raster_file(self.paths[key], self.frame, grid, factor, double=output.length) as writer:
            yield writer

    def _warn_of_new_north(self, key: str) -> None:
        turn = math.degrees(self.frame.turn)
        if abs(turn) > _NOTICEABLE_TURN:
            self._inputs.warn(
                f"{key} is written in a local CRS with true north. With it as the DEM, add {turn:.1f}° to any azimuth, "
                f"in DIRECTION or LOADS, that was measured in {describe(self.frame.home)}."
            )

    def write_raster(self, key: str, raster: Raster) -> None:
        if self.wants(key):
            with self.raster_blocks(key, raster.grid) as writer:
                writer.write(0, 0, raster.values)

    def write_mosaic(self, key: str, rasters: Sequence[Raster]) -> None:
        """Write the rasters of several bodies as one; where they overlap, the lower value."""
        if self.wants(key) and rasters:
            grid = union_grid([raster.grid for raster in rasters])
            with self.raster_blocks(key, grid) as writer:
                for raster in rasters:
                    offset = sure(grid.offset_of(raster.grid))
                    writer.write(*offset, raster.values, keep_lower=len(rasters) > 1)

    def write_raster_into(self, key: str, name: str, raster: Raster) -> None:
        """Write elevations as one file of a folder."""
        if self.wants(key):
            path, frame = self.paths[key] / name, self.frame
            with self.writing(key), raster_file(path, frame, raster.grid, frame.z_unit, double=True) as writer:
                writer.write(0, 0, raster.values)

    def write_table(self, key: str, table: Table) -> None:
        if key in self._sinks:
            self._sinks[key] = table
        elif key in self.paths:
            with self.writing(key):
                self.write_table_file(
                    self.paths[key], table, self.destinations[key].geometry, self._package_tables.get(key)
                )

    def write_table_file(self, path: Path, table: Table, geometry: str, place: PackageTable | None = None) -> None:
        fields, destination = table.qgs_fields(), str(path) if place is None else place.destination_in(path)
        sink, _ = QgsProcessingUtils.createFeatureSink(
            destination, self.context, fields, GEOMETRY_TYPES[geometry], self.frame.home, {"fileEncoding": "UTF-8"}
        )
        try:
            fill_sink(sink, table, fields, str(path))
        finally:
            del sink  # This closes the file.
        if not path.exists():
            raise OSError(f"'{path.suffix}' is no format for this output; .gpkg and .csv hold any")

    def write_text(self, key: str, text: str) -> None:
        with self.writing(key):
            self.paths[key].write_text(text, encoding="utf-8")

    def commit(self) -> dict[str, str]:
        """Put every output in place, and return where each is."""
        checkpoint()
        placed = {key: self._commit_sink(key, table or Table()) for key, table in self._sinks.items()}
        unwritten = [key for key, path in self.paths.items() if not path.exists()]
        self.staging.commit()
        self.unlist(unwritten)
        placed |= {key: final for key, final in self.finals.items() if key not in unwritten}
        for key, output in self.destinations.items():
            if output.style and self.context.willLoadLayerOnCompletion(str(placed.get(key))):
                self.context.layerToLoadOnCompletionDetails(placed[key]).setPostProcessor(Styler(output.style))
        return placed

    def _commit_sink(self, key: str, table: Table) -> str:
        fields, geometry = table.qgs_fields(), GEOMETRY_TYPES[self.destinations[key].geometry]
        with self.writing(key):
            sink, place = self.algorithm.parameterAsSink(self.raw, key, self.context, fields, geometry, self.frame.home)
            # A table in a database cannot be taken back, so a cancel must not leave half of one.
            with watching(None, None) if key in self._databases else nullcontext():
                fill_sink(sink, table, fields, "")
            del sink
        return place

    def close(self) -> None:
        self.staging.discard()
        vars(self).clear()

    def unlist(self, keys: Sequence[str] | None = None) -> None:
        """Keep QGIS from loading outputs that were not written; by default, all of them."""
        gone = {final for key, final in self.finals.items() if keys is None or key in keys}
        listed = self.context.layersToLoadOnCompletion()
        if gone & set(listed):
            self.context.setLayersToLoadOnCompletion(
                {name: details for name, details in listed.items() if name not in gone}
            )
