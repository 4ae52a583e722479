"""Piezometric surfaces and heads that no material uses, or that do not reach the ground that is analysed."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...geometry.polygons import contains
from ..heads import HeadField
from ..materials import TABLE
from ..seepage import Seepage
from .seepage import seepage_warnings
from .survey import Survey

_BEYOND, _FLOODED = 0.1, 0.05  # shares of the area
_ABOVE_GROUND = 0.5  # m


def head_warnings(survey: Survey) -> Iterator[str]:
    site = survey.site
    picked = {each.water for each in site.materials}
    for number in range(1, len(site.piezometric_surfaces) + 1):
        if number not in picked:
            yield (
                f"Surface {number} of PIEZOMETRIC_SURFACES is not used, and adds no pore pressure. In MATERIALS, give "
                f"a field water, with {number} for each material that it acts in."
            )
    names = ", ".join(repr(each.name) for each in site.materials if each.water == TABLE and not each.ru)
    if names and not site.has_water_level and site.ru is None:
        yield f"The water of {names} is the table, but there is none, so it is dry. Give WATER_TABLE or WATER_DEPTH."
    if site.heads_3d is not None and None not in picked:
        name = "The seepage of SITE" if site.has_seepage else "HEADS_3D"
        yield f"{name} is not used: it acts in the materials whose field water is blank, and there is none."
    elif isinstance(site.heads_3d, Seepage):
        yield from seepage_warnings(survey, site.heads_3d)
    elif site.heads_3d is not None:
        yield from _of_field(survey, site.heads_3d)


def _of_field(survey: Survey, field: HeadField) -> Iterator[str]:
    yield from field.doubts
    soil, points = survey.soil, survey.points
    beyond = ~contains(field.known, *field.turned(points.x, points.y))
    if survey.share(beyond) > _BEYOND:
        yield (
            f"The points of HEADS_3D do not reach {survey.extent(beyond)}. There, the nearest heads carry on level. "
            "Add points, even estimated ones, around the slope."
        )
    top = field.on_verticals(points.x, points.y).at(soil.ground)
    flooded = top > np.maximum(soil.ground, -np.inf if soil.water is None else soil.water) + _ABOVE_GROUND
    if survey.share(flooded) > _FLOODED:
        yield (
            f"HEADS_3D gives a head above the ground at its very surface on {survey.extent(flooded)}. That lifts the "
            "soil, and is no pond. If water stands there, give its level as WATER_TABLE too."
        )
