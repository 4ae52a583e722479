"""How far a model of seepage reaches, and the ground within that."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, refuse_where, sure
from ..geometry.arrays import Array
from ..geometry.fields import Points, Surface
from ..geometry.grid import Bounds
from ..geometry.polygons import Rings, contains
from ..geometry.tiling import Tiling
from ..site.description import Site
from ..site.materials import PERMEABILITY_FIELDS
from ..site.sampling import soil_and_gaps
from ..site.soil_profiles import SoilProfiles
from .cells import THINNEST, Ground
from .sizing import Bulk
from .surface import SHORE

_OFF_THE_DEM = "The section runs off the DEM, or over its NoData. Shorten it."
_PROBES = 60  # along a side, to judge a model's thickness
_LEAST_DEPTH = 10.0  # m, of a floor that is not given


@dataclass(frozen=True, eq=False)
class Extent:
    """Some `sections`, each as its two ends; or else the `bounds` of a model in 3D, and any `area` within them."""

    site: Site
    floor: Surface | None
    bounds: Bounds
    area: Rings | None = None
    sections: Sequence[Array] = ()
    lowest: float | None = None  # the floor where none is given

    def with_floor(self) -> Extent:
        """Where there is none: level, and as far below the lowest ground as the highest is above it."""
        probes = [Points(*each.centres()) for each in self._tilings(self._length / _PROBES)]
        ground = np.concatenate([self._ground_at(each) for each in probes])
        if np.isnan(ground).all():
            raise InputError("The model has no ground: DEM is NoData there. Check AREA and SECTIONS, and their CRS.")
        return replace(self, lowest=float(np.nanmin(ground) - max(np.nanmax(ground) - np.nanmin(ground), _LEAST_DEPTH)))

    @property
    def _length(self) -> float:
        west, south, east, north = self.bounds
        return max((math.dist(*each) for each in self.sections), default=math.sqrt((east - west) * (north - south)))

    def _tilings(self, size: float) -> list[Tiling]:
        count = max(round(self._length / size), 2)
        return [Tiling.along(each[0], each[1], count) for each in self.sections] or [Tiling.over(self.bounds, size)]

    def _ground_at(self, points: Points) -> Array:
        ground = np.broadcast_to(points.sample(self.site.ground), points.x.shape)
        return ground if self.area is None else np.where(contains(self.area, points.x, points.y), ground, np.nan)

    def sized(self, size: float | None, height: float | None) -> tuple[list[Tiling], float]:
        """With the cells' height. A model that is too large is refused before any of it is built."""
        probed = [self.ground_on(each) for each in self._tilings(self._length / _PROBES)]
        size, height = Bulk.of(probed, self._length).cell_sizes(size, height)
        return self._tilings(size), height

    def floor_at(self, points: Points) -> Array:
        given = np.full(points.x.shape, np.nan) if self.floor is None else points.sample(self.floor)
        return np.where(np.isnan(given), sure(self.lowest), given)

    def ground_on(self, tiling: Tiling) -> Ground:
        everywhere = Points(*tiling.centres())
        known = np.isfinite(self._ground_at(everywhere))
        refuse_where(~known & tiling.is_section, everywhere.x, everywhere.y, _OFF_THE_DEM)
        points = Points(everywhere.x[known], everywhere.y[known])
        soil, gaps = soil_and_gaps(replace(self.site, water_table=None), points)
        for gap in gaps:
            refuse_where(gap.missing, points.x, points.y, gap.message.replace("body", "model"))
        contacts, pond = np.zeros((len(soil.strata) + 1, tiling.count)), np.full(tiling.count, np.nan)
        contacts[:, known] = _contacts(soil, np.minimum(self.floor_at(points), soil.ground))
        horizontal, vertical = np.ones((2, len(soil.strata), tiling.count))
        for number, stratum in enumerate(soil.strata):
            material = np.broadcast_to(stratum.material, points.x.shape)
            is_present = (contacts[number] > contacts[number + 1])[known]
            horizontal[number, known], vertical[number, known] = _permeabilities(self.site, material, is_present)
        if self.site.water_table is not None:
            level = points.sample(self.site.water_table)
            pond[known] = np.where(level > soil.ground + SHORE, level, np.nan)
        return Ground(tiling, contacts, horizontal, vertical, known, pond)


def _contacts(soil: SoilProfiles, floor: Array) -> list[Array]:
    """From the ground to the floor, without the strata that are too thin to count."""
    found = [soil.ground]
    for bottom in (np.maximum(each, floor) for each in (*soil.bottoms, floor)):
        found.append(np.where(found[-1] - bottom < THINNEST, found[-1], bottom))
    return found


def _permeabilities(site: Site, material: Array, is_present: Array) -> tuple[Array, Array]:
    """Horizontal and vertical. A material needs them only if the model holds some of it."""
    present = (site.materials[each] for each in np.unique(material[is_present]).tolist())
    if lacking := next((each for each in present if each.value("permeability") is None), None):
        raise InputError(
            f"'{lacking.name}' has no permeability. Give each material one in m/s, in the field permeability of "
            "MATERIALS or as PERMEABILITY. If it is watertight, put FLOOR above it."
        )
    horizontal, ratio = (
        np.array([each.value(field.name) or 1.0 for each in site.materials])[material] for field in PERMEABILITY_FIELDS
    )
    return horizontal, horizontal * ratio
