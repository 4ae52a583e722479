"""What was given and not used, where that needs no warning."""

from __future__ import annotations

from collections.abc import Sequence

from ..page import Report


def describe_unused(report: Report, notes: Sequence[str]) -> None:
    if notes:
        report.heading("Notes on the input")
    for note in notes:
        report.paragraph(note)
