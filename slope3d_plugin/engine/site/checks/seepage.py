"""Heads that were computed for other ground than that which is analysed."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..seepage import Seepage, permeabilities_of
from .survey import AREA, Survey

_LEAST_GAP, _NOTABLE = 0.5, 0.1  # m; and a share of the area


def seepage_warnings(survey: Survey, seepage: Seepage) -> Iterator[str]:
    site, points = survey.site, survey.points
    gap = np.abs(seepage.ground_at(points.x, points.y) - survey.soil.ground)
    if survey.share(differs := gap > max(seepage.tolerance, _LEAST_GAP)) > _NOTABLE:
        again = f"Run {'the rainfall map' if seepage.is_storm else 'Seepage'} again"
        remedy = "Keep to its sections, or run Seepage in 3D" if seepage.is_2d else again
        yield (
            f"The seepage of SITE was computed for other ground: that differs by up to {gap.max():.2g} m, on "
            f"{survey.extent(differs)}. Its pore pressures may be far out there. {remedy}."
        )
    now = permeabilities_of(site.materials)
    if changed := [
        name for name, each in seepage.permeabilities.items() if not np.allclose(now.get(name, each), each, atol=0)
    ]:
        yield (
            f"The permeability of {', '.join(map(repr, changed))} has changed since the seepage of SITE was computed, "
            "and the pore pressures are still the old ones. Run Seepage again."
        )
    if seepage.is_storm:
        yield from _below_cover(survey, seepage)
    elif survey.base is not None and survey.subject != AREA:
        deep = survey.base < seepage.floor_at(points.x, points.y) - max(seepage.tolerance, _LEAST_GAP)
        if survey.share(deep) > _NOTABLE:
            yield (
                f"The slip surface passes below the floor of the seepage model on {survey.extent(deep)}. There, the "
                "head at that floor holds. Run Seepage with a deeper FLOOR."
            )


def _below_cover(survey: Survey, storm: Seepage) -> Iterator[str]:
    """`storm` has heads only as deep as the planes of its map."""
    x, y = survey.points.x, survey.points.y
    floors = [np.nan_to_num(each.surface(x, y), nan=-np.inf) for each in survey.levels if each.key == "FLOOR"]
    lowest = survey.base if survey.base is not None else floors[0] if floors else np.full(x.size, -np.inf)
    if survey.share(deep := lowest < storm.floor_at(x, y) - _LEAST_GAP) > _NOTABLE:
        yield (
            f"Slips may pass below the soil that the storm of SITE soaked, on {survey.extent(deep)}. There the water "
            "is at rest under the head at its base, which is cautious. To keep to that soil, give its depth as FLOOR."
        )
