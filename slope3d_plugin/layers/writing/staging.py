"""Outputs appear whole or not at all: they are written beside their destination first, and then renamed."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path

from ...engine.errors import CancelledError, InputError
from .geopackage import PackageTable, copy_tables

# Files that describe an earlier result at the same path, and would be taken to describe the new one.
_STALE = ("{name}.aux.xml", "{name}.ovr", "{name}.msk", "{name}-wal", "{name}-shm", "{stem}.qix", "{stem}.prj")


class Staging:
    """Scratch folders beside the destinations, whose files `commit` moves into place."""

    def __init__(self, inputs: Mapping[str, str]) -> None:
        """`inputs` maps the path of each input file to its parameter."""
        self._taken = {_real(path): key for path, key in inputs.items() if path}
        self._inputs = set(self._taken)
        self._moves: list[tuple[str, Path, Path]] = []
        self._packages: dict[str, Path] = {}
        self._copies: list[tuple[str, Path, Path]] = []

    def _take(self, key: str, place: str, name: object) -> None:
        if self._taken.setdefault(place, key) != key:
            raise InputError(f"{key} would overwrite {name}, which is also {self._taken[place]}. Choose another path.")

    def _reserve(self, key: str, path: Path) -> None:
        self._take(key, _real(path), path)
        if path.is_dir():
            raise InputError(f"{key} cannot be written: {path} is a folder. Give the name of a file.")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"{key} cannot be written: {path} is read-only. Choose another path.")

    def file(self, key: str, destination: str) -> Path:
        """The path at which to write a file that is to end up at `destination`."""
        path = Path(destination)
        self._reserve(key, path)
        return self._scratch(key, path.parent, path.parent) / path.name

    def folder(self, key: str, destination: str) -> Path:
        """The folder in which to write files that are to end up in `destination`, which need not exist."""
        path = Path(destination).absolute()
        return self._scratch(key, next(each for each in (path, *path.parents) if each.exists()), path)

    def package(self, key: str, table: PackageTable) -> Path:
        """The GeoPackage in which to write a table that is to join those already at its path."""
        path, real = Path(table.path), _real(table.path)
        self._take(key, f"{real}|{table.name.casefold()}", table.source)
        if real not in self._packages:
            if path.is_file():
                if real not in self._inputs:
                    self._reserve(key, path)
                self._packages[real] = _scratch_folder(key, path.parent) / path.name
                self._copies.append((key, self._packages[real], path))
            else:
                self._packages[real] = self.file(key, table.path)
        return self._packages[real]

    def _scratch(self, key: str, beside: Path, destination: Path) -> Path:
        scratch = _scratch_folder(key, beside)
        self._moves.append((key, scratch, destination))
        return scratch

    def commit(self) -> None:
        """Move every file into place. If one cannot be, put back all that was there."""
        moves = [
            (key, file, folder / file.name)
            for key, scratch, folder in self._moves
            for file in sorted(scratch.iterdir())
        ]
        for key, _, target in moves:
            self._reserve(key, target)
        done: list[tuple[Path, Path]] = []
        try:
            for key, file, target in moves:  # noqa: B007 - the key names the output that fails
                target.parent.mkdir(parents=True, exist_ok=True)
                old = Path(tempfile.mkdtemp(dir=file.parent))
                stale = [target.with_name(pattern.format(name=target.name, stem=target.stem)) for pattern in _STALE]
                stale = stale if target.suffix.lower() in (".shp", ".asc") else stale[:5]
                fresh = {each for _, _, each in moves}
                for source, destination in [
                    *(
                        (each, old / each.name)
                        for each in (target, *(s for s in stale if s not in fresh))
                        if each.exists()
                    ),
                    (file, target),
                ]:
                    os.replace(source, destination)
                    done.append((destination, source))
            for key, file, target in self._copies:  # noqa: B007
                if file.exists():
                    copy_tables(file, target)
        except (OSError, CancelledError) as error:
            for source, destination in reversed(done):
                os.replace(source, destination)
            if isinstance(error, CancelledError):
                raise
            raise InputError(
                f"{key} cannot be written to {target}: {error.strerror or error}. Close it in other programs, or "
                "choose another path."
            ) from error

    def discard(self) -> None:
        for scratch in (*(folder for _, folder, _ in self._moves), *(file.parent for _, file, _ in self._copies)):
            shutil.rmtree(scratch, ignore_errors=True)


def _real(path: str | Path) -> str:
    return os.path.normcase(os.path.realpath(path))


def _scratch_folder(key: str, beside: Path) -> Path:
    try:
        return Path(tempfile.mkdtemp(prefix=".slope3d-", dir=beside))
    except OSError as error:
        raise InputError(f"{key} cannot be written in {beside}: {error.strerror}. Choose another folder.") from error
