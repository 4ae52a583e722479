"""A short search for any shape, which tells whether the critical ellipsoid is far from the true minimum."""

from __future__ import annotations

from dataclasses import replace

from ...analysis.slide import Slide
from ...methods.result import Options, Result
from ..free_form.guides import guides_in
from ..free_form.racing import History
from ..free_form.weak_layers import IN_3D, lower_shape_warning, weak_layer_warnings
from ..volume.request import Search
from .confirming import confirmed
from .heats import HEATS, raced
from .seeds import seeded_on

_HEATS = (replace(HEATS[0], runners=2, within=1.2, every_guide=False, generations=30),)
_COLUMNS = 20_000


def other_shape_warnings(search: Search, slide: Slide, result: Result) -> list[str]:
    """It looks only where the ellipsoid lies. Nothing is tried where the search has warned already."""
    if weak_layer_warnings(search.survey.soil, IN_3D):
        return []
    history = History()
    field = seeded_on(search, "spencer", guides_in(search.survey.soil), slide, history)
    found = confirmed(search, raced(search, "spencer", field, _HEATS, history), "spencer", Options(), columns=_COLUMNS)
    if found is None:
        return []
    own = slide.analysis("spencer", Options()).thinned(_COLUMNS).run().fs or result.fs
    return lower_shape_warning(found[0][0].fs, own, IN_3D) if own else []
