"""Folders in which files wait until they may take their places."""

from __future__ import annotations

import os
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from qgis.core import QgsApplication

from ...engine.errors import InputError
from ...engine.progress import checkpoint

_AMPLE_BYTES = 8 * 10**9  # the largest map
_BLOCK_BYTES, _CHUNK_BYTES = 2**12, 2**22
_ORDINARY = 0o777
# Windows gives each user a temporary folder, and would let this mode cling to a file that is moved out of it.
_PRIVATE = _ORDINARY if os.name == "nt" else 0o700


def new_folder(parent: Path, prefix: str = ".slope3d-", mode: int = _ORDINARY) -> Path:
    """Not `mkdtemp`: on Windows its files are shut to colleagues, and it retries an unwritable folder for days."""
    folder = parent / f"{prefix}{secrets.token_hex(4)}"
    folder.mkdir(mode)
    return folder


@contextmanager
def passing_folder(parent: Path) -> Iterator[Path]:
    folder = new_folder(parent)
    try:
        yield folder
    finally:
        remove_folder(folder)


def remove_folder(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


def check_room(folder: Path, size: int = _BLOCK_BYTES) -> None:
    """Raise OSError unless `size` bytes fit. They are written, because the free space knows nothing of quotas."""
    with passing_folder(folder) as probe, (probe / "room").open("wb") as file:
        for start in range(0, size, _CHUNK_BYTES):
            checkpoint()
            file.write(os.urandom(min(size - start, _CHUNK_BYTES)))


def work_folder(destinations: Iterable[Path]) -> Path:
    """Where a run writes first: apart from its `destinations` if there is room, so that it outlives their faults.

    It is not Processing's temporary folder, which goes when QGIS closes.
    """
    candidates = [Path(QgsApplication.qgisSettingsDirPath()), *destinations]
    with suppress(OSError):
        candidates.insert(0, Path(tempfile.gettempdir()))
    disks: dict[int, int] = {}
    room = {}
    for each in candidates:
        with suppress(OSError):
            room[each] = disks.setdefault(each.stat().st_dev, min(shutil.disk_usage(each).free, _AMPLE_BYTES))
    for parent in sorted(room, key=lambda each: -room[each]):
        with suppress(OSError):
            check_room(parent)
            return new_folder(parent.absolute(), time.strftime("slope3d-%Y%m%d-%H%M-"), _PRIVATE)
    raise InputError(f"OUTPUT cannot be written: there is no room to work in {candidates[0]}. Free some space there.")
