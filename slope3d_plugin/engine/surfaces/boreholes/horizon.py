"""One surface through the boreholes, and what it follows between and beyond them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...errors import sure
from ...geometry.arrays import Array
from .kriging import Kriged, Kriging
from .logs import Evidence

AUTO, LANDFORM = "auto", "landform"
# In order of preference, with what each does beyond the holes.
TRENDS = {
    "ground": "keeps its depth below the ground",
    "landform": "keeps its depth below the smoothed ground",
    "above": "keeps its distance below the base above",
    "level": "runs level",
    "plane": "keeps the dip that the holes show",
}
Guides = Mapping[str, Array]  # the levels that some of the trends follow
_BETTER, _MEASURABLE = 0.7, 0.02  # a later trend must have this share of an earlier one's error, and gain so many m


@dataclass(frozen=True, eq=False)
class Horizon:
    """`errors` are by hole: the level predicted without it, less the one that it shows. `scores` are their RMS."""

    trend: str
    offset: Kriged
    errors: Array
    scores: dict[str, float]
    presence: Kriged | None = None

    def level(self, offset: Array, guides: Guides) -> Array:
        """Before it is cut off by the ground and by the bases above."""
        return offset + guides.get(self.trend, 0.0)


def fit_horizon(
    kriging: Kriging, evidence: Evidence, trend: str, guides: Guides, inherited: Array | None = None
) -> Horizon:
    """`inherited` are the errors of the horizon above, if there is one. With AUTO, the holes choose the trend."""
    trends = [each for each in TRENDS if each != "above" or inherited is not None] if trend == AUTO else [trend]
    fits, errors = {}, {}
    for each in trends:
        guide = guides.get(each, 0.0)
        fits[each] = kriging.within(evidence.low - guide, evidence.high - guide, tilted=each == "plane")
        errors[each] = fits[each].errors + (np.nan_to_num(sure(inherited)) if each == "above" else 0.0)
    count = max(np.count_nonzero(evidence.low == evidence.high), 1)
    scores = {each: math.inf if np.isnan(e).all() else math.sqrt(np.nansum(e**2) / count) for each, e in errors.items()}
    enough = max(min(scores.values()) / _BETTER, min(scores.values()) + _MEASURABLE)
    best = next(each for each in trends if scores[each] <= enough)
    return Horizon(best, fits[best], errors[best], scores)
