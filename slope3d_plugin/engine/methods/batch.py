"""FS of many trial bodies at once. The same equations as in `methods`, on arrays of trials by columns."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..body.sampled_body import CONTACT
from ..geometry.arrays import Array
from ..site.soil_profiles import SoilProfiles
from .admissible import SMALL_M_ALPHA

KERNELS = ("bishop", "hovland", "janbu")


def kernel_for(method: str) -> str:
    """The quick method that screens trial surfaces for any other."""
    return {"mstab": "hovland", "single_block": "hovland", "maslov_berer": "hovland", "shakhunyants": "hovland"}.get(
        method, method if method in KERNELS else "bishop"
    )


def total(first: Array, second: Array) -> Array:
    """Each trial's sum of products."""
    return np.einsum("tc,tc->t", first, second)


@dataclass
class Batch:
    """Trials by columns; a column outside its body has no `area`. Forces are per unit of plan area."""

    area: Array
    base: Array
    secant: Array
    soil: SoilProfiles
    centre_z: Array  # one per trial, as a column

    def __post_init__(self) -> None:
        soil = self.soil
        self.weight = soil.overburden(self.base)
        stratum = (
            soil.weakest_near(self.base, CONTACT * (soil.ground - self.base)) if soil.bottoms else np.zeros((), int)
        )
        self.cohesion, self.tan_friction = (each.astype(self.area.dtype) for each in soil.slip_strength(stratum))
        self.pressure = soil.pore_pressure(self.base, stratum)
        self.pond = soil.pond_pressure
        if self.pond.any():
            # Pressure that is the same all round a body has no effect, but would magnify the sums' errors.
            common = np.where(self.area > 0, self.pond, self.pond.max()).min(axis=1, keepdims=True)
            self.pond, self.pressure = self.pond - common, self.pressure - common

    def fs(
        self,
        method: str,
        tan_alpha: Array,
        surface_down: Array | None = None,
        surface_along: Array | None = None,
        held: Array | float = 0.0,
    ) -> Array:
        """FS of each trial; infinite where it has none. Rotation is about the centre.

        The `surface` forces act on the ground. `held` is resistance to add, in the units of the method's equation.
        """
        site, area, secant = self.soil.site, self.area, self.secant
        down = self.weight * (1 + site.kv) if site.kv else self.weight
        down = down if surface_down is None else down + surface_down
        pushes = [] if surface_along is None else [(surface_along, self.soil.ground)]
        if site.kh:
            pushes.append((site.kh * self.weight, self.soil.centroid(self.base)))
        inverse_cos = np.sqrt(1 + tan_alpha * tan_alpha)
        floor = 1e-4 * total(area, self.weight)
        if method == "hovland":
            along = sum(push for push, _ in pushes)
            normal = np.maximum((down - along * tan_alpha) / secant - self.pressure * secant, 0)
            resisting = total(area, normal * self.tan_friction + self.cohesion * secant) + held
            drive = total(area, (down * tan_alpha + along) / inverse_cos)
            return np.where(drive > floor, resisting / np.maximum(drive, floor + 1e-30), np.inf)

        lever = area * (self.centre_z - self.base) if method == "bishop" else area
        drive = total(lever * down, tan_alpha)
        for push, level in pushes:
            drive += total(area * (self.centre_z - level) if method == "bishop" else area, push)
        driven = drive > floor * lever.sum(axis=1) / np.maximum(area.sum(axis=1), 1e-30)
        drive = np.where(driven, drive, 1)
        effective = np.maximum(down - self.pressure, 0) if self.pressure.any() else down
        work = (effective * self.tan_friction + self.cohesion) * secant * inverse_cos * lever
        tilt = tan_alpha / inverse_cos * secant * self.tan_friction * (area > 0)
        pole = -tilt.min(axis=1)
        least = np.maximum(pole / (1 - SMALL_M_ALPHA), 1e-3)
        fs = np.maximum((work.sum(axis=1) + held) / drive, 1.5 * least).astype(area.dtype)
        step = fs
        for _ in range(8):
            inverse = np.reciprocal(tilt + fs[:, None])
            terms = work * inverse
            balance, slope = terms.sum(axis=1) + held / fs, total(terms, inverse) + held / fs**2
            step = balance * (balance - drive) / np.maximum(drive * slope, 1e-30)
            fs = np.where(driven, np.maximum(fs + step, 0.9 * least), fs).astype(area.dtype)
            # Newton's error is the square of its step.
            if not np.any(driven & (fs > least) & (np.abs(step) > 0.02 * fs)):
                break
        return np.where(driven & (fs > pole / (1 - SMALL_M_ALPHA)) & (np.abs(step) <= 0.02 * fs + 1e-3), fs, np.inf)
