"""The one set of checks on a site. Every analysis, study, search and map surveys its own ground and asks here.

A message says what, where, how much, and the remedy. A correct ordinary site must raise none.
"""

from __future__ import annotations

from .drawdown import drawdown_warnings
from .endings import ending_warnings, gap_warnings
from .extrapolation import extrapolation_warnings
from .heads import head_warnings
from .levels import level_warnings
from .strengths import strength_warnings
from .survey import Survey
from .values import value_warnings

_CHECKS = (
    value_warnings,
    strength_warnings,
    level_warnings,
    head_warnings,
    drawdown_warnings,
    ending_warnings,
    extrapolation_warnings,
    gap_warnings,
)


def site_warnings(survey: Survey) -> list[str]:
    if not survey.area.size:
        return gap_warnings(survey)
    return [warning for check in _CHECKS for warning in check(survey)]
