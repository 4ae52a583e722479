"""From geometry and a site to Columns. Water, strata and loads are resolved here."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry.arrays import Array, dot, thinning
from ..geometry.shares import negative_share
from ..site.contacts import SlipContacts, contact_reach, followed_contacts
from ..site.description import Site
from ..site.sampling import sample_soil
from ..site.soil_profiles import SoilProfiles
from ..site.water import water_thrust
from .bases import Bases, Rim
from .columns import Columns
from .forces import Forces

_SLIGHT_THRUST = 1e-3  # of the weight


def _slip_contacts(soil: SoilProfiles, bases: Bases) -> SlipContacts:
    """Slices break at contacts, and cells are weighed where they cross one."""
    if not soil.bottoms:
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
    return SlipContacts(contact_reach(soil, bases.z, followed), below)


@dataclass(frozen=True, eq=False)
class SampledBody:
    """Geometry with the site sampled on it: the costly half of Columns, built once for a whole study."""

    bases: Bases
    soil: SoilProfiles
    contacts: SlipContacts
    rim: Rim | None
    rim_soil: SoilProfiles | None
    loads: Forces
    surcharge: Array
    _ground_slopes: list[Array]  # filled on first use, and shared with varied copies

    @classmethod
    def build(
        cls, site: Site, bases: Bases, rim: Rim | None, loads: tuple[Forces, Forces], ground: Array | None = None
    ) -> SampledBody:
        """`loads` are the distributed and the concentrated ones. Without `rim`, no water presses on faces."""
        soil = sample_soil(site, bases.points, ground)
        rim_soil = None if rim is None else sample_soil(site, rim.points, strict=False)
        spread, concentrated = loads
        surcharge = np.bincount(spread.column, -spread.vector[2], len(bases)) if spread else np.zeros(())
        return cls(bases, soil, _slip_contacts(soil, bases), rim, rim_soil, spread + concentrated, surcharge, [])

    @cached_property
    def stratum(self) -> Array:
        """The number of the stratum at the centre of each base."""
        return self.contacts.sheared(self.soil, self.bases.z).stratum

    def columns(self) -> Columns:
        bases, soil, site = self.bases, self.soil, self.soil.site
        sheared = self.contacts.sheared(soil, bases.z)
        (cohesion, tan_friction), pore_pressure = sheared.slip_envelope(), sheared.pore_pressure

        def each(values: Array) -> Array:
            return values if np.ndim(values) else np.broadcast_to(values, bases.z.shape)

        weight = sheared.overburden * bases.area
        pond, couple = self._pond()
        thrust = self._thrust() if pore_pressure.any() else Forces.none()
        # Where the base rises to the ground, the rim's faces are only the grid's.
        if pond is None and thrust and thrust.size() < _SLIGHT_THRUST * weight.sum():
            thrust = Forces.none()
        return Columns(
            bases=bases,
            ground=soil.ground,
            weight=weight,
            centroid_z=soil.centroid(bases.z),
            pore_pressure=each(pore_pressure),
            cohesion=each(cohesion),
            tan_friction=each(tan_friction),
            material=each(sheared.material),
            surcharge=each(self.surcharge),
            loads=self.loads,
            pond=pond,
            thrust=thrust,
            couple=couple,
            kh=site.kh,
            kv=site.kv,
            water_unit_weight=site.water_unit_weight,
        )

    def _pond(self) -> tuple[Array | None, Array]:
        """The forces of standing water on the ground, and the couple that goes with them."""
        bases, soil = self.bases, self.soil
        if not soil.pond_pressure.any():
            return None, np.zeros(3)
        if not self._ground_slopes:
            self._ground_slopes.append(bases.slopes_of(soil.site.ground))
        on_top = np.vstack([self._ground_slopes[0] * bases.area, -bases.area])
        pond, common = on_top * soil.pond_pressure, float(soil.pond_pressure.min())
        if common == 0 or self.rim is None or self.rim_soil is None:
            return pond, np.zeros(3)
        # A uniform pressure has no resultant. Deep water would magnify what the grid leaves of one.
        rim, every, places = self.rim, np.arange(len(bases)), [bases.points.x, bases.points.y]
        height = np.nan_to_num(self.rim_soil.ground - rim.z)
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

    def _thrust(self) -> Forces:
        if self.rim is None or self.rim_soil is None:
            return Forces.none()
        rim = self.rim
        force, moment = water_thrust(self.rim_soil, rim.z)
        wet = np.flatnonzero(np.abs(force) > 0)
        force = force[wet]
        point = np.array([rim.points.x[wet], rim.points.y[wet], rim.z[wet] + moment[wet] / force])
        return Forces(rim.column[wet], point, np.vstack([-rim.outward[:, wet] * force, np.zeros(wet.size)]))

    def _has_faces(self) -> bool:
        """Whether water on the rim could matter, at any level up to the ground."""
        if self.rim is None or self.rim_soil is None or self.soil.pond_pressure.any():
            return self.rim is not None
        squares = np.nansum((self.rim_soil.ground - self.rim.z) ** 2 * np.hypot(*self.rim.outward))
        weight = dot(self.soil.overburden(self.bases.z), self.bases.area)
        return bool(0.5 * self.soil.site.water_unit_weight * squares > _SLIGHT_THRUST * weight)

    def thinned(self, count: int) -> SampledBody:
        """About `count` of the columns, each with the area of those that it stands for."""
        index, group = thinning(len(self.bases), count)
        bases = self.bases.take(index)
        bases = replace(bases, area=np.bincount(group, self.bases.area))
        loads = replace(self.loads, column=bases.nearest(*self.loads.point[:2]))
        rim = self.rim and replace(self.rim, column=bases.nearest(self.rim.points.x, self.rim.points.y))
        surcharge = np.bincount(group, self.surcharge) if self.surcharge.ndim else self.surcharge
        if not self._has_faces():
            rim = None
        return SampledBody(
            bases,
            self.soil.take(index),
            self.contacts.take(index),
            rim,
            self.rim_soil if rim else None,
            loads,
            surcharge,
            [],
        )
