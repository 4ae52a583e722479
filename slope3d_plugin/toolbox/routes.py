"""The route of each output: from the user's words, through a working file, to its place."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
)

from ..layers.compat import plain
from ..layers.reading.inputs import Inputs
from ..layers.writing.geopackage import PackageTable, PackageUpdate, check_package, room_to_replace
from ..layers.writing.places import Places, Use, existing_folder, writing_to
from ..layers.writing.scratch import check_room, remove_folder, work_folder
from ..layers.writing.staging import Delivery, in_place
from .kinds.outputs import Destination, FileOutput, FolderOutput, TableOutput

_PROVIDER = re.compile(r"\w{3,}:")  # as in memory: or ogr:, but not a drive's letter


class Routes:
    """`sinks` are the tables that QGIS itself writes, to memory or to `databases`. All else has one of the `paths`."""

    work: Path  # the folder of the working files, once every place has been found fit

    def __init__(
        self, algorithm: QgsProcessingAlgorithm, raw: dict[str, Any], inputs: Inputs, loaded: Sequence[Use]
    ) -> None:
        self._algorithm, self._raw, self._inputs, self._loaded = algorithm, raw, inputs, loaded
        self.paths: dict[str, Path] = {}
        self.finals: dict[str, str] = {}
        self.sinks: list[str] = []
        self.databases: list[str] = []
        self.package_tables: dict[str, PackageTable] = {}
        self.kept = False
        self._folders: dict[str, Path] = {}
        self._files: dict[str, Path] = {}

    def open(self, outputs: Sequence[Destination], context: QgsProcessingContext) -> None:
        self._context, self._places = context, Places(_uses(self._inputs), self._loaded)
        for output in outputs:
            target = self._target(output.key)
            if isinstance(output, TableOutput) and (
                target == QgsProcessing.TEMPORARY_OUTPUT or _PROVIDER.match(target)
            ):
                self._open_sink(output.key, target)
            elif target:
                self._open_file(output)
        self.work = work_folder(map(existing_folder, self._folders.values()))
        for key in self._folders:
            file = self._files.get(key)
            # Tables of one GeoPackage share a working file.
            folder = self.work / next((first for first, each in self._files.items() if each == file), key)
            with writing_to(key, folder):
                folder.mkdir(exist_ok=True)
            self.paths[key] = folder if file is None else folder / file.name

    def _target(self, key: str) -> str:
        """Where the user wants an output; blank for nowhere. OUTPUT is always written."""
        target = plain(self._raw.get(key))
        if isinstance(target, QgsProcessingOutputLayerDefinition):
            target = target.sink
        if isinstance(target, QgsProperty):
            target = target.valueAsString(self._context.expressionContext())[0]
        if not target and key == "OUTPUT":
            target = self._raw[key] = QgsProcessing.TEMPORARY_OUTPUT
        return str(target or "")

    def _open_file(self, output: Destination) -> None:
        key, algorithm = output.key, self._algorithm
        is_layer = not isinstance(output, (FileOutput, FolderOutput))
        read = algorithm.parameterAsOutputLayer if is_layer else algorithm.parameterAsFileOutput
        self.finals[key] = read(self._raw, key, self._context)
        path = Path(self.finals[key]).absolute()
        if isinstance(output, FolderOutput):
            self._folders[key] = path
            self.claim(key, [])
        else:
            self._folders[key], self._files[key] = path.parent, path
            self.claim(key, [path.name])

    def _open_sink(self, key: str, target: str) -> None:
        table = PackageTable.parse(target)
        if table is not None and table.path.lower().endswith(".gpkg"):
            self._open_package(key, table)
            return
        if table is not None and os.path.isfile(table.path):
            self._places.claim_table(key, Path(table.path).absolute(), table.name)
        self.sinks.append(key)
        if not target.startswith((QgsProcessing.TEMPORARY_OUTPUT, "memory:")):
            self.databases.append(key)

    def _open_package(self, key: str, table: PackageTable) -> None:
        path = self._places.claim_table(key, Path(table.path).absolute(), table.name)
        if path.exists():
            with writing_to(key, path):
                check_package(table)
        self.package_tables[key], self.finals[key] = table, table.source
        self._folders[key], self._files[key] = path.parent, path
        given = self._raw[key]
        if isinstance(given, QgsProcessingOutputLayerDefinition) and given.destinationProject is not None:
            name = given.destinationName or self._algorithm.parameterDefinition(key).description()
            details = QgsProcessingContext.LayerDetails(name, given.destinationProject, key)
            self._context.addLayerToLoadOnCompletion(table.source, details)

    def claim(self, key: str, names: Sequence[str]) -> None:
        """Raise InputError unless an output may have files of these names."""
        if key in self._files:
            self._places.claim_files(key, [self._folders[key] / name for name in names])
        else:
            self._places.claim_folder(key, self._folders[key], names)

    @contextmanager
    def delivered(self) -> Iterator[None]:
        """Put the files in place, and the tables into their GeoPackages. An error takes all of it back."""
        deliveries, packages = self._sorted_out()
        with in_place(deliveries), ExitStack() as stack:
            updates = {key: stack.enter_context(closing(PackageUpdate(self._files[key]))) for key in packages}
            self._check_room_in(packages)
            for key, update in updates.items():
                with writing_to(key, self._files[key]):
                    update.add(self.paths[key])
            yield
            for key, update in updates.items():
                with writing_to(key, self._files[key]):
                    update.commit()

    def _check_room_in(self, packages: Sequence[str]) -> None:
        """For all their tables at once, because they may share a disk."""
        room = 0
        for key, table in self.package_tables.items():
            if self._files[key] in [self._files[each] for each in packages]:
                with writing_to(key, self._files[key]):
                    room += room_to_replace(table, self.paths[key])
        for key in packages:
            with writing_to(key, self._files[key]):
                check_room(self._files[key].resolve().parent, room)

    def _sorted_out(self) -> tuple[list[Delivery], list[str]]:
        """The files to move, and the keys of the GeoPackages to add to. Their places may have changed in the run."""
        deliveries, packages = [], []
        for key, path in self.paths.items():
            if not path.exists() or not (self.work / key).exists():
                continue
            if key in self.package_tables and self._files[key].exists():
                packages.append(key)
                continue
            files = sorted((self.work / key).iterdir())
            if key not in self.package_tables:
                self.claim(key, [file.name for file in files])
            deliveries.append(Delivery(key, files, self._folders[key]))
        return deliveries, packages

    def close(self) -> None:
        if hasattr(self, "work") and not self.kept:
            remove_folder(self.work)


def _uses(inputs: Inputs) -> list[Use]:
    """A table may go into the GeoPackage of an input, but not over that input."""
    sources = [each for value in inputs.values.values() for each in (value if isinstance(value, list) else [value])]
    return [
        Use(source.key, Path(path), getattr(source, "table", None))
        for source in sources
        for path in getattr(source, "files", ())
        if path
    ]
