"""A short search for any shape, which tells whether the critical circle is far from the true minimum."""

from __future__ import annotations

from dataclasses import replace

from ...errors import sure
from ...methods.result import Options
from ...progress import stage
from ..free_form.racing import History
from ..free_form.weak_layers import IN_2D, lower_shape_warning, weak_layer_warnings
from ..section.critical_circle import CircleSearch, depth_under_loads
from ..section.descent import is_layered
from .finalists import finalists_on
from .heats import HEATS

_HEATS = (replace(HEATS[0], runners=4, within=1.3, generations=20),)
_TRIED = 2


def other_shape_warnings(circle: CircleSearch, least_depth: float) -> list[str]:
    """Nothing is tried where the search has warned already, or in one dry soil, where no shape gains so much."""
    transect, site = circle.circle.transect, circle.circle.transect.site
    is_plain = not (is_layered(site) or site.has_heads or site.kh or transect.floor is not None)
    if is_plain or weak_layer_warnings(transect.soil, IN_2D):
        return []
    with stage(1.0, 1.0):
        least_depth = depth_under_loads(transect, least_depth)[0]
        finalists = finalists_on(transect, "spencer", least_depth, circle, _HEATS, History())
        found = [sure(result.fs) for _, result in finalists.solved(_TRIED, "spencer", Options())]
    own = circle.circle.analysis("spencer", Options()).run().fs or circle.result.fs
    return lower_shape_warning(min(found), own, IN_2D) if found and own else []
