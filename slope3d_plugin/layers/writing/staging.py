"""Finished files take their places all together, or not at all."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ...engine.errors import InputError
from ...engine.progress import checkpoint
from .places import existing_folder, writing_to
from .scratch import new_folder, remove_folder
from .sidecars import sidecars

_CHUNK_BYTES = 2**22
_EARLIER = "earlier"


@dataclass(frozen=True)
class Delivery:
    """The `files` of one output, which are to go into `folder`."""

    key: str
    files: Sequence[Path]
    folder: Path


@contextmanager
def in_place(deliveries: Sequence[Delivery]) -> Iterator[None]:
    """Copy each file to its disk, read it back, and rename it into place. Any error puts back all that was there."""
    staging = _Staging()
    try:
        copies = [staging.copy(delivery) for delivery in deliveries]
        checkpoint()
        # All earlier files go first, because one output's stale sidecar may be another's new file.
        for delivery, scratch in zip(deliveries, copies):
            staging.set_aside(delivery, scratch)
        for delivery, scratch in zip(deliveries, copies):
            staging.put(delivery, scratch)
        yield
    except BaseException as error:
        staging.undo(error)
        raise
    finally:
        for scratch in staging.scratches:
            remove_folder(scratch)


class _Staging:
    def __init__(self) -> None:
        self.scratches: list[Path] = []
        self._renamed: list[tuple[Path, Path]] = []
        self._made: list[Path] = []

    def copy(self, delivery: Delivery) -> Path:
        """Into a scratch folder on the destination's disk, from which the files get that place's usual permissions."""
        with writing_to(delivery.key, delivery.folder):
            scratch = new_folder(existing_folder(delivery.folder))
            self.scratches.append(scratch)
            (scratch / _EARLIER).mkdir()
        for number, file in enumerate(delivery.files):
            with writing_to(delivery.key, delivery.folder / file.name):
                _copy_whole(file, scratch / str(number))
        return scratch

    def set_aside(self, delivery: Delivery, scratch: Path) -> None:
        for target in (delivery.folder / file.name for file in delivery.files):
            for earlier in (target, *sidecars(target)):
                if os.path.lexists(earlier):
                    with writing_to(delivery.key, earlier):
                        self._rename(earlier, scratch / _EARLIER / earlier.name)

    def put(self, delivery: Delivery, scratch: Path) -> None:
        with writing_to(delivery.key, delivery.folder):
            for folder in (*reversed(delivery.folder.parents), delivery.folder):
                if not folder.exists():
                    folder.mkdir()
                    self._made.append(folder)
        for number, file in enumerate(delivery.files):
            with writing_to(delivery.key, delivery.folder / file.name):
                self._rename(scratch / str(number), delivery.folder / file.name)

    def _rename(self, source: Path, destination: Path) -> None:
        os.replace(source, destination)
        self._renamed.append((source, destination))

    def undo(self, cause: BaseException) -> None:
        stranded = []
        for source, destination in reversed(self._renamed):
            try:
                os.replace(destination, source)
            except OSError:
                if destination.parent.name == _EARLIER and destination.parent.parent in self.scratches:
                    stranded.append(destination)
        for folder in reversed(self._made):
            with suppress(OSError):
                folder.rmdir()
        if stranded:
            self.scratches = [each for each in self.scratches if not any(each in file.parents for file in stranded)]
            names = ", ".join(map(str, stranded))
            raise InputError(f"{cause} These earlier files are whole, but could not be moved back: {names}.") from cause


def _copy_whole(source: Path, target: Path) -> None:
    if source.is_dir():  # as a File Geodatabase is
        target.mkdir()
        for each in source.iterdir():
            _copy_whole(each, target / each.name)
        return
    with source.open("rb") as original, target.open("xb") as copy:
        while chunk := original.read(_CHUNK_BYTES):
            checkpoint()
            copy.write(chunk)
        copy.flush()
        # A network disk may say only now that it is full.
        os.fsync(copy.fileno())
    with source.open("rb") as original, target.open("rb") as copy:
        while chunk := original.read(_CHUNK_BYTES):
            checkpoint()
            if chunk != copy.read(_CHUNK_BYTES):
                raise OSError("it does not read back as it was written")
