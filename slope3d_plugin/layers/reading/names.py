"""What the name of a column says: which field it holds, and in which unit."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from itertools import permutations

from ...engine.site.table_field import TableField
from ...engine.site.units import MEASURES, UNSUPPORTED_UNITS, Measure

OWN_NAME, ALIAS, REWORDED, CUT_SHORT = range(4)  # how well a name fits, best first
ALSO_WORDS = ("in", "n")  # in running text, these are no inch and no newton
_SYMBOLS = {"φ": "phi", "ϕ": "phi", "γ": "gamma", "°": "deg", "º": "deg", "%": "percent"}
_BRACKETS = re.compile(r"[(\[{](.*?)[)\]}]")
_REMEMBERED = 4096  # each cell that may be a header is tried against every field
_SHAPEFILE_LETTERS = 10
_WORD_LETTERS = 4  # a shorter name is a symbol, and what follows it is no unit: cm is not c in metres


@lru_cache(_REMEMBERED)
def token(text: str) -> str:
    """Lower-case letters and digits only."""
    text = "".join(_SYMBOLS.get(char, char) for char in unicodedata.normalize("NFKD", text.replace("º", "°")).lower())
    return re.sub("[^a-z0-9]", "", text)


@lru_cache(_REMEMBERED)
def words(text: str) -> tuple[str, ...]:
    """The token of each word. A unit such as kN/m³ is one word, and slipDepth is two."""
    return tuple(filter(None, map(token, re.split(r"[\s_,;:()\[\]{}-]|(?<=[a-z]{3})(?=[A-Z])", text))))


@cache
def unit_factors(measure: Measure | None) -> dict[str, float]:
    """A measure's units, each under its token."""
    return {} if measure is None else {token(unit): factor for unit, factor in measure.spellings.items()}


def is_unit(text: str) -> bool:
    """Whether a token is a unit of anything."""
    return text in _every_unit()


@cache
def _every_unit() -> frozenset[str]:
    return frozenset(unit for each in MEASURES for unit in unit_factors(each)) | set(map(token, UNSUPPORTED_UNITS))


@cache
def _forms(declared: TableField) -> dict[str, int]:
    """Each name of a field, with its rank. A label joins two of them, as in 'Friction angle φ′'."""
    names = [token(each) for each in (declared.name, *declared.aliases)]
    pairs = {first + second: REWORDED for first, second in permutations(names, 2)}
    return {**pairs, **dict.fromkeys(names, ALIAS), names[0]: OWN_NAME}


def unit_of(text: str, declared: TableField) -> str:
    """The token of a unit as it is written, without such additions as the datum in 'm a.s.l.'."""
    unit, known = token(text), unit_factors(declared.measure)
    shorter = [unit.removeprefix("in"), *(unit.removesuffix(each) for each in declared.qualifiers)]
    return next((each for each in (unit, *shorter) if each in known), "" if unit in declared.qualifiers else unit)


@lru_cache(_REMEMBERED)
def match(name: str, declared: TableField) -> tuple[int, str] | None:
    """How well a column's name fits a field, and the unit that it states. Two that differ make an unknown one."""
    forms, stem = _forms(declared), _BRACKETS.sub(" ", name)
    essential = "".join(word for word in words(stem) if word not in declared.qualifiers)
    for text, best in ((token(stem), OWN_NAME), (essential, REWORDED)):
        if found := _match_stem(text, declared, parted=len(words(stem)) > 1):
            inside = [unit_of(each, declared) for each in _BRACKETS.findall(name) if token(each) not in forms]
            return max(found[0], best), " and ".join(dict.fromkeys(filter(None, (found[1], *inside))))
    if token(name) in forms:
        return REWORDED, ""
    return _match_cut_short(token(name), declared) if len(name) == _SHAPEFILE_LETTERS else None


def _match_stem(text: str, declared: TableField, *, parted: bool) -> tuple[int, str] | None:
    forms, known = _forms(declared), unit_factors(declared.measure)
    if text in forms:
        return forms[text], ""
    fitting = [
        (rank, unit)
        for form, rank in forms.items()
        if text.startswith(form)
        and (parted or len(form) >= _WORD_LETTERS)
        and (unit := unit_of(text[len(form) :], declared)) in known
    ]
    return min(fitting, default=None)


def _match_cut_short(text: str, declared: TableField) -> tuple[int, str] | None:
    """A shapefile cuts names to ten letters, and the unit with them."""
    units = unit_factors(declared.measure)
    for alias in map(token, (declared.name, *declared.aliases) if len(text) > _SHAPEFILE_LETTERS / 2 else ()):
        rest = text[len(alias) :]
        possible = [unit for unit in units if text.startswith(alias) and unit.startswith(rest)]
        if alias.startswith(text) or (any(units[unit] == 1 for unit in possible) and rest != "m"):
            return CUT_SHORT, ""
        if possible:
            return CUT_SHORT, rest + "…"
    return None


def unit_within(name: str, declared: TableField) -> str:
    """The unit in any name that is known to hold this field, such as one that the user chose; blank for none."""
    if found := match(name, declared):
        return found[1] if not _is_remark(found[1]) else ""
    parts, known = words(name), unit_factors(declared.measure)
    bracketed = [token(each) for each in _BRACKETS.findall(name)]
    for length in range(len(parts), 0, -1):
        for start in range(len(parts) - length, -1, -1):
            unit = unit_of("".join(parts[start : start + length]), declared)
            is_last = start > 0 and start + length == len(parts)
            if unit in bracketed and is_unit(unit):
                return unit
            if unit not in ALSO_WORDS and (unit in known or (is_last and is_unit(unit))):
                return unit
    return "in" if parts[1:][-1:] == ["in"] and "in" in known else ""


def _is_remark(unit: str) -> bool:
    return " " not in unit and not unit.endswith("…") and not is_unit(unit)


def remark_within(name: str, declared: TableField) -> str:
    """What stands in brackets where a unit would, and is neither a unit nor a year."""
    inside = [each for each in _BRACKETS.findall(name) if token(each) not in _forms(declared)]
    units = {each: unit_of(each, declared) for each in inside}
    return next((each for each, unit in units.items() if unit and not unit.isdecimal() and _is_remark(unit)), "")


def resembles(name: str, declared: TableField) -> bool:
    """Whether a name begins as one of the field's does, as elevation_2019 does."""
    parts = words(name)
    return any("".join(parts[:count]) in _forms(declared) for count in range(1, len(parts) + 1))
