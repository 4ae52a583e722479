"""What an engineer should know before trusting a search in 3D."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

from ...analysis.slide import Slide
from ...errors import InputError
from ...methods.result import Result
from .painting import StabilityMap

_NOTABLE_UNREACHED_SHARE = 0.05


def minimum_warnings(slide: Slide, result: Result, limits: Sequence[str]) -> list[str]:
    warnings = []
    if limits:
        warnings.append(
            f"The critical surface lies on a limit of the search: {', '.join(limits)}. A lower FS may lie beyond it."
        )
    return [*warnings, *slide.warnings(), *result.warnings]


def check_map(found: StabilityMap, warn: Callable[[str], None]) -> None:
    """Refuse a finished map that is empty, and warn of one with large gaps."""
    if not found.bodies:
        raise InputError(
            "No body between MIN_VOLUME and MAX_VOLUME fits on the DEM and is driven by its weight. Change the "
            "volumes, or use a larger DEM."
        )
    if found.unreached > _NOTABLE_UNREACHED_SHARE * found.mapped:
        warn(
            f"No trial body reaches {found.unreached / found.mapped:.0%} of the cells, which are NoData: the "
            "ground there is level, data is missing, or no body fits."
        )
