"""A support that is typed beside a section, and so runs all along its alignment."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ...errors import InputError
from ...geometry.fields import Surface
from ..alignment import Alignment
from . import SUPPORT_TYPES
from .fields import ONLY_TYPED, RIGHT
from .layout import LOOKED_BEHIND
from .support import Support

_PROBES, _HALVINGS = 2001, 30
_BESIDE, _STEP = 1e-4, 0.01  # m: a ground that differs by this step so near to either side is a vertical face


class TypedSupport(NamedTuple):
    """`values` are its fields."""

    name: str
    values: Mapping[str, Any]

    def swept(self, alignment: Alignment, span: tuple[float, float], ground: Surface) -> Support:
        """`span` is the section's first and last station."""
        values, model, ends = dict(self.values), SUPPORT_TYPES[self.values["type"]], alignment.across(*span)

        def level(station: Any) -> Any:
            return ground(*(np.interp(np.atleast_1d(station), span, each) for each in ends.T))

        station = values["station"] if "station" in values else self._station_at_level(level, span)
        if "elevation" not in values and np.ptp(level([station - _BESIDE, station + _BESIDE])) > _STEP:
            self._refuse("is on a vertical face. Give its elevation too.")
        if "length" not in values:
            self._refuse("has no length. Give it one.")
        side = 0 if model.shears else self._side(level, station)
        for name in ONLY_TYPED:
            values.pop(name, None)
        if model.is_sheet:
            stations = sorted([station, station + side * values.pop("length")])
            return Support(self.name, "polygon", alignment.strip(*stations), values)
        if "azimuth" in values and not model.shears:
            self._refuse("has an azimuth, but lies in the section. Leave that blank, and give toward if need be.")
        return Support(self.name, "line", [alignment.parallel(station)], values, side)

    def _station_at_level(self, level: Any, span: tuple[float, float]) -> float:
        if "elevation" not in self.values:
            self._refuse("has neither a station nor an elevation. Give at least one of them.")
        stations, wanted = np.linspace(*span, _PROBES), self.values["elevation"]
        ground = level(stations)
        # At the level of a toe or a bench, it is the foot of the face above that is meant.
        is_above = ground > min(wanted, ground.max() - _BESIDE) + 0.1 * _BESIDE
        changes = np.flatnonzero(np.diff(is_above))
        if not changes.size or wanted > ground.max():
            self._refuse(
                f"has the elevation {wanted:g} m, which the ground has nowhere. Check it and its unit, or give a "
                "station."
            )
        if changes.size > 1:
            self._refuse(f"has no station, and the ground passes its elevation {changes.size} times. Give a station.")
        low, high = stations[changes[0] : changes[0] + 2][:: 1 if is_above[changes[0] + 1] else -1]
        for _ in range(_HALVINGS):
            middle = 0.5 * (low + high)
            low, high = (low, middle) if level(middle)[0] > min(wanted, ground.max() - _BESIDE) else (middle, high)
        return float(high)

    def _side(self, level: Any, station: float) -> int:
        if "toward" in self.values:
            return 1 if self.values["toward"] == RIGHT else -1
        left, right = level(station + LOOKED_BEHIND * self.values["length"] * np.array([-1, 1]))
        if not abs(right - left) > _STEP and abs(self.values.get("plunge", 0)) != 90:
            self._refuse("is on level ground, so the way into the slope is not known. Give toward: left or right.")
        return 1 if right > left else -1

    def _refuse(self, problem: str) -> NoReturn:
        raise InputError(f"The {self.values['type']} '{self.name}' of SUPPORTS {problem}")
