"""A run's outputs on their way to their destinations. Nothing is in place until all are committed."""

from __future__ import annotations

import errno
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException, QgsWkbTypes

from ..engine.errors import InputError, sure
from ..engine.geometry.fields import Raster
from ..engine.geometry.grid import Grid, union_grid
from ..engine.progress import checkpoint, watching
from ..layers.frame import Crs, Frame, describe
from ..layers.reading.inputs import Inputs
from ..layers.writing.dressing import RunNames, dress
from ..layers.writing.geopackage import PackageTable
from ..layers.writing.output_table import GEOMETRY_TYPES, Table, fill_sink
from ..layers.writing.places import Use
from ..layers.writing.raster_file import RasterWriter, is_geotiff
from ..layers.writing.rehearsal import SURE_RASTER, SURE_TABLE, stand_in_raster, stand_in_table
from ..layers.writing.scratch import passing_folder, remove_folder
from ..layers.writing.table_file import write_table_file
from ..layers.writing.text_file import write_text_file
from .kinds.outputs import Destination, RasterOutput, TableOutput
from .routes import Routes

_NOTICEABLE_TURN = 0.5  # degrees


class PendingOutputs:
    """`paths` are the working files that are written, and `finals` the places that they will take.

    An output that fails to be written does not stop the run, so that the others can be kept. `commit` then fails.
    """

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        destinations: Sequence[Destination],
        raw: dict[str, Any],
        inputs: Inputs,
        loaded: Sequence[Use],
    ) -> None:
        self.algorithm, self.raw, self._inputs = algorithm, raw, inputs
        self.destinations = {each.key: each for each in destinations}
        self._routes = Routes(algorithm, raw, inputs, loaded)
        self.paths, self.finals = self._routes.paths, self._routes.finals
        self._sink_rows: dict[str, Table] = {}
        self._failures: list[InputError] = []

    @property
    def frame(self) -> Frame:
        """The inputs settle it on first use, which must wait for the worker thread and its log."""
        return self._inputs.frame

    def open(self, context: QgsProcessingContext) -> None:
        """Settle where each output goes, and refuse at once any that cannot be written."""
        self.context = context
        self._routes.open(list(self.destinations.values()), context)
        for key, path in self.paths.items():
            self._rehearse(self.destinations[key], path.name)

    def _rehearse(self, output: Destination, name: str) -> None:
        """Try any format that may fail to hold the output, and claim the other files that it makes."""
        with self.writing(output.key), passing_folder(self._routes.work) as folder:
            path = folder / name
            if isinstance(output, TableOutput) and path.suffix.lower() != SURE_TABLE:
                self.write_table_file(path, stand_in_table(self.frame, output.geometry), output.geometry)
            elif isinstance(output, RasterOutput) and not is_geotiff(path):
                raster = stand_in_raster()
                with self._raster(path, raster.grid, length=output.length) as writer:
                    writer.write(0, 0, raster.values)
                    writer.finish()
                    writer.convert_to(path)
            else:
                return
            self.expect(output.key, [each.name for each in folder.iterdir()])

    def expect(self, key: str, names: Sequence[str]) -> None:
        """Refuse now what would be refused at the end, for the files that a folder is going to get."""
        if key in self.paths:
            self._routes.claim(key, names)

    def wants(self, key: str) -> bool:
        return key in self.paths or key in self._routes.sinks

    @contextmanager
    def writing(self, key: str) -> Iterator[None]:
        try:
            yield
        except (OSError, QgsProcessingException) as error:
            advice = f"{str(error).rstrip('.')}. Choose another path or format."
            if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
                advice = f"there is no room in {self._routes.work.parent}, where it is written first. Free some space."
            raise InputError(f"{key} cannot be written: {advice}") from error

    @contextmanager
    def _going_on(self, key: str, path: Path) -> Iterator[None]:
        """Put off a failure to write `path` until `commit`, and leave no half of that file to be kept."""
        try:
            with self.writing(key):
                yield
        except InputError as error:
            self._failures.append(error)
            with suppress(OSError):
                path.unlink()

    @contextmanager
    def _raster(self, path: Path, grid: Grid, *, length: bool) -> Iterator[RasterWriter]:
        first = path if is_geotiff(path) else path.with_name(path.name + SURE_RASTER)
        writer = RasterWriter(first, self.frame, grid, self.frame.z_unit if length else 1.0, double=length)
        try:
            yield writer
        except BaseException:
            with suppress(OSError):
                writer.close()
            first.unlink(missing_ok=True)
            raise

    @contextmanager
    def raster_blocks(self, key: str, grid: Grid) -> Iterator[RasterWriter]:
        """For a raster that is written as it is computed. If a block fails, so does the run."""
        output, path = self.destinations[key], self.paths[key]
        if output.ground:
            self._warn_of_new_north(key)
        with self.writing(key), self._raster(path, grid, length=output.length) as writer:
            yield writer
        with self._going_on(key, writer.path):
            writer.finish()
            # If another format fails, the GeoTIFF stays, to be kept.
            with self._going_on(key, path):
                writer.convert_to(path)

    def _warn_of_new_north(self, key: str) -> None:
        turn = math.degrees(self.frame.turn)
        if abs(turn) > _NOTICEABLE_TURN:
            self._inputs.warn(
                f"{key} is written in a local CRS with true north. With it as the DEM, add {turn:.1f}° to any azimuth, "
                f"in DIRECTION or LOADS, that was measured in {describe(self.frame.home)}."
            )

    def write_raster(self, key: str, raster: Raster) -> None:
        if self.wants(key):
            with self._going_on(key, self.paths[key]), self.raster_blocks(key, raster.grid) as writer:
                writer.write(0, 0, raster.values)

    def write_mosaic(self, key: str, rasters: Sequence[Raster]) -> None:
        """Write the rasters of several bodies as one; where they overlap, the lower value."""
        if self.wants(key) and rasters:
            grid = union_grid([raster.grid for raster in rasters])
            with self._going_on(key, self.paths[key]), self.raster_blocks(key, grid) as writer:
                for raster in rasters:
                    offset = sure(grid.offset_of(raster.grid))
                    writer.write(*offset, raster.values, keep_lower=len(rasters) > 1)

    def write_raster_into(self, key: str, name: str, raster: Raster) -> None:
        """Write elevations as one file of a folder."""
        if self.wants(key):
            path = self.paths[key] / name
            with self._going_on(key, path), self._raster(path, raster.grid, length=True) as writer:
                writer.write(0, 0, raster.values)
                writer.finish()

    @contextmanager
    def raster_beside(self, key: str, name: str, grid: Grid) -> Iterator[RasterWriter]:
        """For elevations that go with a file, written as they are computed."""
        with self.writing(key), self._raster(self.paths[key].with_name(name), grid, length=True) as writer:
            yield writer
            writer.finish()

    def write_table(self, key: str, table: Table) -> None:
        table = table.with_messages(self._inputs.placed)
        if key in self.paths:
            path, geometry, failures = self.paths[key], self.destinations[key].geometry, len(self._failures)
            with self._going_on(key, path):
                self.write_table_file(path, table, geometry, self._routes.package_tables.get(key))
            if len(self._failures) > failures:
                self._spare_table(key, table)
        elif self.wants(key):
            self._sink_rows[key] = table

    def write_table_file(self, path: Path, table: Table, geometry: str, place: PackageTable | None = None) -> None:
        write_table_file(path, table, geometry, self._crs_of(geometry), self.context, place)

    def _crs_of(self, geometry: str) -> Crs:
        return self.frame.home_with_heights if QgsWkbTypes.hasZ(GEOMETRY_TYPES[geometry]) else self.frame.home

    def _spare_table(self, key: str, table: Table) -> None:
        """Write rows that cannot go where they were meant to in a format that holds any, to be kept."""
        remove_folder(self._routes.work / key)
        path = self._routes.work / f"{key}{SURE_TABLE}"
        with watching(None, None), self._going_on(key, path):
            self.write_table_file(path, table, self.destinations[key].geometry)

    def write_text(self, key: str, text: str) -> None:
        with self._going_on(key, self.paths[key]):
            write_text_file(self.paths[key], text)

    def commit(self, names: RunNames) -> dict[str, str]:
        """Put every output in place, and return where each is."""
        checkpoint()
        if self._failures:
            raise self._failures[0]
        databases = self._routes.databases
        placed = {key: self._commit_sink(key) for key in self._routes.sinks if key not in databases}
        # A table in a database cannot be taken back, so it is last, and a cancel must not leave half of one.
        with self._routes.delivered(), watching(None, None):
            placed |= {key: self._commit_sink(key) for key in databases}
        unwritten = [key for key, path in self.paths.items() if not path.exists()]
        self.unlist(unwritten)
        placed |= {key: final for key, final in self.finals.items() if key not in unwritten}
        for key, output in self.destinations.items():
            if self.context.willLoadLayerOnCompletion(str(placed.get(key))):
                self._dress_layer(self.context.layerToLoadOnCompletionDetails(placed[key]), output, names)
        return placed

    def _dress_layer(self, details: QgsProcessingContext.LayerDetails, output: Destination, names: RunNames) -> None:
        dress(details, output.style, names.group)
        if names.lead:
            # Forced, or QGIS would prefer the file's name.
            details.name, details.forceName = f"{names.lead}: {details.name or output.title}", True

    def _commit_sink(self, key: str) -> str:
        table = self._sink_rows.get(key, Table())
        fields, geometry = table.qgs_fields(), self.destinations[key].geometry
        with self.writing(key):
            sink, place = self.algorithm.parameterAsSink(
                self.raw, key, self.context, fields, GEOMETRY_TYPES[geometry], self._crs_of(geometry)
            )
            fill_sink(sink, table, fields, "")
            del sink
        return place

    def keep(self) -> Path:
        """Leave the working files where they are, with the temporary layers beside them, and return their folder."""
        self._routes.kept = True
        for key, table in self._sink_rows.items():
            self._spare_table(key, table)
        return self._routes.work

    def close(self) -> None:
        self._routes.close()
        vars(self).clear()

    def unlist(self, keys: Sequence[str] | None = None) -> None:
        """Keep QGIS from loading outputs that were not written; by default, all of them."""
        gone = {final for key, final in self.finals.items() if keys is None or key in keys}
        listed = self.context.layersToLoadOnCompletion()
        if gone & set(listed):
            self.context.setLayersToLoadOnCompletion(
                {name: details for name, details in listed.items() if name not in gone}
            )
