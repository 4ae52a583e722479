"""From geometry and a site to Columns. Water, strata and loads are resolved here."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Callable

import numpy as np

from ..errors import sure
from ..geometry.arrays import TINY, Array, dot, thinning
from ..geometry.shares import negative_share
from ..site.contacts import SlipContacts, followed_contacts
from ..site.description import Site
from ..site.drawdown import Consolidation
from ..site.impenetrable import refuse_entry
from ..site.sampling import sample_soil
from ..site.soil_at import SoilAt
from ..site.soil_profiles import SoilProfiles
from ..site.strength.mixed import Strength
from ..site.strength.model import Envelope
from ..site.water import crack_thrust, water_thrust
from .bases import Bases, Rim
from .columns import Columns, WaterParts
from .faces import Faces
from .forces import Forces
from .tangents import first_stress, lines_at

_SLIGHT_THRUST = 1e-3  # of the weight


def _slip_contacts(soil: SoilProfiles, bases: Bases) -> SlipContacts:
    """Slices break at contacts, and cells are weighed where they cross one."""
    if not soil.boundaries:
        return SlipContacts()
    followed = bases.followed
    if followed is None:
        followed = followed_contacts(soil, bases.z, bases.area, np.zeros(len(bases), dtype=np.intp))
    below = []
    if bases.points.cells is not None:
        grid, mask = bases.points.cells
        gap = np.full(grid.shape, np.nan)
        for bottom in soil.bottoms:
            gap[mask] = bases.z - bottom
            below.append(negative_share(gap)[mask])
    return SlipContacts.following(soil, bases.z, followed, below)


@dataclass(frozen=True, eq=False)
class SampledBody:
    """Geometry with the site sampled on it: the costly half of Columns, built once for a whole study."""

    bases: Bases
    soil: SoilProfiles
    contacts: SlipContacts
    rim: Faces | None
    crack: Faces | None
    loads: Forces
    surcharge: Array
    _ground_slopes: list[Array]  # filled on first use, and shared with varied copies
    consolidation: Consolidation | None = None

    @classmethod
    def build(
        cls,
        site: Site,
        bases: Bases,
        rim: Rim | None,
        loads: tuple[Forces, Forces],
        ground: Array | None = None,
        crack: Rim | None = None,
    ) -> SampledBody:
        """`loads` are the distributed and the concentrated ones. Without `rim`, no groundwater presses on faces."""
        soil = sample_soil(site, bases.points, ground)
        faces = (Faces.of(site, each) for each in (rim, crack if site.crack_depth else None))
        spread, concentrated = loads
        surcharge = np.bincount(spread.column, -spread.vector[2], len(bases)) if spread else np.zeros(())
        return cls(
            bases, soil, _slip_contacts(soil, bases), next(faces), next(faces), spread + concentrated, surcharge, []
        )

    @cached_property
    def sheared(self) -> SoilAt:
        """The soil on the bases."""
        return replace(
            self.contacts.sheared(self.soil, self.bases.z, self.bases.normal), consolidation=self.consolidation
        )

    def with_soil(self, change: Callable[[SoilProfiles], SoilProfiles]) -> SampledBody:
        """With a change made on its bases and on its faces."""
        rim, crack = (each and replace(each, soil=change(each.soil)) for each in (self.rim, self.crack))
        return replace(self, soil=change(self.soil), rim=rim, crack=crack)

    def columns(self) -> Columns:
        bases, soil, site, sheared = self.bases, self.soil, self.soil.site, self.sheared
        refuse_entry(sheared, bases.area, bases.points.x, bases.points.y, "the slip surface")

        def each(values: Array) -> Array:
            return values if np.ndim(values) else np.broadcast_to(values, bases.z.shape)

        weight, parts, strength = sheared.overburden * bases.area, self._water_parts(), sheared.slip_strength()
        pore_pressure = sheared.pore_pressure if parts is None else sheared.pore_pressure + parts.from_loads
        lines = self._first_lines(strength, weight, pore_pressure) if strength.curves else strength.line
        pond, couple = self._pond()
        thrust = self._thrust(weight, is_ponded=pond is not None)
        return Columns(
            bases=bases,
            ground=soil.ground,
            weight=weight,
            centroid_z=soil.centroid(bases.z),
            pore_pressure=each(pore_pressure),
            cohesion=each(lines.cohesion),
            tan_friction=each(lines.tan_friction),
            material=each(sheared.material),
            surcharge=each(self.surcharge),
            loads=self.loads,
            pond=pond,
            thrust=thrust if parts is None else thrust + parts.in_crack,
            couple=couple,
            kh=site.kh,
            kv=site.kv,
            water_unit_weight=site.water_unit_weight,
            strength=strength,
            water_parts=parts,
        )

    def _water_parts(self) -> WaterParts | None:
        sheared, site, from_loads = self.sheared, self.soil.site, np.zeros(())
        if site.has_plain_water and self.crack is None:
            return None
        if site.has_b_bar and self.loads:
            from_loads = sheared.b_bar * np.maximum(-self.loads.by_column(len(self.bases))[2], 0.0) / self.bases.area
        in_crack = Forces.none() if self.crack is None else self.crack.forces(crack_thrust)
        table = np.broadcast_to(sheared.table_pressure, self.bases.z.shape)
        if site.has_seepage:
            # Computed heads follow no table, so only a pond's own level counts as one.
            ponds = sure(self.soil.water)[self.soil.pond_pressure > 0] if self.soil.pond_pressure.any() else np.zeros(0)
            table = site.water_unit_weight * np.maximum(ponds.min() - self.bases.z, 0) if ponds.size else 0 * table
            return WaterParts(table, sheared.pore_pressure - table + from_loads, from_loads, in_crack)
        return WaterParts(table, sheared.excess_pressure + from_loads, from_loads, in_crack)

    def _first_lines(self, strength: Strength, weight: Array, pore_pressure: Array) -> Envelope:
        """The slide's direction is not known yet, so the mean dip of the base stands for it."""
        bases, soil = self.bases, self.soil
        east, north = dot(weight, bases.slope_x), dot(weight, bases.slope_y)
        fall = (bases.slope_x * east + bases.slope_y * north) / max(np.hypot(east, north), TINY)
        vertical = (weight + self.surcharge) / np.maximum(bases.area, TINY) + soil.pond_pressure
        return lines_at(strength, first_stress(vertical, pore_pressure, bases.secant, fall, bases.area))

    def _pond(self) -> tuple[Array | None, Array]:
        """The forces of standing water on the ground, and the couple that goes with them."""
        bases, soil = self.bases, self.soil
        if not soil.pond_pressure.any():
            return None, np.zeros(3)
        if not self._ground_slopes:
            self._ground_slopes.append(bases.slopes_of(soil.site.ground))
        on_top = np.vstack([self._ground_slopes[0] * bases.area, -bases.area])
        pond, common = on_top * soil.pond_pressure, float(soil.pond_pressure.min())
        if common == 0 or self.rim is None:
            return pond, np.zeros(3)
        # A uniform pressure has no resultant. Deep water would magnify what the grid leaves of one.
        rim, every, places = self.rim.rim, np.arange(len(bases)), [bases.points.x, bases.points.y]
        height = np.nan_to_num(self.rim.height)
        left = Forces.joined(
            [
                Forces(every, np.array([*places, soil.ground]), on_top),
                Forces(
                    every,
                    np.array([*places, bases.z]),
                    np.array([-bases.slope_x, -bases.slope_y, np.ones(every.size)]) * bases.area,
                ),
                Forces(
                    rim.column,
                    np.array([rim.points.x, rim.points.y, rim.z + height / 2]),
                    np.vstack([-rim.outward * height, 0 * height]),
                ),
            ]
        )
        share = bases.area / bases.area.sum()
        about = np.array([*places, soil.ground]) @ share
        return pond - common * np.outer(left.vector.sum(axis=1), share), -common * left.moment(about)

    def _thrust(self, weight: Array, *, is_ponded: bool) -> Forces:
        if self.rim is None or (self.soil.site.has_plain_water and not self.sheared.pore_pressure.any()):
            return Forces.none()
        thrust = self.rim.forces(water_thrust)
        # Where the base rises to the ground, the rim's faces are only the grid's.
        return thrust if is_ponded or thrust.size() >= _SLIGHT_THRUST * weight.sum() else Forces.none()

    def _has_faces(self) -> bool:
        """Whether water on the rim could matter, at any level up to the ground."""
        if self.rim is None or self.soil.pond_pressure.any() or not self.soil.site.has_plain_water:
            return self.rim is not None
        squares = np.nansum(self.rim.height**2 * np.hypot(*self.rim.rim.outward))
        weight = dot(self.soil.overburden(self.bases.z), self.bases.area)
        return bool(0.5 * self.soil.site.water_unit_weight * squares > _SLIGHT_THRUST * weight)

    def thinned(self, count: int) -> SampledBody:
        """About `count` of the columns, each with the area of those that it stands for."""
        index, group = thinning(len(self.bases), count)
        bases = self.bases.take(index)
        bases = replace(bases, area=np.bincount(group, self.bases.area))
        loads = replace(self.loads, column=bases.nearest(*self.loads.point[:2]))
        rim, crack = (each and each.on(bases) for each in (self.rim if self._has_faces() else None, self.crack))
        surcharge = np.bincount(group, self.surcharge) if self.surcharge.ndim else self.surcharge
        return SampledBody(
            bases,
            self.soil.take(index),
            self.contacts.take(index),
            rim,
            crack,
            loads,
            surcharge,
            [],
        )
