"""One row of MATERIALS: its model, and the fields that go with that."""

from __future__ import annotations

import re
from typing import Any

from ...engine.errors import InputError
from ...engine.site.checks.values import ROCK_STRENGTHS, WEAKEST_ROCK
from ...engine.site.material_fields import DEVIATION_FIELDS
from ...engine.site.materials import DRY, STRENGTH_FIELDS, TABLE, Material, fields_of, not_of_model, problem_with
from ...engine.site.strength import MOHR_COULOMB, STRENGTH_MODELS
from ...engine.site.table_field import TableField
from .names import token
from .notices import Notices
from .row import Row, is_blank

_MODELS = {token(name): key for key, model in STRENGTH_MODELS.items() for name in (key, model.label)} | {
    "mc": MOHR_COULOMB,
    "shansep": "undrained",
    "generalisedhoekbrown": "hoek_brown",
    "generalizedhoekbrown": "hoek_brown",
}
_WATERS = {TABLE: TABLE, "watertable": TABLE, DRY: DRY}
_SURFACE_NUMBER = re.compile(r"(?:piezometric\s*)?([0-9]{1,3})(?:[.,]0*)?", re.IGNORECASE)
_IN_EVERY_OLD_TABLE = ("cohesion", "friction")  # which may therefore hold a 0 that means nothing


def material_of(row: Row, number: int, notices: Notices) -> Material:
    model, name = _model_of(row), row.text("name") or f"material {number + 1}"
    _check_foreign(row, model, notices)
    fields = fields_of(model)
    row.header.require(*(each.name for each in fields if each.required))
    values = {each.name: _value(row, each) for each in fields} | {"water": _water_of(row)}
    values = {key: value for key, value in values.items() if value is not None}
    if problem := problem_with(model, values):
        raise InputError(f"In {row.header.key}, {row.label} {problem}.")
    _check_units(row, values, notices)
    return Material.of(values, name, model)


def deviations_of(row: Row, material: Material) -> dict[str, float]:
    """By the name of what deviates."""
    found = {name: value for name, each in DEVIATION_FIELDS.items() if (value := row.optional(each.name))}
    for name in (name for name in found if material.number(name) is None):
        raise InputError(
            f"{row.where(DEVIATION_FIELDS[name].name)} is filled in, but '{material.name}' has no {name} to deviate "
            "from. Give that, or leave this blank."
        )
    return found


def _model_of(row: Row) -> str:
    if is_blank(row.text("model")):
        return MOHR_COULOMB
    if token(row.text("model")) not in _MODELS:
        raise InputError(f"{row.where('model')} is '{row.text('model')}'. Choose from {', '.join(STRENGTH_MODELS)}.")
    return _MODELS[token(row.text("model"))]


def _check_foreign(row: Row, model: str, notices: Notices) -> None:
    """A table that is complete without a model may list other facts of its soils, and is only warned of."""
    own = {each.name for each in fields_of(model)}
    for name in (name for name in STRENGTH_FIELDS if name not in own and not is_blank(row.text(name))):
        if name in _IN_EVERY_OLD_TABLE and row.optional(name) == 0:
            continue
        said = f"{row.where(name)} holds {row.text(name)}, {not_of_model(name, model)}."
        if not is_blank(row.text("model")) or any(is_blank(row.text(each)) for each in _IN_EVERY_OLD_TABLE):
            raise InputError(said)
        notices.warn(said)


def _value(row: Row, declared: TableField) -> Any:
    if declared.is_pairs:
        return row.pairs(declared.name)
    return row.number(declared.name) if declared.required else row.optional(declared.name)


def _water_of(row: Row) -> int | str | None:
    text = row.text("water")
    if text.lower() != "none" and is_blank(text):
        return None
    number = _SURFACE_NUMBER.fullmatch(text)
    if token(text) not in _WATERS and not (number and int(number[1])):
        raise InputError(
            f"{row.where('water')} is '{text}'. Give {TABLE}, {DRY}, or the number of one of PIEZOMETRIC_SURFACES, "
            "from 1. If the field holds something else, rename it."
        )
    return int(number[1]) if number else _WATERS[token(text)]


def _check_units(row: Row, values: dict[str, Any], notices: Notices) -> None:
    for name in (each.name for each in ROCK_STRENGTHS if each.name in values):
        if values[name] < WEAKEST_ROCK and not row.states_unit(name):
            raise InputError(
                f"{row.where(name)} is {values[name]:g}, which looks like MPa, but is read in kPa. Write "
                f"'{values[name]:g} MPa' or {1000 * values[name]:.0f}, or name the field '{name} (MPa)'."
            )
    written = row.written("unit_weight")
    if "power_a" in values and written and written[0] > 2 * values["unit_weight"] and "kg" not in written[1][0]:
        notices.warn(
            f"{row.where('power_a')} is taken as it stands, for stresses in kPa, though the unit weight is not in "
            "kN/m³. If it is for psf, multiply it by 0.04788 to the power of 1 − b."
        )
