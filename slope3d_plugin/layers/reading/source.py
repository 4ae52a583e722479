"""What raster and vector layers have in common."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ..frame import Crs, known


class Statement(NamedTuple):
    """A unit of length that a layer states.

    `size` is in metres, and None if the unit is unknown. A vertical CRS may count `downward`.
    """

    place: str
    unit: str
    size: float | None
    downward: bool = False

    def __str__(self) -> str:
        return f"{self.place} says that its unit is '{self.unit}'"


@dataclass(frozen=True)
class FileSource:
    """A file that is no layer."""

    key: str
    path: Path

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def files(self) -> list[str]:
        return [str(self.path)]


@dataclass(frozen=True, eq=False)
class Source:
    """The layer of the parameter `key`. `full_crs` may have a vertical part, and `crs` has none."""

    key: str
    name: str
    full_crs: Crs

    @property
    def label(self) -> str:
        return f"{self.key} '{self.name}'"

    @cached_property
    def crs(self) -> Crs:
        return known(self.full_crs)

    @property
    def statements(self) -> list[Statement]:
        raise NotImplementedError
