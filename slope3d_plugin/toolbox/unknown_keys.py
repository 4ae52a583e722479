"""Keys that a script gives and the algorithm does not have, which QGIS passes over in silence."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any

from ..layers.compat import plain

# qgis_process leaves some of its own options among the parameters.
_OF_QGIS = {"PROJECT_PATH", "ELLIPSOID", "DISTANCE_UNITS", "AREA_UNITS"}
_LIKENESS = 0.75


def unknown_key_warnings(given: Mapping[str, Any], known: Collection[str]) -> list[str]:
    warnings = []
    for key, value in given.items():
        if key not in known and key.upper() not in _OF_QGIS and plain(value) not in (None, "", []):
            nearest = "".join(f" Did you mean {each}?" for each in get_close_matches(key.upper(), known, 1, _LIKENESS))
            warnings.append(f"{key} is not used: this algorithm has no such parameter.{nearest}")
    return warnings
