"""How a reader tells the user what it did with their input."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

_MOST_NAMED = 30


class Notices(Protocol):
    def warn(self, message: str) -> None:
        """For what may have changed the result."""

    def note(self, message: str) -> None:
        """For what is left out, and plainly does not matter. It goes to the log and the report."""


def quoted(names: Sequence[str], most: int = _MOST_NAMED) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(f"'{name}'" for name in names[:most]) + more
