"""The searches on several sections."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from ...errors import InputError, sure
from ...limits import QUOTED_PROBLEMS
from ...methods.result import Result


class _Search(Protocol):
    @property
    def result(self) -> Result: ...

    @property
    def limits(self) -> tuple[str, ...]: ...


Found = TypeVar("Found", bound=_Search)


@dataclass(frozen=True, eq=False)
class SearchedSection(Generic[Found]):
    """A named section's search, or the `problem` that left it without one."""

    name: str
    found: Found | None = None
    problem: str = ""

    @property
    def search(self) -> Found:
        return sure(self.found)

    def warnings(self) -> list[str]:
        return [self.problem] if self.found is None else [*self.found.limits, *self.found.result.warnings]


def weakest_first(sections: Sequence[SearchedSection[Found]]) -> list[SearchedSection[Found]]:
    """The sections that have a result. There must be one."""
    solved = [each for each in sections if each.found is not None]
    if not solved:
        raise InputError(" ".join(f"Section {each.name}: {each.problem}" for each in sections[:QUOTED_PROBLEMS]))
    return sorted(solved, key=lambda each: each.search.result.fs or 0.0)
