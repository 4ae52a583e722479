"""Ground that no slip may enter."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import refuse_where
from ..geometry.arrays import Array, dot
from ..geometry.fields import Points, Surface
from ..places import percent
from .description import Site
from .sampling import sample_soil
from .soil_at import SoilAt

_GRAZING = 0.005  # of a surface's area: no more than a grid leaves of one that only touches. It is given no strength


@dataclass(frozen=True, eq=False)
class _Bedrock:
    """The top of the impenetrable strata that have nothing else below them, or the `floor` where that is higher."""

    site: Site
    floor: Surface | None

    def __call__(self, x: Array, y: Array) -> Array:
        x, y = np.broadcast_arrays(x, y)
        soil = sample_soil(self.site, Points(x, y), strict=False)
        top, is_solid = np.full(x.shape, np.nan), np.asarray(True)
        for upper, lower, stratum in list(zip((soil.ground, *soil.bottoms), (*soil.bottoms, -np.inf), soil.strata))[
            ::-1
        ]:
            is_solid = is_solid & (stratum.is_impenetrable | (upper <= lower))
            top = np.where(is_solid, upper, top)
        return top if self.floor is None else np.fmax(top, self.floor(x, y))


def floor_with_bedrock(site: Site, floor: Surface | None) -> Surface | None:
    """A slip that would enter impenetrable bedrock runs along its top instead."""
    return _Bedrock(site, floor) if site.has_impenetrable else floor


def refuse_entry(sheared: SoilAt, area: Array, x: Array, y: Array, subject: str) -> None:
    site = sheared.profiles.site
    if not site.has_impenetrable:
        return
    blocked = np.broadcast_to(sheared.blocked, area.shape)
    share = dot(blocked.ravel(), area.ravel()) / area.sum()
    if share > _GRAZING:
        entered = np.unique(np.broadcast_to(sheared.material, area.shape)[blocked > 0]).tolist()
        names = [each.name for number, each in enumerate(site.materials) if each.is_impenetrable and number in entered]
        refuse_where(
            blocked > 0,
            np.broadcast_to(x, area.shape),
            np.broadcast_to(y, area.shape),
            f"{percent(share)} of {subject} lies in {', '.join(map(repr, names)) or 'a material'} of MATERIALS, which "
            "is impenetrable. Keep the slip surface above it, or give that material a strength.",
        )
