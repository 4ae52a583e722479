"""The SUPPORTS layers, and the tables that are typed beside a section."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...engine.errors import InputError
from ...engine.site.checks.supports import checked_supports, named
from ...engine.site.description import Site
from ...engine.site.loads import LOAD_MEASURES
from ...engine.site.supports import SUPPORT_TYPES
from ...engine.site.supports.fields import MEASURES, NAME_FIELD, SUPPORT_FIELDS
from ...engine.site.supports.support import Support, Supports
from ...engine.site.supports.typed import TypedSupport
from ...engine.site.units import HEIGHT_UNITS
from .held import HeldLine, HeldRows
from .inputs import Inputs
from .row import Row
from .unstated_units import question_unstated
from .vectors import VectorSource

_OFF_GROUND = 1.0  # m


def with_supports(inputs: Inputs, site: Site) -> Site:
    """A support that cannot be read stops the run."""
    supports: list[Support] = []
    for source in inputs.sources("SUPPORTS"):
        if inputs["DEM"] is None:
            raise InputError("SUPPORTS needs a DEM. Give one, or leave SUPPORTS out.")
        supports += _swept(inputs, source, site) if is_typed(source) else drawn_supports(inputs, source)
    site = replace(site, supports=Supports(supports))
    for warning in checked_supports(site):
        inputs.warn(warning)
    return site


def is_typed(source: VectorSource | HeldRows) -> bool:
    return isinstance(source, HeldRows) or not source.has_geometry


def typed_supports(inputs: Inputs, source: VectorSource | HeldRows) -> list[TypedSupport]:
    rows = inputs.rows_of(source)
    if isinstance(source, VectorSource):
        rows[0].header.length_unit = lambda: HEIGHT_UNITS.get(inputs["Z_UNIT"], 1.0)
        question_unstated(rows, inputs, is_site_metric=inputs.frame.z_unit == 1 and inputs.is_section_metric)
    return [TypedSupport(row.text("name") or str(number), _values(row)) for number, row in enumerate(rows, 1)]


def _swept(inputs: Inputs, source: VectorSource | HeldRows, site: Site) -> list[Support]:
    section = (
        inputs["DEM"].section if isinstance(inputs["DEM"], HeldLine) else inputs["SITE"] and inputs["SITE"].section
    )
    if section is None:
        raise InputError(
            f"{source.label} has no geometry, and only a site that was made from a section takes such a table. Draw "
            "the supports as points, lines or polygons."
        )
    return [section.sweep(inputs.frame).support(each, site.ground) for each in typed_supports(inputs, source)]


def drawn_supports(inputs: Inputs, source: VectorSource) -> list[Support]:
    features = inputs.features_of(source, tuple(LOAD_MEASURES))
    found = [
        Support(each.name, each.kind, [shape[:, :2] for shape in each.shapes], _values(each.row)) for each in features
    ]
    question_unstated([each.row for each in features], inputs)
    first = np.array([each.checked_parts[0][0][0] for each in features])
    if np.nan_to_num(first[:, 2]).any():
        is_off = np.abs(first[:, 2] * inputs.length_unit(source) - inputs.terrain.ground(*first[:, :2].T)) > _OFF_GROUND
        if astray := [
            each for each, off, z in zip(found, is_off, first[:, 2]) if off and z and "elevation" not in each.values
        ]:
            inputs.warn(
                f"The Z values of {named(astray)} of SUPPORTS are not used: the heads are on the ground. Give a field "
                "elevation."
            )
    return found


def _values(row: Row) -> dict[str, Any]:
    row.header.require("type")
    values = {
        each.name: (row.option if each.is_text else row.optional)(each.name)
        for each in SUPPORT_FIELDS
        if each is not NAME_FIELD
    }
    kind = row.option("type")
    if kind is None:
        raise InputError(f"{row.where('type')} is empty. Give one of {', '.join(SUPPORT_TYPES)}.")
    for name, measures in MEASURES.items():
        row.check_unit(name, measures[SUPPORT_TYPES[kind].is_sheet], f"the type {kind}")
    return {name: value for name, value in values.items() if value is not None}
