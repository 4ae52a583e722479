"""A site as a design case has it: with its flood, and with its partial factors."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...geometry.arrays import Array
from ...geometry.fields import Below, Field, Points
from ...site.description import Site
from ...site.factors import UNFACTORED, Factors
from ...site.loads import VARIABLE, Load
from ...site.materials import Material


@dataclass(frozen=True, eq=False)
class _Times:
    field: Field
    factor: float

    def __call__(self, x: Array, y: Array) -> Array:
        return self.factor * Points(x, y).sample(self.field)


@dataclass(frozen=True, eq=False)
class _Raised:
    water: Field
    level: float

    def __call__(self, x: Array, y: Array) -> Array:
        return np.maximum(Points(x, y).sample(self.water), np.full(np.shape(x), self.level))


def flooded(site: Site, level: float) -> Site:
    """With the water table, and so any pond, at least that high."""
    if site.ru is not None or site.has_ru:
        raise InputError("It has a water_level, but its site has ru. Give that site a water table instead.")
    if site.heads_3d is not None:
        raise InputError(
            "It has a water_level, but the pore pressures of its site are from Seepage or HEADS_3D, and would not "
            "rise with it. Run Seepage with that level as a pond, and name the new site in the case."
        )
    water = site.water_table if site.water_depth is None else Below(site.ground, site.water_depth)
    return replace(site, water_table=level if water is None else _Raised(water, level), water_depth=None)


def load_factors(load: Load, factors: Factors) -> tuple[float, float]:
    """If it harms, and if it helps."""
    if load.action == VARIABLE:
        return factors.on_variable_loads, 0.0
    return factors.on_weights, min(factors.on_weights / factors.permanent, 1.0)


def factored(site: Site, factors: Factors, helping: Collection[int] = ()) -> Site:
    """`helping` numbers the loads that help. Soil and water are one action, and take one factor wherever they lie."""
    scales = [load_factors(each, factors)[number in helping] for number, each in enumerate(site.loads)]
    loads = [replace(each, magnitude=each.magnitude * scale) for each, scale in zip(site.loads, scales) if scale]
    if factors == UNFACTORED:
        return replace(site, loads=loads)
    return replace(
        site,
        materials=[_heavier(each, factors.on_weights) for each in site.materials],
        water_unit_weight=site.water_unit_weight * factors.on_weights,
        loads=loads,
        factors=factors,
    )


def _heavier(material: Material, factor: float) -> Material:
    def scaled(weight: Field) -> Field:
        return _Times(weight, factor) if callable(weight) else weight * factor

    saturated = material.sat_unit_weight
    return replace(material, unit_weight=scaled(material.unit_weight), sat_unit_weight=saturated and scaled(saturated))
