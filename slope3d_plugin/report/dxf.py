"""Sections as DXF (release 12), which CAD and 2D slope programs import."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..engine.body.section_lines import SectionLines

_COLOURS = {"ground": 7, "slip": 1, "water": 5}


def sections_dxf(sections: Sequence[tuple[str, SectionLines]]) -> str:
    """x is the station and y the elevation, in metres. The sections stand side by side, each on its own layers."""
    pitch = 10 * float(np.ceil(0.12 * max(lines.station[-1] for _, lines in sections)))
    codes: list[tuple[int, object]] = [
        (0, "SECTION"),
        (2, "HEADER"),
        (9, "$ACADVER"),
        (1, "AC1009"),
        (0, "ENDSEC"),
        (0, "SECTION"),
        (2, "ENTITIES"),
    ]
    for number, (name, lines) in enumerate(sections):
        x = lines.station + number * pitch
        for kind, z in lines.named().items():
            layer = f"S{number + 1}_{kind.upper()}"
            for piece in np.split(np.arange(z.size), np.flatnonzero(np.isnan(z))):
                known = piece[np.isfinite(z[piece])]
                if known.size > 1:
                    codes += [
                        (0, "POLYLINE"),
                        (8, layer),
                        (62, _COLOURS.get(kind, 8)),
                        (66, 1),
                        (10, 0),
                        (20, 0),
                        (30, 0),
                    ]
                    for each in known:
                        codes += [(0, "VERTEX"), (8, layer), (10, f"{x[each]:.4f}"), (20, f"{z[each]:.4f}"), (30, 0)]
                    codes += [(0, "SEQEND"), (8, layer)]
        # Release 12 is ASCII, and a control character would end the value.
        text = "".join(
            char if " " <= char <= "~" and char not in "\\%^" else f"\\U+{min(ord(char), 0xFFFD):04X}"
            for char in f"Section {name}"[:30]
        )
        height = pitch / 50
        codes += [
            (0, "TEXT"),
            (8, f"S{number + 1}_TITLE"),
            (10, x[0]),
            (20, float(np.nanmax(lines.soil.ground)) + height),
            (30, 0),
            (40, height),
            (1, text),
        ]
    return "".join(f"{code:3}\n{value}\n" for code, value in [*codes, (0, "ENDSEC"), (0, "EOF")])
