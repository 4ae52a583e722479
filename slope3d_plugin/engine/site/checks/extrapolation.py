"""Ground whose strata no borehole shows."""

from __future__ import annotations

from collections.abc import Iterator

from ...geometry.polygons import contains
from .survey import Survey

_NOTABLE = 0.05


def extrapolation_warnings(survey: Survey) -> Iterator[str]:
    if survey.site.explored is not None:
        beyond = ~contains(survey.site.explored, survey.points.x, survey.points.y)
        if survey.share(beyond) > _NOTABLE:
            yield (
                f"The ground model is extrapolated under {survey.extent(beyond)}: that lies beyond the boreholes. "
                "Check that its strata and water are plausible there, or add a borehole."
            )
