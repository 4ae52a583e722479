"""Well-known binary as arrays of coordinates."""

from __future__ import annotations

import struct

import numpy as np

from .arrays import Array
from .polygons import Rings, polygon

_KINDS = {1: "point", 2: "line", 3: "polygon"}
_COLLECTIONS = (4, 5, 6, 7, 15, 16)


def parts_of(data: bytes) -> tuple[str, list[list[Array]]]:
    """The kind of a geometry, and each part's rings or line as rows of x, y, z. z is NaN where there is none."""
    found: list[tuple[int, list[Array]]] = []
    _read(data, 0, found)
    code = max((each for each, _ in found), default=0)
    return _KINDS.get(code, ""), [part for each, part in found if each == code and part and len(part[0])]


def _read(data: bytes, offset: int, found: list[tuple[int, list[Array]]]) -> int:
    (code,) = struct.unpack_from("<I", data, offset + 1)
    offset += 5
    family, kind = (1, code & 0xFF) if code & 0x80000000 else divmod(code, 1000)
    has_z, width = family in (1, 3), 2 + (family > 0) + (family == 3)

    def count() -> int:
        nonlocal offset
        offset += 4
        return int(struct.unpack_from("<I", data, offset - 4)[0])

    def points(number: int) -> Array:
        nonlocal offset
        values = np.frombuffer(data, "<f8", number * width, offset).reshape(number, width)
        offset += values.nbytes
        result = np.full((number, 3), np.nan)
        result[:, : 2 + has_z] = values[:, : 2 + has_z]
        return result

    if kind in (1, 2):
        found.append((kind, [points(1 if kind == 1 else count())]))
    elif kind in (3, 17):
        found.append((3, [points(count()) for _ in range(count())]))
    elif kind in _COLLECTIONS:
        for _ in range(count()):
            offset = _read(data, offset, found)
    else:
        raise ValueError("a geometry is curved, or has its bytes in the other order")
    return offset


def rings_of(polygons: list[list[Array]]) -> Rings:
    return [ring for part in polygons for ring in polygon(*part)]
