"""The conditions under which a run makes no use of a parameter that was given."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Callable

if TYPE_CHECKING:
    from ..job import Job


@dataclass(frozen=True)
class Unused:
    """`reason` follows "is not used:", and ends with the remedy if that is not plain.

    `part` is what goes unused, if not the whole. What is `expected` of an ordinary run is logged, and is no warning.
    """

    holds: Callable[[Job], bool]
    reason: str
    part: str = ""
    expected: bool = False

    def message(self, key: str) -> str:
        return f"{f'{self.part} of ' if self.part else ''}{key} is not used: {self.reason}."


def beside(key: str) -> Unused:
    return Unused(lambda job: job[key] is not None, f"{key} takes its place")


def without(key: str) -> Unused:
    return Unused(lambda job: job[key] is None, f"{key} is not given")


def without_output(key: str) -> Unused:
    return Unused(lambda job: not job.outputs.wants(key), f"it serves only {key}, which is not written")
