"""A GeoTIFF as an array, for scripts that have no GDAL. What it cannot read in full, it refuses."""

from __future__ import annotations

import re
import struct
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..geometry.arrays import Array

# The numbers of TIFF's tags, and then of GeoTIFF's keys.
_SUBFILE, _WIDTH, _HEIGHT, _BITS, _COMPRESSION, _STRIPS, _SAMPLES, _STRIP_ROWS = 254, 256, 257, 258, 259, 273, 277, 278
_STRIP_SIZES, _PREDICTOR, _TILE_WIDTH, _TILE_HEIGHT, _TILES, _TILE_SIZES, _FORMAT = 279, 317, 322, 323, 324, 325, 339
_PIXEL_SCALE, _TIE_POINT, _GEO_KEYS, _METADATA, _NO_DATA = 33550, 33922, 34735, 42112, 42113
MODEL_KEY, _RASTER_KEY, CRS_KEY, PLAN_UNIT_KEY, HEIGHT_CRS_KEY, HEIGHT_UNIT_KEY = 1024, 1025, 3072, 3076, 4096, 4099
_PIXEL_IS_POINT, _IS_MASK, _CLASSIC, _TEXT = 2, 4, 42, 2
_TYPES = {1: "u1", _TEXT: "u1", 3: "u2", 4: "u4", 12: "f8", 16: "u8"}
_SAMPLE_KINDS = {1: "u", 2: "i", 3: "f"}
_BY_DIFFERENCE, _BY_BYTE_PLANES = 2, 3
_CLEAR, _END, _FIRST_BITS, _MOST_BITS = 256, 257, 9, 12
_MOST_DIRECTORIES = 100


class StoredRaster(NamedTuple):
    """Values with NaN for NoData, the north-west corner and the cells' size, in the file's own units."""

    values: Array
    west: float
    north: float
    cell: tuple[float, float]
    unit: str = ""
    keys: dict[int, int] = {}


def read_geotiff(path: Path) -> StoredRaster:
    """Raises ValueError, with a phrase that says what the file is or has."""
    data = path.read_bytes()
    order = "<" if data[:2] == b"II" else ">"
    tags, *others = _directories(data, order)
    if tags.get(_SAMPLES, [1])[0] != 1 or any(each.get(_SUBFILE, [0])[0] & _IS_MASK for each in others):
        raise ValueError("it has several bands, or a mask")
    if _PIXEL_SCALE not in tags or len(tags.get(_TIE_POINT, ())) != 6:
        raise ValueError("it is turned, or has no position")
    listed = np.reshape(tags.get(_GEO_KEYS, np.zeros(4)), (-1, 4))[1:]
    keys = {int(key): int(value) for key, place, _, value in listed if not place}
    (width, height), (col, row, _, x, y, _) = tags[_PIXEL_SCALE][:2], tags[_TIE_POINT]
    half = 0.5 * (keys.get(_RASTER_KEY) == _PIXEL_IS_POINT)
    stored = _pixels(data, tags, order)
    values = stored.astype(float)
    if _NO_DATA in tags:
        with np.errstate(over="ignore"):
            mark = np.array(float(tags[_NO_DATA])).astype(stored.dtype if stored.dtype.kind == "f" else float)
        values[stored == mark] = np.nan
    items = dict(re.findall(r'role="(\w+)"[^>]*>([^<]*)<', tags.get(_METADATA, "")))
    values = values * float(items.get("scale", 1)) + float(items.get("offset", 0))
    west, north = x - (col + half) * width, y + (row + half) * height
    return StoredRaster(values, west, north, (width, height), items.get("unittype", ""), keys)


def _directories(data: bytes, order: str) -> list[dict[int, Any]]:
    is_classic = struct.unpack_from(order + "H", data, 2)[0] == _CLASSIC
    count_code, long_code, size = ("H", "I", 4) if is_classic else ("Q", "Q", 8)
    found: list[dict[int, Any]] = []
    (offset,) = struct.unpack_from(order + long_code, data, size)
    while offset and len(found) < _MOST_DIRECTORIES:
        (count,) = struct.unpack_from(order + count_code, data, offset)
        offset += struct.calcsize(count_code)
        found.append({})
        for _ in range(count):
            tag, kind, length, place = struct.unpack_from(f"{order}HH{long_code}{long_code}", data, offset)
            offset += 4 + 2 * size
            if kind in _TYPES:
                dtype = np.dtype(order + _TYPES[kind])
                values = np.frombuffer(data, dtype, length, offset - size if length * dtype.itemsize <= size else place)
                found[-1][tag] = (
                    values.tobytes().decode(errors="replace").strip("\0") if kind == _TEXT else values.tolist()
                )
        (offset,) = struct.unpack_from(order + long_code, data, offset)
    return found


def _pixels(data: bytes, tags: dict[int, Any], order: str) -> Array:
    (cols,), (rows,), (bits,) = tags[_WIDTH], tags[_HEIGHT], tags[_BITS]
    unpack: Any = {1: bytes, 5: _unpack_lzw, 8: zlib.decompress, 32946: zlib.decompress}.get(
        tags.get(_COMPRESSION, [1])[0]
    )
    if unpack is None or bits % 8:
        raise ValueError("it is compressed by another method than DEFLATE or LZW")
    dtype = np.dtype(f"{order}{_SAMPLE_KINDS[tags.get(_FORMAT, [1])[0]]}{bits // 8}")
    width, height = tags.get(_TILE_WIDTH, [cols])[0], (tags.get(_TILE_HEIGHT) or tags.get(_STRIP_ROWS, [rows]))[0]
    # A block that was never written is NoData.
    values = np.full((rows, cols), float(tags.get(_NO_DATA, 0)) if 0 in _sizes(tags) else 0, dtype.newbyteorder("="))
    across = -(-cols // width)
    for number, (offset, size) in enumerate(zip(tags.get(_TILES) or tags[_STRIPS], _sizes(tags))):
        if size:
            block = _block(unpack(data[offset : offset + size]), dtype, width, tags.get(_PREDICTOR, [1])[0])
            top, left = number // across * height, number % across * width
            part = values[top : top + height, left : left + width]
            part[:] = block[: part.shape[0], : part.shape[1]]
    return values


def _sizes(tags: dict[int, Any]) -> list[int]:
    return tags.get(_TILE_SIZES) or tags[_STRIP_SIZES]  # type: ignore[no-any-return]


def _block(raw: bytes, dtype: np.dtype, width: int, predictor: int) -> Array:
    if predictor == _BY_BYTE_PLANES:
        planes = np.frombuffer(raw, np.uint8).reshape(-1, width * dtype.itemsize).cumsum(axis=1, dtype=np.uint8)
        return planes.reshape(-1, dtype.itemsize, width).transpose(0, 2, 1).copy().view(dtype.newbyteorder(">"))[..., 0]
    if predictor == _BY_DIFFERENCE:
        whole = np.frombuffer(raw, dtype.str.replace(dtype.kind, "u")).reshape(-1, width)
        return whole.cumsum(axis=1, dtype=f"u{dtype.itemsize}").view(dtype.newbyteorder("="))
    return np.frombuffer(raw, dtype).reshape(-1, width)


def _unpack_lzw(data: bytes) -> bytes:
    """TIFF's form: the highest bit first, and codes that grow one entry early."""
    singles = [*(bytes([each]) for each in range(_CLEAR)), b"", b""]
    table, parts, before = list(singles), [], b""
    bits, position, padded = _FIRST_BITS, 0, data + bytes(2)
    while position + bits <= 8 * len(data):
        window = int.from_bytes(padded[position // 8 : position // 8 + 3], "big")
        code = window >> (24 - bits - position % 8) & ((1 << bits) - 1)
        position += bits
        if code == _END:
            break
        if code == _CLEAR:
            table, before = list(singles), b""
        else:
            entry = table[code] if code < len(table) else before + before[:1]
            table += [before + entry[:1]] if before else []
            parts.append(entry)
            before = entry
        bits = min((len(table) + 1).bit_length(), _MOST_BITS)
    return b"".join(parts)
