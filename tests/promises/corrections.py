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
    """`calls` and `numbers` are patterns with `*`, for the names that a failing test prints."""

    release: str
    calls: str
    numbers: str
    tolerance: float
    reason: str


# Such as Correction("7212ba8", "hovland3d KV=*", "FS", 0.02, "KV acted on the ponded water too.")
CORRECTIONS = ()


def moved(release, call, promised, found, tolerance=TOLERANCE):
    """The promised numbers that are gone or have moved too far, each with its old and its new value."""

    def kept(name):
        corrected = [
            each.tolerance
            for each in CORRECTIONS
            if each.release == release.commit and fnmatchcase(call, each.calls) and fnmatchcase(name, each.numbers)
        ]
        allowed = max([tolerance, *corrected]) * max(abs(promised[name]), NOISE)
        return abs(found.get(name, math.nan) - promised[name]) <= max(allowed, NOISE)

    return {name: (value, found.get(name)) for name, value in promised.items() if not kept(name)}
