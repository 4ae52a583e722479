"""A site file as text that people can read and edit: one key to a line, and points in rows."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

from .site_file import FORMAT, FORMAT_VERSION

_WIDTH, _INDENT = 118, "  "
_TINY_BY_NATURE = ("permeability", "diffusivity", "steady_infiltration")
_DIGITS = 13  # more would only show the rounding of a conversion


def site_text(members: Mapping[str, Any]) -> str:
    """Members that are None or empty are left out."""
    return _text(_plain({"format": FORMAT, "version": FORMAT_VERSION, **members}), "", _WIDTH) + "\n"


def _plain(value: Any, name: str = "") -> Any:
    if isinstance(value, Mapping):
        return {key: plain for key, each in value.items() if (plain := _plain(each, key)) not in (None, "", [], {})}
    if isinstance(value, (list, tuple, np.ndarray)):
        return [_plain(each) for each in value]
    if isinstance(value, (float, np.floating)):
        rounded = float(f"{value:.{_DIGITS}g}")
        rounded = rounded if name in _TINY_BY_NATURE else round(rounded, _DIGITS - 1)
        return int(rounded) if rounded.is_integer() else rounded
    return value


def _text(value: Any, indent: str, taken: int) -> str:
    """`taken` is how much of its first line is already used."""
    line, inner = json.dumps(value, ensure_ascii=False, allow_nan=False), indent + _INDENT
    if not isinstance(value, (dict, list)) or taken + len(line) < _WIDTH:
        return line
    if isinstance(value, dict):
        leads = [f"{inner}{json.dumps(key)}: " for key in value]
        rows = [lead + _text(each, inner, len(lead)) for lead, each in zip(leads, value.values())]
        return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
    if all(isinstance(each, list) and not isinstance(each[0], list) for each in value):
        points = ", ".join(json.dumps(each, separators=(",", ":")) for each in value)
        rows = textwrap.wrap(points, _WIDTH, initial_indent=inner, subsequent_indent=inner, break_on_hyphens=False)
        return "[\n" + "\n".join(rows) + f"\n{indent}]"
    return "[\n" + ",\n".join(inner + _text(each, inner, len(inner)) for each in value) + f"\n{indent}]"
