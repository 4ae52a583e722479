"""What an engineer should know before trusting a search in 3D."""

from __future__ import annotations

from collections.abc import Sequence

from ...analysis.slide import Slide
from ...methods.result import Result

DEM_EDGE = "the edge of the DEM"


def minimum_warnings(slide: Slide, result: Result, limits: Sequence[str]) -> list[str]:
    warnings = []
    if limits:
        warnings.append(
            f"The critical surface lies on a limit of the search: {', '.join(limits)}. A lower FS may lie beyond it."
            + " Give a DEM that reaches further." * (DEM_EDGE in limits)
        )
    return [*warnings, *slide.warnings(), *result.warnings]
