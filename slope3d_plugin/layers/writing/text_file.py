"""Writing text, and reading it back."""

from __future__ import annotations

import os
from pathlib import Path


def write_text_file(path: Path, text: str) -> None:
    data = text.replace("\n", os.linesep).encode("utf-8")
    path.write_bytes(data)
    if path.read_bytes() != data:
        raise OSError("it does not read back as it was written")
