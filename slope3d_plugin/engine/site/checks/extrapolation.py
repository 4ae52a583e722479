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
    deepest = survey.site.explored_depth
    if deepest is not None and survey.base is not None:
        depth = survey.soil.ground - survey.base
        if survey.share(depth > deepest) > _NOTABLE:
            yield (
                f"The slip surface goes {depth.max():.1f} m down, and the deepest borehole only {deepest:g} m. The "
                "strata and the water below that are not known."
            )
