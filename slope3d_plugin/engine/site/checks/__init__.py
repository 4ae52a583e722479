"""The one set of checks on a site. Every analysis, study, search and map surveys its own ground and asks here.

A message says what, where, how much, and the remedy. A correct ordinary site must raise none.
"""

from __future__ import annotations

from .endings import ending_warnings, gap_warnings
from .extrapolation import extrapolation_warnings
from .levels import level_warnings
from .survey import Survey
from .values import value_warnings


def site_warnings(survey: Survey) -> list[str]:
    if not survey.area.size:
        return gap_warnings(survey)
    checks = (value_warnings, level_warnings, ending_warnings, extrapolation_warnings, gap_warnings)
    return [warning for check in checks for warning in check(survey)]
