"""How near a release's numbers later ones must stay, and the results that were wrong and have been corrected."""

import math
from fnmatch import fnmatchcase
from typing import NamedTuple

TOLERANCE = 1e-4
# A search may take another path to its minimum. The minimum is flat, so its FS is held, and its place is not.
SEARCH_TOLERANCE = 0.01
# Below this a number is rounding about zero.
NOISE = 1e-6


class Correction(NamedTuple):
    """`calls` and `numbers` are patterns with `*`, for the names that a failing test prints. `|` separates several."""

    release: str
    calls: str
    numbers: str
    tolerance: float
    reason: str


_CELLS = "A cell that a contact crossed had the strength at its centre, and now has that of each stratum by its share."
_SLICES = "Slices were of even width, and now break at kinks, contacts, loads and the water table."
_ON_A_BODY = "hovland*|stability2d*|stability3d*|mstab3d*|perturbations3d*|sideresistance|sideresistance *"
_STUDIES = "backanalysis*|sensitivity*|probability*"
_WITH_SLICES = "hovland2d*|stability2d*|stability3d*|mstab3d*|crosssections*"

CORRECTIONS = (
    Correction("7212ba8", f"{_ON_A_BODY}|{_STUDIES}|crosssections*|*.model3|*.qgz", "*", 0.002, f"{_CELLS} {_SLICES}"),
    Correction("7212ba8", "python", "*layer_bases*", 0.002, _CELLS),
    # On these 4 m cells the release was 0.7 % above its own result on 0.25 m.
    Correction("7212ba8", "hovland3d SLIP_SURFACE=ellipsoidsurface/*", "*", 0.012, _CELLS),
    # Small differences of large sums, and values that are found from FS, move further than FS does.
    Correction("7212ba8", f"{_STUDIES}|mstab3d*", "VALUE*|*RELIABILITY|*.reliability|*LACKING|*.lacking", 0.01, _CELLS),
    Correction("7212ba8", f"{_STUDIES}|mstab3d*", "OUTPUT_FS.median", 0.01, f"{_CELLS} {_SLICES}"),
    Correction("7212ba8", f"{_STUDIES}|hovland3d*", "OUTPUT_COLUMNS.cohesion", 0.005, _CELLS),
    Correction("7212ba8", "perturbations3d PRISMS=cells", "MU|NU|CRITICAL_E", 0.05, _CELLS),
    Correction("7212ba8", "sideresistancechart METHOD=mstab", "RATIO", 0.005, _SLICES),
    # These are means over the slices, and so over other places. That of the local FS is ruled by the least driven.
    Correction("7212ba8", _WITH_SLICES, "OUTPUT_COLUMNS.*|OUTPUT_STATIONS.*", 0.04, _SLICES),
    Correction("7212ba8", _WITH_SLICES, "OUTPUT_COLUMNS.fs", 0.3, _SLICES),
    Correction("7212ba8", "stabilitymap*", "FS", 0.02, "The search missed lower bodies beside valleys."),
    Correction("7212ba8", "geotextile*", "FS_3D", 0.03, "In 3D, nine fixed bodies were tried, and no search."),
)


def _matches(name, patterns):
    return any(fnmatchcase(name, pattern) for pattern in patterns.split("|"))


def moved(release, call, promised, found, tolerance=TOLERANCE):
    """The promised numbers that are gone or have moved too far, each with its old and its new value."""

    def kept(name):
        corrected = [
            each.tolerance
            for each in CORRECTIONS
            if each.release == release.commit and _matches(call, each.calls) and _matches(name, each.numbers)
        ]
        allowed = max([tolerance, *corrected]) * max(abs(promised[name]), NOISE)
        return abs(found.get(name, math.nan) - promised[name]) <= max(allowed, NOISE)

    return {name: (value, found.get(name)) for name, value in promised.items() if not kept(name)}
