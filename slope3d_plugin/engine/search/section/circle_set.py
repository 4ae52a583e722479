"""The critical circles of several sections."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import InputError, sure
from ...limits import QUOTED_PROBLEMS
from .critical_circle import CircleSearch


@dataclass(frozen=True, eq=False)
class SectionCircle:
    """A named section's search, or the `problem` that left it without one."""

    name: str
    found: CircleSearch | None = None
    problem: str = ""

    @property
    def search(self) -> CircleSearch:
        return sure(self.found)

    @property
    def centre(self) -> tuple[float, float]:
        """In plan."""
        circle = self.search.circle
        x, y = circle.transect.place(np.array([circle.station]))
        return float(x[0]), float(y[0])

    def warnings(self) -> list[str]:
        return [self.problem] if self.found is None else [*self.found.limits, *self.found.result.warnings]


def weakest_first(sections: Sequence[SectionCircle]) -> list[SectionCircle]:
    """The sections that have a circle. There must be one."""
    solved = [each for each in sections if each.found is not None]
    if not solved:
        raise InputError(" ".join(f"Section {each.name}: {each.problem}" for each in sections[:QUOTED_PROBLEMS]))
    return sorted(solved, key=lambda each: each.search.result.fs or 0.0)
