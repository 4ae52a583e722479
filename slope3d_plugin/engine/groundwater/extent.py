"""How far a model of seepage reaches, and the size of its cells."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, refuse_where
from ..geometry.arrays import Array
from ..geometry.fields import Points, Surface
from ..geometry.grid import Bounds
from ..geometry.polygons import Rings, contains
from ..geometry.tiling import Tiling
from ..limits import SECTION_SEEPAGE_CELLS, SEEPAGE_CELLS
from ..site.description import Site
from ..site.sampling import soil_and_gaps
from .cells import THINNEST, Ground
from .surface import SHORE

# Without a size, a model has about so many cells, and so many of them in its mean thickness.
_USUAL_CELLS, _USUAL_LAYERS = 120_000, 16
_USUAL_SECTION_CELLS, _SECTION_LAYERS = 11_000, 36
_FEWEST_LAYERS, _FEWEST_SECTION_LAYERS = 10, 24  # with a size
_FEWEST_TILES = 8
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
        thickness = np.concatenate([each.thickness.sum(axis=0)[each.has_cells] for each in probed])
        if not thickness.size:
            raise InputError("FLOOR lies above the ground everywhere, so there is no model. Check it, and FLOOR_KIND.")
        strata = sum(np.count_nonzero(each.thickness) for each in probed) / thickness.size
        share, mean = thickness.size / sum(each.tiling.count for each in probed), float(thickness.mean())
        usual, fewest = (_SECTION_LAYERS, _FEWEST_SECTION_LAYERS) if self.sections else (_USUAL_LAYERS, _FEWEST_LAYERS)

        def count(size: float, height: float) -> float:
            return share * (self._length / size) ** (1 if self.sections else 2) * (mean / height + 0.4 * strata)

        if size is None:
            cube = (
                (count(1.0, 1.0) / _USUAL_SECTION_CELLS) ** (1 / 2)
                if self.sections
                else (count(1.0, 1.0) / _USUAL_CELLS) ** (1 / 3)
            )
            height = height or min(mean / usual, cube)
            size = (
                count(1.0, height) / _USUAL_SECTION_CELLS
                if self.sections
                else math.sqrt(count(1.0, height) / _USUAL_CELLS)
            )
        elif size > self._length / _FEWEST_TILES:
            raise InputError(
                f"CELL_SIZE is {size:g} m, too coarse for a model {self._length:,.0f} m across. Give "
                f"{self._length / _FEWEST_TILES:.3g} m or less, or leave it blank."
            )
        limit, fitting = SECTION_SEEPAGE_CELLS if self.sections else SEEPAGE_CELLS, size
        while count(fitting, height or min(fitting, mean / fewest)) > limit:
            fitting *= 1.05
        if fitting > size:
            raise InputError(
                f"With cells of {size:.3g} m the model has about "
                f"{count(size, height or min(size, mean / fewest)):,.0f} of them, and the limit is {limit:,}. Set "
                f"CELL_SIZE to {1.01 * fitting:.3g} m or more, or model less ground."
            )
        return self._tilings(size), height or min(size, mean / fewest)

    def floor_at(self, points: Points) -> Array:
        given = np.full(points.x.shape, np.nan) if self.floor is None else points.sample(self.floor)
        return np.where(np.isnan(given), self.lowest, given)

    def ground_on(self, tiling: Tiling) -> Ground:
        everywhere = Points(*tiling.centres())
        known = np.isfinite(self._ground_at(everywhere))
        if tiling.is_section:
            refuse_where(
                ~known, everywhere.x, everywhere.y, "The section runs off the DEM, or over its NoData. Shorten it."
            )
        points = Points(everywhere.x[known], everywhere.y[known])
        soil, gaps = soil_and_gaps(replace(self.site, water_table=None), points)
        for gap in gaps:
            refuse_where(gap.missing, points.x, points.y, gap.message.replace("body", "model"))
        floor = np.minimum(self.floor_at(points), soil.ground)
        contacts = np.zeros((len(soil.strata) + 1, tiling.count))
        contacts[0, known] = soil.ground
        for number, bottom in enumerate((*soil.bottoms, floor), 1):
            above = contacts[number - 1, known]
            contacts[number, known] = np.where(
                above - np.maximum(bottom, floor) < THINNEST, above, np.maximum(bottom, floor)
            )
        horizontal, vertical = np.ones((2, len(soil.strata), tiling.count))
        for number, stratum in enumerate(soil.strata):
            material = np.broadcast_to(stratum.material, points.x.shape)
            is_present = (contacts[number] > contacts[number + 1])[known]
            horizontal[number, known], vertical[number, known] = _permeabilities(self.site, material, is_present)
        pond = np.full(tiling.count, np.nan)
        if self.site.water_table is not None:
            level = points.sample(self.site.water_table)
            pond[known] = np.where(level > soil.ground + SHORE, level, np.nan)
        return Ground(tiling, contacts, horizontal, vertical, known, pond)


def _permeabilities(site: Site, material: Array, is_present: Array) -> tuple[Array, Array]:
    """Horizontal and vertical. A material needs them only if the model holds some of it."""
    given = np.array(
        [[each.value(name) or np.nan for each in site.materials] for name in ("permeability", "permeability_ratio")]
    )
    if lacking := [
        site.materials[each].name for each in np.unique(material[is_present]).tolist() if np.isnan(given[0, each])
    ]:
        raise InputError(
            f"{', '.join(map(repr, lacking))} {'has' if len(lacking) == 1 else 'have'} no permeability. Give it in "
            "m/s: in the field permeability of MATERIALS, or as PERMEABILITY. Or put FLOOR above it, if it is "
            "watertight."
        )
    horizontal, ratio = np.nan_to_num(given, nan=1.0)[:, material]
    return horizontal, horizontal * ratio
