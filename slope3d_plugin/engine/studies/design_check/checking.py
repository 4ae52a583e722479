"""One design case: its lowest FS with its factors on, against its target."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Callable, NamedTuple

import numpy as np

from ...progress import stage, steps
from ...site.description import Site
from ...site.factors import Factors
from .factored import factored, load_factors
from .surfaces import Surface, weakest

Finder = Callable[[Site], Sequence[Surface]]
_MOST_GROUPS = 12  # of loads, each of which is tried both ways
_LOWER = 1 - 1e-6
_GROUPED = (
    f"More than {_MOST_GROUPS} loads may either help or harm, so they were tried in {_MOST_GROUPS} groups of "
    "neighbours. A worse mix of them may exist. Join loads that act together into one feature."
)
_OTHER_LOADS = "As it was searched, with other loads: "


@dataclass(frozen=True, eq=False)
class DesignCase:
    """`standard` is in words, and `changes` says how its site differs from the run's, and `changes_to_ground`
    which of those show in its materials, water and supports.
    """

    name: str
    standard: str
    factors: Factors
    target: float
    changes: tuple[str, ...] = ()
    changes_to_ground: tuple[str, ...] = ()


class Governed(NamedTuple):
    """A surface, with the numbers of the loads that help on it."""

    surface: Surface
    helping: frozenset[int]


@dataclass(frozen=True, eq=False)
class CheckedCase:
    """`site` is without its factors. A case that has no `governed` surface has a `problem`."""

    case: DesignCase
    site: Site | None = None
    governed: Governed | None = None
    way: str = ""
    problem: str = ""
    warnings: tuple[str, ...] = ()

    @property
    def fs(self) -> float | None:
        return None if self.governed is None else self.governed.surface.result.fs

    @property
    def passes(self) -> bool:
        return self.fs is not None and self.fs >= self.case.target

    @property
    def margin(self) -> float:
        """FS over its target. A case without a result has the least of all."""
        return -1.0 if self.fs is None else self.fs / self.case.target

    @property
    def status(self) -> str:
        if self.fs is not None:
            return "passes" if self.passes else "fails"
        reason = self.problem if self.governed is None else self.governed.surface.result.reason
        return f"fails, as it has no result. {reason}"


def governing_surface(site: Site, factors: Factors, find: Finder, *, searches: bool) -> Governed:
    """A load that helps takes its lower factor. It may also hide a surface from a search, which is run without too."""
    two_way = [number for number, each in enumerate(site.loads) if len(set(load_factors(each, factors))) > 1]
    groups = _neighbours(site, two_way)

    def found_with(helping: frozenset[int]) -> list[Governed]:
        surfaces = find(factored(site, factors, helping))
        return [_worst_loading(site, factors, Governed(each, helping), groups) for each in surfaces]

    tried: list[frozenset[int]] = [frozenset(), *[frozenset(two_way)] * bool(two_way and searches)]
    found = [each for helping in steps(tried) for each in found_with(helping)]
    if searches and (helping := _weakest(found).helping) not in tried:
        with stage(1.0, 1.0):
            found += found_with(helping)
    surface, helping = _weakest(found)
    if len(groups) < len(two_way):
        surface = replace(surface, warnings=(*surface.warnings, _GROUPED))
    return Governed(surface, helping)


def _neighbours(site: Site, numbers: Sequence[int]) -> list[frozenset[int]]:
    """Loads that lie together mostly help or harm together."""
    if len(numbers) > _MOST_GROUPS:
        middles = np.array([np.vstack(site.loads[each].shapes)[:, :2].mean(axis=0) for each in numbers])
        numbers = np.take(numbers, np.argsort(middles[:, np.argmax(np.ptp(middles, axis=0))])).tolist()
    return [frozenset(each.tolist()) for each in np.array_split(numbers, _MOST_GROUPS) if each.size]


def _weakest(found: Sequence[Governed]) -> Governed:
    lowest = weakest([each.surface for each in found])
    return next(each for each in found if each.surface is lowest)


def _worst_loading(site: Site, factors: Factors, worst: Governed, groups: Sequence[frozenset[int]]) -> Governed:
    for helping in groups:
        other = worst.surface.on(factored(site, factors, worst.helping ^ helping))
        if other.result.fs is not None and other.result.fs < _LOWER * (worst.surface.result.fs or 0.0):
            stale = tuple(f"{_OTHER_LOADS}{each.removeprefix(_OTHER_LOADS)}" for each in other.warnings)
            worst = Governed(replace(other, warnings=stale), worst.helping ^ helping)
    return worst
