"""Sections as DXF (release 12), which CAD and 2D slope programs import."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..engine.body.section_lines import SectionLines
from ..engine.geometry.arrays import Array

Codes = list[tuple[int, object]]  # DXF's group codes, each with its value
_COLOURS = {"ground": 7, "slip": 1, "water": 5}
_STRATUM_COLOUR = 8
_HEADER: Codes = [(0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, "AC1009"), (0, "ENDSEC")]
_LONGEST_TITLE = 30
_TITLES_PER_PITCH = 50


def sections_dxf(sections: Sequence[tuple[str, SectionLines]]) -> str:
    """x is the station and y the elevation, in metres. The sections stand side by side, each on its own layers."""
    # The longest section and a fifth more, rounded up to 10 m.
    pitch = 10 * float(np.ceil(0.12 * max(lines.station[-1] for _, lines in sections)))
    height = pitch / _TITLES_PER_PITCH
    codes: Codes = [*_HEADER, (0, "SECTION"), (2, "ENTITIES")]
    for number, (name, lines) in enumerate(sections):
        x, prefix = lines.station + number * pitch, f"S{number + 1}"
        for kind, z in lines.named().items():
            codes += _polylines(x, z, f"{prefix}_{kind.upper()}", _COLOURS.get(kind, _STRATUM_COLOUR))
        above_ground = float(np.nanmax(lines.soil.ground)) + height
        codes += _title(f"Section {name}", f"{prefix}_TITLE", x[0], above_ground, height)
    return "".join(f"{code:3}\n{value}\n" for code, value in [*codes, (0, "ENDSEC"), (0, "EOF")])


def _polylines(x: Array, z: Array, layer: str, colour: int) -> Codes:
    """One for each stretch of a line between its gaps."""
    codes: Codes = []
    for piece in np.split(np.arange(z.size), np.flatnonzero(np.isnan(z))):
        known = piece[np.isfinite(z[piece])]
        if known.size > 1:
            codes += [(0, "POLYLINE"), (8, layer), (62, colour), (66, 1), (10, 0), (20, 0), (30, 0)]
            for each in known:
                codes += [(0, "VERTEX"), (8, layer), (10, f"{x[each]:.4f}"), (20, f"{z[each]:.4f}"), (30, 0)]
            codes += [(0, "SEQEND"), (8, layer)]
    return codes


def _title(title: str, layer: str, x: float, y: float, height: float) -> Codes:
    # Release 12 is ASCII, and a control character would end the value.
    text = "".join(
        char if " " <= char <= "~" and char not in "\\%^" else f"\\U+{min(ord(char), 0xFFFD):04X}"
        for char in title[:_LONGEST_TITLE]
    )
    return [(0, "TEXT"), (8, layer), (10, x), (20, y), (30, 0), (40, height), (1, text)]
