"""One run of an algorithm: its inputs, and its outputs on their way to their destinations."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
)

from ..engine.body.shape import Body
from ..engine.errors import InputError, require
from ..engine.geometry.fields import Raster
from ..engine.geometry.grid import Grid
from ..engine.progress import checkpoint, watching
from ..layers.compat import plain
from ..layers.frame import describe
from ..layers.reading.inputs import Inputs
from ..layers.reading.vectors import Feature
from ..layers.writing.geopackage import PackageTable
from ..layers.writing.output_table import GEOMETRY_TYPES, Table, fill_sink
from ..layers.writing.raster_file import RasterWriter, raster_file
from ..layers.writing.staging import Staging
from ..layers.writing.styles import Styler
from ..report.page import Report
from .kinds.outputs import Destination, FileOutput, FolderOutput, TableOutput
from .kinds.value_inputs import Parameter


class Job(Inputs):
    """Built on the main thread, where layers may be touched, and then used by the worker thread."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        declared: Sequence[Parameter],
        raw: dict[str, Any],
        context: QgsProcessingContext,
    ) -> None:
        self.algorithm, self.raw = algorithm, raw
        self.parameters = [each for each in declared if not isinstance(each, Destination)]
        self.destinations = {each.key: each for each in declared if isinstance(each, Destination)}
        values = {
            each.key: each.read(algorithm.parameterDefinition(each.key), raw, context) for each in self.parameters
        }
        super().__init__(values, context.transformContext())
        self._sources = [
            each
            for value in values.values()
            for each in (value if isinstance(value, list) else [value])
            if hasattr(each, "path")
        ]
        self.results: dict[str, Any] = {}
        self.sections_by_body: dict[Body, list[Feature]] = {}
        self.paths: dict[str, Path] = {}
        self.finals: dict[str, str] = {}
        self._sinks: dict[str, Table | None] = {}
        self._databases: set[str] = set()
        self._package_tables: dict[str, PackageTable] = {}
        self._report: Report | None = None

    def open(self, context: QgsProcessingContext) -> None:
        """Settle where each output goes, and refuse at once any that cannot be written."""
        self.context = context
        self.staging = Staging({path: source.key for source in self._sources for path in source.files})
        for key, output in self.destinations.items():
            target = plain(self.raw.get(key))
            target = target.sink if isinstance(target, QgsProcessingOutputLayerDefinition) else target
            target = target.valueAsString(context.expressionContext())[0] if isinstance(target, QgsProperty) else target
            if not target and key != "OUTPUT":
                continue
            if not target:
                target = self.raw[key] = QgsProcessing.TEMPORARY_OUTPUT
            target = str(target)
            if isinstance(output, TableOutput) and (
                target == QgsProcessing.TEMPORARY_OUTPUT or re.match(r"\w{3,}:", target)
            ):
                self._open_sink(key, target)
                continue
            if isinstance(output, (FileOutput, FolderOutput)):
                final = self.algorithm.parameterAsFileOutput(self.raw, key, context)
            else:
                final = self.algorithm.parameterAsOutputLayer(self.raw, key, context)
            self.finals[key] = final
            self.paths[key] = (self.staging.folder if isinstance(output, FolderOutput) else self.staging.file)(
                key, final
            )
        if self.wants("REPORT"):
            require("matplotlib.figure")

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
        if abs(turn) > 0.5:
            self.warn(
                f"{key} is written in a local CRS with true north. With it as the DEM, add {turn:.1f}° to any azimuth, "
                f"in DIRECTION or LOADS, that was measured in {describe(self.frame.home)}."
            )

    def write_raster(self, key: str, raster: Raster) -> None:
        if self.wants(key):
            with self.raster_blocks(key, raster.grid) as writer:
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

    def report(self) -> Report | None:
        """The report to fill in, if one is wanted. Warnings, inputs and versions are added at the end."""
        if self.wants("REPORT"):
            self._report = Report(
                self.algorithm.displayName(), self.frame.to_own_crs if self.frame.crs == self.frame.home else None
            )
        return self._report

    def commit(self) -> dict[str, Any]:
        """Put every output in place, and return the results."""
        if self._report is not None:
            given = [
                (each.title, each.key, each.show(self[each.key]))
                for each in self.parameters
                if self[each.key] is not None
            ]
            versions = {"QGIS": Qgis.QGIS_VERSION, "GDAL": gdal.__version__}
            self.write_text("REPORT", self._report.html(self.warnings, given, self.frame.summary, versions))
        checkpoint()
        for key, table in self._sinks.items():
            table = table or Table()
            fields = table.qgs_fields()
            with self.writing(key):
                sink, self.results[key] = self.algorithm.parameterAsSink(
                    self.raw,
                    key,
                    self.context,
                    fields,
                    GEOMETRY_TYPES[self.destinations[key].geometry],
                    self.frame.home,
                )
                # A table in a database cannot be taken back, so a cancel must not leave half of one.
                with watching(None, None) if key in self._databases else nullcontext():
                    fill_sink(sink, table, fields, "")
                del sink
        unwritten = [key for key, path in self.paths.items() if not path.exists()]
        self.staging.commit()
        self.unlist(unwritten)
        self.results |= {key: final for key, final in self.finals.items() if key not in unwritten}
        for key, output in self.destinations.items():
            if output.style and self.context.willLoadLayerOnCompletion(str(self.results.get(key))):
                self.context.layerToLoadOnCompletionDetails(self.results[key]).setPostProcessor(Styler(output.style))
        # Qt cannot convert numpy's numbers, which would reach models and qgis_process as blanks.
        return {key: value.item() if isinstance(value, np.generic) else value for key, value in self.results.items()}

    def close(self) -> None:
        """Remove the scratch files, and let go of layers and open files now rather than at some later collection."""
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
