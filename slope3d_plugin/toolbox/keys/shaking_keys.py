"""The measures of an earthquake, for the regressions."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.studies.displacement.regressions import AUTO, REGRESSIONS, SHAKING_FIELDS, chosen_regression
from ..job import Job
from ..kinds.unused import Unused
from ..kinds.value_inputs import Parameter, choice
from .map_keys import number_of

MODEL = choice(
    "MODEL", "Regression", "Automatic takes the first in this list for which enough is given.", (AUTO, *REGRESSIONS)
)
_HELP = {
    "pga": "Horizontal, at the site.",
    "pgv": "With PGA, it gives the least scatter.",
    "arias": "Enough by itself, but with the most scatter.",
    "magnitude": "Goes with PGA.",
}


def _not_needed(name: str) -> Unused:
    """Every regression has a range of magnitudes to check, and leaves a block still if its ky is above the PGA."""

    def holds(job: Job) -> bool:
        given = [
            each.name
            for each in SHAKING_FIELDS
            if {job[each.name.upper()], job[f"{each.name.upper()}_RASTER"]} != {None}
        ]
        return job["RECORD"] is None and name not in (*chosen_regression(job["MODEL"], given).needs, "magnitude", "pga")

    return Unused(holds, "the result is by a regression that does not take it. See MODEL")


MEASURES = tuple(
    number_of(each, each.meaning, _HELP[each.name]).unless(_not_needed(each.name)) for each in SHAKING_FIELDS
)


def without_kh(parameters: Sequence[Parameter]) -> list[Parameter]:
    sought = Unused(lambda job: True, "the yield coefficient is the KH that is sought")
    return [each.unless(sought) if each.key == "KH" else each for each in parameters]
