"""What the name of a line on a section says that it is."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...engine.site.zones import index_named, plain_name
from ...engine.surfaces.drawing.pieces import BASE, CONTACT, DRAWDOWN, FLOOR, GROUND, PIEZOMETRIC, SLIP, WATER, WEAK

SURCHARGE, LINE_LOAD = "surcharge", "line load"
_NAMES = {
    GROUND: r"(existing |natural |original )?(ground|terrain)( level| surface| line| profile)?|surface|topography|e?gl",
    WATER: r"(ground ?)?water( ?table| level| line| surface)?|(phreatic|piezometric)( line| surface)?|gw[tl]?|wt",
    **{role: rf"piezo(metric)?( line| surface)? ?{number}" for number, role in enumerate(PIEZOMETRIC, 1)},
    DRAWDOWN: r"(water )?(after )?(rapid )?draw ?down( table| level| line)?",
    WEAK: r"weak( surface| line)?",
    FLOOR: r"floor|bottom",
    SLIP: r"slip( surface| line| circle)?|failure surface",
    CONTACT: r"boundary|boundaries|contacts?|strata",
    SURCHARGE: SURCHARGE,
    LINE_LOAD: LINE_LOAD,
}
_BASE_OF = re.compile(r"(?:(?:base|bottom)(?: of)? )(.+)|(.+) (?:base|bottom)")


def meaning_of(name: str, materials: Sequence[str]) -> tuple[str, int] | None:
    """The line's role and, for a base, the index of its material."""
    text, known = _spaced(name), [_spaced(each) for each in materials]
    if text in known and text not in (GROUND, WATER):
        return BASE, index_named(materials, materials[known.index(text)], "A line's name")
    if role := next((role for role, pattern in _NAMES.items() if re.fullmatch(pattern, text)), None):
        return role, -1
    found = _BASE_OF.fullmatch(text)
    return meaning_of(found[1] or found[2], materials) if found and (found[1] or found[2]) in known else None


def _spaced(name: str) -> str:
    return plain_name(name.replace("-", " "))
