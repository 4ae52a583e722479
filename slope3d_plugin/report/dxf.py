"""Sections and meshes as DXF (release 12), which CAD and 2D slope programs import."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..engine.body.section_lines import SectionLines
from ..engine.geometry.arrays import Array
from ..engine.surfaces.mesh import Mesh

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
    codes: Codes = []
    for number, (name, lines) in enumerate(sections):
        x, prefix = lines.station + number * pitch, f"S{number + 1}"
        for kind, z in lines.named().items():
            codes += _polylines(x, z, f"{prefix}_{kind.upper()}", _COLOURS.get(kind, _STRATUM_COLOUR))
        above_ground = float(np.nanmax(lines.soil.ground)) + height
        codes += _title(f"Section {name}", f"{prefix}_TITLE", x[0], above_ground, height)
    return _text(codes)


def meshes_dxf(meshes: Sequence[Mesh]) -> str:
    """3D faces, with each part of each body on its own layer."""
    codes: Codes = []
    for number, mesh in enumerate(meshes, 1):
        for part, faces in mesh.parts.items():
            # A face has four corners, so a triangle repeats its last.
            for corners in mesh.points[faces[:, [0, 1, 2, 2]]].tolist():
                codes += [(0, "3DFACE"), (8, f"BODY{number}_{part.upper()}"), (62, _COLOURS.get(part, _STRATUM_COLOUR))]
                codes += [
                    (10 * axis + n, f"{value:.4f}")
                    for n, corner in enumerate(corners)
                    for axis, value in enumerate(corner, 1)
                ]
    return _text(codes)


def _text(entities: Codes) -> str:
    codes = [*_HEADER, (0, "SECTION"), (2, "ENTITIES"), *entities, (0, "ENDSEC"), (0, "EOF")]
    return "".join(f"{code:3}\n{value}\n" for code, value in codes)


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
