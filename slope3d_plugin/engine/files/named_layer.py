"""A layer that a site file names. It is only ever a file on disk: no address, no query and no code."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError
from .entry import Entry

# GDAL and QGIS read these as an address, a query or a driver's own string.
_NOT_A_FILE = re.compile(r"[|<>?*\x00-\x1f]|^/vsi|^\w{2,}:")
_HEADER_BYTES = 1024
_VIRTUAL, _CODE = re.compile(rb"<(VRTDataset|OGRVRTDataSource)"), re.compile(rb"PixelFunctionLanguage|<SrcSQL", re.I)


@dataclass(frozen=True)
class NamedLayer:
    """`layer` picks one of the file's tables. `crs` is the one that it was given in QGIS, if not the file's own."""

    path: Path
    where: str
    layer: str = ""
    crs: str = ""

    @classmethod
    def read(cls, entry: Entry, folder: Path) -> NamedLayer:
        members = {"path": entry} if isinstance(entry.value, str) else entry.members(("path", "layer", "crs"), ["path"])
        texts = {key: each.text() for key, each in members.items()}
        path = texts.pop("path").replace("\\", "/")
        if _NOT_A_FILE.search(path) or "|" in texts.get("layer", ""):
            entry.expect("the path of a file, with no address, query or options")
        return cls(Path(os.path.normpath(folder / path)), entry.where, **texts)

    def existing(self) -> Path:
        """Its path, once that is found to be there and to hold only data."""
        if not os.path.exists(self.path):
            raise InputError(
                f"{self.where} names {self.path}, which is not there. Put the file back, or correct the path: it is "
                "counted from the site file's folder."
            )
        if _holds_code(self.path):
            raise InputError(
                f"{self.where} names {self.path.name}, a virtual layer that holds code or a query. A site file runs "
                "neither: export it as GeoTIFF or GeoPackage, and name that."
            )
        return self.path


def can_be_named(path: Path) -> bool:
    return not (_NOT_A_FILE.search(path.as_posix()) or _holds_code(path))


def _holds_code(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start = file.read(_HEADER_BYTES)
            return bool(_VIRTUAL.search(start) and _CODE.search(start + file.read()))
    except OSError:
        return False


def relative_path(path: Path, folder: Path) -> str:
    """From a site file's folder. Only a file on another drive of Windows has to keep its whole path."""
    real = Path(os.path.realpath(path.parent)) / path.name
    try:
        return Path(os.path.relpath(real, os.path.realpath(folder))).as_posix()
    except ValueError:
        return real.as_posix()
