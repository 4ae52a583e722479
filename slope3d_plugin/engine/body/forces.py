"""Point forces on a body's columns."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..geometry.arrays import Array


@dataclass(frozen=True, eq=False)
class Forces:
    """Point forces (kN), each carried by one column. `point` and `vector` have rows of x, y and z."""

    column: Array
    point: Array
    vector: Array

    @classmethod
    def none(cls) -> Forces:
        return cls(np.zeros(0, dtype=np.intp), np.zeros((3, 0)), np.zeros((3, 0)))

    @classmethod
    def joined(cls, parts: list[Forces]) -> Forces:
        return cls(*(np.hstack([getattr(part, name) for part in parts]) for name in ("column", "point", "vector")))

    def __bool__(self) -> bool:
        return bool(self.column.size)

    def __add__(self, other: Forces) -> Forces:
        return Forces.joined([self, other]) if self and other else self or other

    def scaled(self, factor: float) -> Forces:
        return replace(self, vector=self.vector * factor)

    def size(self) -> float:
        """The sum of the forces' magnitudes."""
        return float(np.linalg.norm(self.vector, axis=0).sum()) if self else 0.0

    def by_column(self, count: int) -> Array:
        """The sum on each column, as rows of x, y and z."""
        return np.array([np.bincount(self.column, component, count) for component in self.vector], dtype=float)

    def moment(self, about: Array) -> Array:
        return np.cross(self.point.T - about, self.vector.T).sum(axis=0)
