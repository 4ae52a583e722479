"""A rigid block's displacement from measures of the shaking. Each gives ln D, with D in cm, and its deviation."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Any, Callable, NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from ...errors import InputError
from ...geometry.arrays import Array
from ...site.table_field import TableField
from ...site.units import ACCELERATION, GROUND_SPEED, RATIO, VELOCITY

Shaking = Mapping[str, Any]  # numbers or arrays, by the names of SHAKING_FIELDS
SHAKING_FIELDS = (
    TableField("pga", "Peak ground acceleration", ACCELERATION, low=0.0, high=3.0, hint="30 %g is 0.3"),
    TableField("pgv", "Peak ground velocity", GROUND_SPEED, low=0.0, high=500.0),
    TableField("arias", "Arias intensity", VELOCITY, low=0.0, high=100.0),
    TableField("magnitude", "Moment magnitude", RATIO, low=3.0, high=10.0),
)
AUTO = "auto"
_LN_10 = math.log(10)
_LEAST_YIELD = 0.005  # below this one of the fits turns over
_USUAL_PGV = (10.0, 1000.0)  # cm/s for each g of PGA


def jibson_magnitude(ky: Array, pga: Array, magnitude: Array) -> tuple[Array, Array | float]:
    ratio = ky / pga
    return _LN_10 * (0.424 * magnitude - 2.710) + 2.335 * np.log(1 - ratio) - 1.478 * np.log(ratio), _LN_10 * 0.454


def jibson_arias(ky: Array, arias: Array) -> tuple[Array, Array | float]:
    return 2.401 * np.log(arias) - 3.481 * np.log(ky) - _LN_10 * 3.230, _LN_10 * 0.656


def saygili_rathje(ky: Array, pga: Array, pgv: Array) -> tuple[Array, Array | float]:
    of_ratio = polyval(ky / pga, (-1.56, -4.58, -20.84, 44.75, -30.50))
    return of_ratio - 0.64 * np.log(pga) + 1.55 * np.log(pgv), 0.405 + 0.524 * ky / pga


def rathje_saygili(ky: Array, pga: Array, magnitude: Array) -> tuple[Array, Array | float]:
    of_ratio = polyval(ky / pga, (4.89, -4.85, -19.64, 42.49, -29.06))
    return of_ratio + 0.72 * np.log(pga) + 0.89 * (magnitude - 6), polyval(ky / pga, (0.732, 0.789, -0.539))


def bray_macedo(ky: Array, pga: Array, magnitude: Array) -> tuple[Array, Array | float]:
    k, a = np.log(ky), np.log(pga)
    return -4.684 - 2.482 * k - 0.244 * k**2 + 0.344 * k * a + 2.649 * a - 0.090 * a**2 + 0.603 * magnitude, 0.72


class Estimate(NamedTuple):
    """In cm: the median, and one deviation to each side, which hold 68 % between them."""

    median: Array
    low: Array
    high: Array


class Regression(NamedTuple):
    """`needs` are the arguments of its `equation` after ky. The ranges are those that it is trusted in."""

    label: str
    equation: Callable[..., tuple[Array, Array | float]]
    needs: tuple[str, ...]
    yields: tuple[float, float]
    magnitudes: tuple[float, float]

    def estimate(self, ky: Array, shaking: Shaking) -> Estimate:
        """A block does not move if its ky is above the PGA."""
        given = [np.asarray(shaking[name], float) for name in self.needs]
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            mean, deviation = self.equation(np.maximum(ky, _LEAST_YIELD), *given)
            is_still = np.maximum(ky, _LEAST_YIELD) >= shaking.get("pga", np.inf)
            return Estimate(*(np.where(is_still, 0.0, np.exp(mean + side * deviation)) for side in (0, -1, 1)))

    def is_stretched(self, ky: Array, median: Array) -> Array:
        """Where a displacement that matters comes from beyond its range of ky."""
        return (ky < self.yields[0]) | ((ky > self.yields[1]) & (median > 1))

    def stretch_warning(self, subject: str = "ky") -> str:
        low, high = self.yields
        return f"{subject} lies outside {low:g} to {high:g}, the range of {self.label}. The result is extrapolated."

    def warnings(self, shaking: Shaking) -> Iterator[str]:
        (low, high), values = self.magnitudes, {name: np.asarray(each) for name, each in shaking.items()}
        if "magnitude" in values and np.any((values["magnitude"] < low) | (values["magnitude"] > high)):
            yield f"MAGNITUDE lies outside {low:g} to {high:g}, the range of {self.label}. The result is extrapolated."
        if "pgv" in self.needs:
            pgv, pga = (np.nanmean(np.append(values[name], 0.0)) for name in ("pgv", "pga"))
            if not _USUAL_PGV[0] * pga <= pgv <= _USUAL_PGV[1] * pga:
                yield "PGV does not suit PGA. Check that PGV is in cm/s and PGA in g: 30 cm/s goes with about 0.3 g."


# In the order in which AUTO prefers them: by their scatter.
REGRESSIONS = {
    "saygili_rathje_2008": Regression(
        "Saygili and Rathje 2008", saygili_rathje, ("pga", "pgv"), (0.05, 0.3), (5.0, 7.9)
    ),
    "bray_macedo_2019": Regression("Bray and Macedo 2019", bray_macedo, ("pga", "magnitude"), (0.01, 0.8), (5.0, 7.9)),
    "rathje_saygili_2009": Regression(
        "Rathje and Saygili 2009", rathje_saygili, ("pga", "magnitude"), (0.05, 0.3), (5.0, 7.9)
    ),
    "jibson_2007_magnitude": Regression(
        "Jibson 2007, by magnitude", jibson_magnitude, ("pga", "magnitude"), (0.05, 0.4), (5.3, 7.6)
    ),
    "jibson_2007_arias": Regression(
        "Jibson 2007, by Arias intensity", jibson_arias, ("arias",), (0.05, 0.4), (5.3, 7.6)
    ),
}


def usable(given: Collection[str]) -> list[Regression]:
    return [each for each in REGRESSIONS.values() if set(each.needs) <= set(given)]


def chosen_regression(key: str, given: Collection[str], instead: str = "") -> Regression:
    if key == AUTO:
        if not usable(given):
            raise InputError(f"The shaking is not described. Give {instead}PGA with PGV or MAGNITUDE; or ARIAS.")
        return usable(given)[0]
    if missing := [name.upper() for name in REGRESSIONS[key].needs if name not in given]:
        raise InputError(f"MODEL {key} needs {' and '.join(missing)}. Give that, or set MODEL to {AUTO}.")
    return REGRESSIONS[key]
