"""Whether two paths are one file. The disk is asked, because only it knows how it folds case, accents and links."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Callable

from .scratch import passing_folder


@contextmanager
def recognising(path: Path) -> Iterator[Callable[[Path], bool]]:
    """A test for other spellings of `path`, which need not exist. Raises OSError if no file can have that name there.

    A marker of the same name goes into a new folder beside it, and is then looked for by the other spelling.
    """
    with passing_folder(path.parent) as folder:
        (folder / path.name).touch()

        def is_same(other: Path) -> bool:
            spellings = (other, Path(os.path.realpath(other)))
            marked = any(each.name and os.path.isfile(each.parent / folder.name / each.name) for each in spellings)
            return marked or _linked(path, other)

        yield is_same


def _linked(path: Path, other: Path) -> bool:
    with suppress(OSError, ValueError):
        # Some network disks number every file 0.
        return path.samefile(other) and path.stat().st_ino != 0
    return False
