"""What is saved and said when a run has finished, but its outputs cannot take their places."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

_SUMMARY = "results.txt"


def keep_results(folder: Path, title: str, numbers: Mapping[str, Any], warnings: Sequence[str]) -> str:
    """Add the numbers to the files in `folder`, and say where they are. The text has them too, lest no disk does."""
    lines = [title, "", *(f"{key} = {value}" for key, value in numbers.items()), "", *(warnings or ["No warnings."])]
    with suppress(OSError):
        (folder / _SUMMARY).write_text("\n".join(lines) + "\n", encoding="utf-8")
    listed = ", ".join(f"{key} = {value:.6g}" for key, value in numbers.items())
    said = f"The run itself finished{', with ' if listed else ''}{listed}."
    if any(each.is_file() and each.stat().st_size for each in folder.rglob("*")):
        return f"{said} Its results are kept in {folder} until you delete them or the system does: copy what you need."
    return f"{said} There was no room to keep its files."
