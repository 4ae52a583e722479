"""How a reader tells the user what it did with their input."""

from __future__ import annotations

from typing import Protocol


class Notices(Protocol):
    def warn(self, message: str) -> None:
        """For what may have changed the result."""

    def note(self, message: str) -> None:
        """For what is left out, and plainly does not matter. It goes to the log and the report."""
