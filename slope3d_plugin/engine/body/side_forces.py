"""Shear on the near-vertical sides of a translational slide (Akhtar and Stark).

τ = K·σ'v·tan φ of the material in the side, integrated over its height through strata and water.
On a curved envelope it is τ(K·σ'v) − τ(0).
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Array
from ..geometry.azimuths import heading
from ..geometry.fields import Points
from ..geometry.polygons import subdivide
from ..site.description import Site
from ..site.impenetrable import refuse_entry
from ..site.sampling import sample_soil
from ..site.soil_at import SoilAt
from ..site.soil_profiles import SoilProfiles
from ..site.strength.bedding import Normal
from .bases import Bases
from .forces import Forces
from .shape import Body

K_LABELS = {"ktau": "Kτ", "k0": "K0", "ka": "KA"}
_WIDEST_GAP = 3  # strips this far apart still belong to one face
_FIRST_K, _CURVED_ROUNDS = 0.5, 12  # on a curved envelope, K depends on the slope at the stress that it gives
_PIECES = 6  # of a side's height, where strength is not linear in stress
_BEYOND_CRACK = 1.0  # cells


@dataclass(frozen=True)
class SideModel:
    """How shear on the vertical sides is counted.

    `k` is "ktau", "k0", "ka" or a number. Edges more than `angle` degrees off the slide direction are scarps.
    `inclination` fixes the forces' dip (degrees); otherwise they are parallel to the base.
    """

    k: str | float = "ktau"
    mobilised: bool = False
    by_column: bool = False
    cohesion: bool = False
    angle: float = 45.0
    inclination: float | None = None


def earth_pressure(k: str | float, tan_friction: Array) -> Array:
    """K0 = 1 − sin φ, KA = K0 / (1 + sin φ), their mean Kτ, or a given number."""
    sine = np.sin(np.arctan(tan_friction))
    at_rest, active = 1 - sine, (1 - sine) / (1 + sine)
    return {"k0": at_rest, "ka": active, "ktau": 0.5 * (at_rest + active)}[k] if isinstance(k, str) else np.asarray(k)


@dataclass(frozen=True, eq=False)
class Sides:
    """Short strips of the side faces, in order round the body. `face` numbers the unbroken faces."""

    azimuth: float
    start: Array
    end: Array
    foot: Array  # elevation of the base
    length: Array  # projected on the slide direction
    on_left: Array
    face: Array
    column: Array
    soil: SoilProfiles

    @property
    def middle(self) -> Array:
        return 0.5 * (self.start + self.end)

    @property
    def area(self) -> Array:
        return self.length * (self.soil.ground - self.foot)

    def shear(self, model: SideModel) -> tuple[Array, Array]:
        """Each strip's shear strength (kN), and the elevation at which it acts."""
        soil = self.soil
        levels, weights = soil.quadrature(
            self.foot, 1 if all(each.is_plain for each in soil.site.materials) else _PIECES
        )
        east, north = (self.end - self.start).T
        side = SoilAt.level(soil, levels, Normal(north, -east, 0.0))
        refuse_entry(side, weights * self.length, self.middle[:, 0], self.middle[:, 1], "the body's sides")
        vertical = np.maximum(side.overburden * (1 + soil.site.kv) + soil.pond_pressure - side.pore_pressure, 0.0)
        strength, normal = side.strength(), _FIRST_K * vertical
        for _ in range(_CURVED_ROUNDS if strength.curves else 1):
            normal = earth_pressure(model.k, strength.tangent(normal).tan_friction) * vertical
        shear = strength.at(normal) - (0.0 if model.cohesion else strength.at(0 * normal))
        force = (shear * weights).sum(axis=0)
        height = (shear * weights * (levels - self.foot)).sum(axis=0) / np.maximum(force, 1e-300)
        return force * self.length, self.foot + height

    def centroids(self) -> Array:
        """Rows of x, y and z of each face's centre of area."""
        area = np.bincount(self.face, self.area)
        places = (*self.middle.T, 0.5 * (self.foot + self.soil.ground))
        return np.array([np.bincount(self.face, self.area * place) / area for place in places])

    def forces(self, model: SideModel, bases: Bases) -> Forces:
        """The forces that hold the body back, parallel to its base."""
        if not self.face.size:
            return Forces.none()
        size, level = self.shear(model)
        east, north = heading(self.azimuth)
        if model.inclination is None:
            dip = np.arctan(-(bases.slope_x[self.column] * east + bases.slope_y[self.column] * north))
        else:
            dip = np.full(size.size, math.radians(model.inclination))
        vector = size * np.array([-east * np.cos(dip), -north * np.cos(dip), np.sin(dip)])
        if model.by_column:
            return Forces(self.column, np.vstack([self.middle.T, level]), vector)
        point = self.centroids()
        # Each face's resultant is carried by the column at the foot of the strip nearest to its centroid.
        distance = np.hypot(*(self.middle.T - point[:2, self.face]))
        order = np.lexsort((distance, self.face))
        carrier = self.column[order[np.searchsorted(self.face[order], np.arange(point.shape[1]))]]
        return Forces(carrier, point, np.array([np.bincount(self.face, component) for component in vector]))


def find_sides(site: Site, body: Body, bases: Bases, azimuth: float, angle: float) -> Sides:
    """The vertical faces that lie within `angle` degrees of the slide direction."""
    rings = [subdivide([ring], body.grid.cell) for ring in body.edge]
    start, end = (np.vstack([ring[side] for ring in rings]) for side in (0, 1))
    ring = np.repeat(np.arange(len(rings)), [len(first) for first, _ in rings])
    x, y = (0.5 * (start + end)).T
    along = (end - start) @ heading(azimuth)
    foot, slope_x, slope_y = body.slip.at(x, y)
    soil = sample_soil(site, Points(x, y), body.ground(x, y), strict=False)
    tall = soil.ground - foot > body.least_face(np.hypot(slope_x, slope_y))
    if body.crack is not None:
        outward = (end - start)[:, ::-1].T * [[1], [-1]] / np.hypot(*(end - start).T) * _BEYOND_CRACK * body.grid.cell
        tall &= ~body.whole.contains(x + outward[0], y + outward[1])  # an open crack has no shear
    parallel = np.abs(along) > math.cos(math.radians(angle)) * np.hypot(*(end - start).T) * (1 + 1e-9)
    keep, face = _join_into_faces(np.flatnonzero(tall & parallel), ring, along < 0)
    column = body.column_at(bases, x[keep], y[keep])
    length, on_left = np.abs(along[keep]), along[keep] < 0
    return Sides(azimuth, start[keep], end[keep], foot[keep], length, on_left, face, column, soil.take(keep))


def _join_into_faces(strips: Array, ring: Array, on_left: Array) -> tuple[Array, Array]:
    """The chosen strips in order along their faces, and the number of each one's face."""
    if not strips.size:
        return strips, strips
    left = on_left[strips]
    breaks = (np.diff(strips) > _WIDEST_GAP) | (np.diff(ring[strips]) != 0) | (left[1:] != left[:-1])
    face = np.concatenate([[0], np.cumsum(breaks)]).astype(np.intp)
    ends_meet = not ring.any() and strips[0] + ring.size - strips[-1] <= _WIDEST_GAP and left[0] == left[-1]
    if not (face[-1] and ends_meet):
        return strips, face
    # The ring starts in the middle of a face.
    last = face == face[-1]
    return np.roll(strips, last.sum()), np.roll(np.where(last, 0, face), last.sum())
