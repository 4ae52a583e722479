"""HEADS, DRAINS and RECHARGE: as layers, as tables beside a section, or as the site's last seepage had them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...engine.errors import InputError
from ...engine.geometry.arrays import Array
from ...engine.limits import FLOW_FEATURES, check_count
from ...engine.site.drawn_section import Sweep
from ...engine.site.flow_conditions import BLANKET, BORED, TRENCH, TYPED_FIELDS, WELL, Drain, FixedHead, FlowConditions
from ...engine.site.units import HEIGHT_UNITS
from .inputs import Inputs
from .row import Row
from .seepage import stored_seepage
from .unstated_units import question_unstated
from .vectors import Feature, VectorSource

_KINDS = ("point", "line", "polygon")
_DRAIN_NUMBERS = ("depth", "elevation", "head", "diameter", "spacing")
_USUAL_DRAINS = {"point": WELL, "line": TRENCH, "polygon": BLANKET}


def read_conditions(inputs: Inputs, *, in_3d: bool) -> FlowConditions:
    """What is not given stays as the site's earlier seepage had it."""
    site = inputs["SITE"]
    earlier = FlowConditions() if site is None or site.file.seepage is None else stored_seepage(inputs).conditions
    heads = [each for source in inputs.sources("HEADS") for each in _heads(inputs, source)]
    drains = [each for source in inputs.sources("DRAINS") for each in _drains(inputs, source, in_3d)]
    check_count("DRAINS", len(drains), FLOW_FEATURES, "drains")
    recharge = earlier.recharge if inputs["RECHARGE"] is None else inputs["RECHARGE"]
    for key, had in (("HEADS", earlier.heads), ("DRAINS", earlier.drains), ("RECHARGE", earlier.recharge)):
        if had and inputs[key] in (None, []):
            inputs.note(f"{key} is not given, so that of the earlier seepage in SITE is kept.")
        elif had:
            say = inputs.note if key == "RECHARGE" else inputs.warn
            say(f"{key} replaces all that the earlier seepage in SITE had. To keep that too, give it again.")
    return FlowConditions(heads or earlier.heads, drains or earlier.drains, recharge)


def _heads(inputs: Inputs, source: VectorSource) -> Iterator[FixedHead]:
    def head(name: str, kind: str, shapes: list[Array], row: Row) -> FixedHead:
        return FixedHead(name, kind, shapes, row.number("head"), row.option("type"), row.optional("diameter"))

    if source.has_geometry:
        for each in _features(inputs, source):
            yield head(each.name, each.kind, [shape[:, :2] for shape in each.shapes], each.row)
        return
    sweep = _sweep(inputs, source)
    for name, row in _typed_rows(inputs, source):
        yield head(name, *_swept(sweep, row.number("station"), row.optional("to")), row)


def _drains(inputs: Inputs, source: VectorSource, in_3d: bool) -> Iterator[Drain]:
    if source.has_geometry:
        yield from (_drawn_drain(inputs, each) for each in _features(inputs, source))
        return
    sweep = _sweep(inputs, source)
    for name, row in _typed_rows(inputs, source):
        yield _typed_drain(sweep, name, row, in_3d)


def _features(inputs: Inputs, source: VectorSource) -> list[Feature]:
    features = inputs.features_of(source, _KINDS, FLOW_FEATURES)
    question_unstated([each.row for each in features], inputs)
    if idle := [name for name in TYPED_FIELDS if any(each.row.text(name) for each in features)]:
        inputs.warn(f"The field {idle[0]} of {source.label} is not used: it is for a table without geometry.")
    return features


def _numbers(row: Row) -> dict[str, Any]:
    return {name: row.optional(name) for name in _DRAIN_NUMBERS}


def _drawn_drain(inputs: Inputs, feature: Feature) -> Drain:
    """A depth or an elevation wins over Z, which a drawing program leaves at zero or drapes on the ground."""
    numbers, shapes = _numbers(feature.row), feature.shapes
    z = np.concatenate([each[:, 2] for each in shapes]) if feature.kind != "polygon" else np.zeros(1)
    has_z, has_level = np.isfinite(z).all() and z.any(), (numbers["depth"], numbers["elevation"]) != (None, None)
    if has_z and has_level:
        inputs.warn("The Z values of DRAINS are not used where a feature has a depth or an elevation.")
    by_z = has_z and not has_level
    shapes = [each[:, :3] * [1, 1, feature.row.header.length_unit()] if by_z else each[:, :2] for each in shapes]
    usual = BORED if by_z and feature.kind == "line" else _USUAL_DRAINS[feature.kind]
    return Drain(feature.name, feature.kind, shapes, feature.row.option("type") or usual, **numbers)


def _sweep(inputs: Inputs, source: VectorSource) -> Sweep:
    if inputs["SITE"] is None or inputs["SITE"].section is None:
        raise InputError(
            f"{source.label} has no geometry, and only a site that was made from a section takes such a table. Draw "
            "the features in plan."
        )
    return inputs["SITE"].section.sweep(inputs.frame)  # type: ignore[no-any-return]


def _typed_rows(inputs: Inputs, source: VectorSource) -> list[tuple[str, Row]]:
    rows = inputs.rows_of(source)
    check_count(source.key, len(rows), FLOW_FEATURES, "rows")
    rows[0].header.length_unit = lambda: HEIGHT_UNITS.get(inputs["Z_UNIT"], 1.0)
    question_unstated(rows, inputs, is_site_metric=inputs.frame.z_unit == 1 and inputs.is_section_metric)
    return [(row.text("name") or str(number), row) for number, row in enumerate(rows, 1)]


def _swept(sweep: Sweep, first: float, last: float | None) -> tuple[str, list[Array]]:
    if last is None or last == first:
        return "line", [sweep.alignment.parallel(first)]
    return "polygon", sweep.alignment.strip(*sorted((first, last)))


def _typed_drain(sweep: Sweep, name: str, row: Row, in_3d: bool) -> Drain:
    first, last, numbers = row.number("station"), row.optional("to"), _numbers(row)
    far_level = row.optional("to_elevation")
    kind = row.option("type") or (TRENCH if last is None else BLANKET if far_level is None else BORED)
    if kind != BORED or last is None:
        if far_level is not None:
            raise InputError(
                f"DRAINS, {row.label}, has a to_elevation, which only a bored drain with a to may have. For a sloping "
                "blanket or a chimney, make it a bored drain with a spacing of 0.1 m, or a material of its own."
            )
        if (last is not None) != (kind == BLANKET):
            raise InputError(
                f"DRAINS, {row.label}, is of the type {kind}. A blanket needs station and to, and a bored drain may "
                "have to and to_elevation. The others have only a station."
            )
        return Drain(name, *_swept(sweep, first, last), kind, **numbers)
    level, spacing = row.number("elevation"), row.number("spacing")
    shares = _along(sweep, spacing) if in_3d else [0.5]
    levels = [level, level if far_level is None else far_level]
    shapes = [np.column_stack([_across(sweep, first, last, each), levels]) for each in shares]
    return Drain(name, "line", shapes, kind, **numbers | {"elevation": None})


def _along(sweep: Sweep, spacing: float) -> Sequence[float]:
    """The shares of the way along the site at which a row has its drains."""
    count = max(round(sweep.alignment.length / spacing), 1)
    check_count("DRAINS", count, FLOW_FEATURES, "drains")
    return [0.5 + (number - 0.5 * (count - 1)) * spacing / sweep.alignment.length for number in range(count)]


def _across(sweep: Sweep, first: float, last: float, share: float) -> Array:
    return sweep.alignment.across(min(first, last), max(first, last), share)[:: 1 if first < last else -1]
