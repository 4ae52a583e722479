"""What a job's data is made of."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...geometry.arrays import Array
from ...geometry.fields import Raster

Rows = Sequence[Mapping[str, Any]]


class Shapes(NamedTuple):
    """`kind` is point, line or polygon. Each of `shapes` is rows of x, y and z, and has one of `rows`."""

    kind: str
    shapes: Sequence[Array]
    rows: Rows


@dataclass(frozen=True)
class JobData:
    """Each by the rest of its file's name. In tables, x and y are local, as they are in layers."""

    tables: Mapping[str, Rows]
    rasters: Mapping[str, Raster] = field(default_factory=dict)
    layers: Mapping[str, Shapes] = field(default_factory=dict)


def rows(header: str, *values: Sequence[Any]) -> Rows:
    """`header` has the names of the fields, parted by commas."""
    return [dict(zip(header.split(","), each)) for each in values]


def section_rows(lines: Mapping[str, Sequence[tuple[float, float]]]) -> Rows:
    return rows("line,station,elevation", *((name, float(x), float(z)) for name in lines for x, z in lines[name]))
