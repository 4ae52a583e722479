"""Where outputs may go: not over an input, another output or a held file, and only where they can be written."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from ...engine.errors import InputError
from .same_file import recognising
from .scratch import check_room, passing_folder
from .sidecars import sidecars

_ANYONE_WRITES = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


@dataclass(frozen=True)
class Use:
    """A parameter's or a layer's hold on a file: on one `table`, on all ("") or on none of its tables (None)."""

    owner: str
    path: Path
    table: str | None = ""

    def is_hurt_by(self, table: str) -> bool:
        """By replacing that table of its file; "" is the whole file. SQLite ignores the case of a table's name."""
        return not table or (self.table is not None and self.table.casefold() in ("", table.casefold()))


@contextmanager
def writing_to(key: str, path: object) -> Iterator[None]:
    """Turn the disk's refusal into advice."""
    try:
        yield
    except OSError as error:
        if isinstance(error, PermissionError):
            remedy = "Close it in other programs, or choose a path where you may write"
        else:
            remedy = "Check the folder and the space on its disk, or choose another path"
        raise InputError(f"{key} cannot be written to {path}: {error.strerror or error}. {remedy}.") from error


def existing_folder(path: Path) -> Path:
    """The path itself, or the nearest one above it that exists."""
    return next((each for each in (path, *path.parents) if os.path.lexists(each)), path)


class Places:
    """Each `claim` raises InputError for a place that an output cannot take, and may be made again later."""

    def __init__(self, inputs: Iterable[Use], loaded: Iterable[Use]) -> None:
        self._uses = [replace(use, path=path) for use in inputs for path in (use.path, *sidecars(use.path))]
        self._loaded = [replace(use, path=path) for use in loaded for path in (use.path, *sidecars(use.path))]
        self._claims: dict[Use, None] = {}

    def claim_files(self, key: str, paths: Iterable[Path]) -> None:
        """Files that are to be replaced, with the sidecars that then have to go."""
        for path in dict.fromkeys(each for own in paths for each in (own, *sidecars(own))):
            with writing_to(key, path):
                self._claim(Use(key, path))
                if path.exists():
                    _check_not_held(path)

    def claim_table(self, key: str, path: Path, table: str) -> Path:
        """One table of a file. Returns the path as it was spelled by the first output that goes into that file."""
        with writing_to(key, path):
            return next(iter(self._claim(Use(key, path, table))), path)

    def claim_folder(self, key: str, path: Path, names: Iterable[str] = ()) -> None:
        """Files in a folder, which need not exist."""
        existing = existing_folder(path)
        with writing_to(key, path):
            check_room(existing)
            if existing != path:
                missing = path.relative_to(existing)
                with passing_folder(existing) as trial:
                    os.makedirs(trial / Path(*(part for part in missing.parts if part != os.pardir)), exist_ok=True)
                self._claim(Use(key, existing / missing.parts[0]))
        if existing == path:
            self.claim_files(key, [path / name for name in names])

    def _claim(self, claim: Use) -> list[Path]:
        """Returns the paths of the outputs that share its file."""
        key, path, table = claim.owner, claim.path, claim.table or ""
        _check_kind(key, path)
        check_room(path.parent)
        with recognising(path) as is_same:
            sharing = [use for use in self._claims if use.owner != key and is_same(use.path)]
            for use in (*sharing, *(use for use in self._uses if is_same(use.path))):
                if use.is_hurt_by(table):
                    raise InputError(f"{key} would overwrite {path}, which is also {use.owner}. Choose another path.")
            for use in self._loaded:
                if use.is_hurt_by(table) and is_same(use.path):
                    raise InputError(
                        f"{key} cannot be written: {path} is open in QGIS, as the layer '{use.owner}'. Remove that "
                        "layer from the project, or choose another path."
                    )
        self._claims[claim] = None
        return [use.path for use in sharing]


def _check_kind(key: str, path: Path) -> None:
    if not path.exists():
        return
    if not path.is_file():
        kind = "a folder" if path.is_dir() else "a device or a pipe"
        raise InputError(f"{key} cannot be written: {path} is {kind}. Give the name of a file.")
    # An administrator may write to anything, but the mark was put there for a reason.
    if not (os.access(path, os.W_OK) and path.stat().st_mode & _ANYONE_WRITES):
        raise InputError(f"{key} cannot be written: {path} is read-only. Choose another path.")


def _check_not_held(path: Path) -> None:
    """Neither step changes the file. Windows refuses one or both while a program has it open."""
    path.open("r+b").close()
    os.replace(path, path)
