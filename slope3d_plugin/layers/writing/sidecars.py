"""The files that go with a layer's own."""

from __future__ import annotations

import os
from pathlib import Path

_AFTER_THE_NAME = (".aux.xml", ".ovr", ".msk", "-wal", "-shm", "-journal")
_FOR_THE_SUFFIX = {
    ".shp": (".shx", ".dbf", ".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx"),
    ".tab": (".dat", ".map", ".id", ".ind"),
    ".gml": (".xsd", ".gfs"),
    ".csv": (".csvt",),
    ".asc": (".prj",),
}


def sidecars(path: Path) -> list[Path]:
    """Those that exist. An input needs them, and an earlier output's would be taken to describe the new one."""
    suffixes = _FOR_THE_SUFFIX.get(path.suffix.lower(), ())
    spellings = [[path.name + ending] for ending in _AFTER_THE_NAME]
    spellings += [[path.stem + suffix, path.stem + suffix.upper()] for suffix in suffixes]
    # Only the first, because a disk that ignores case would show one file under both.
    found = ([path.parent / name for name in names if os.path.isfile(path.parent / name)][:1] for names in spellings)
    return [each for first in found for each in first]
