"""The whole way from a site and a slip raster to a Result, for scripts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..body.detection import find_bodies
from ..body.side_forces import K_LABELS, SideModel
from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.fields import Raster
from ..geometry.polygons import polygon
from ..methods.result import Options, Result
from ..site.checks.scripts import script_warnings
from ..site.description import Site
from .carried_slip import carried_through_fill


def analyse(
    site: Site,
    slip: Raster,
    method: str = "hovland",
    *,
    outline: Array | None = None,
    azimuth: float | None = None,
    side_k: str | float | None = None,
) -> Result:
    """The FS of the body above a slip surface; the lowest, if there are several bodies.

    `slip` holds elevations, and its cells become the columns. `outline` is rows of x and y around the body.
    `azimuth` (degrees) is computed if None. `side_k` ("ktau", "k0", "ka" or a number) adds side resistance.
    """
    if isinstance(side_k, str) and side_k not in K_LABELS:
        raise InputError(f"side_k is '{side_k}'. Give one of {', '.join(K_LABELS)}, or a number.")
    options = Options(azimuth, None if side_k is None else SideModel(side_k))
    results = []
    for body in find_bodies(site.ground, slip, None if outline is None else polygon(outline)):
        slide = carried_through_fill(site, body, azimuth)
        result = slide.solve(method, options)
        details = {**result.details, "volume": slide.body.volume}
        results.append(replace(result, details=details, warnings=(*slide.warnings(), *result.warnings)))
    lowest = min(results, key=lambda result: np.inf if result.fs is None else result.fs)
    unsolved = (
        f"Another body has no FS, and may be less stable. {each.reason}"
        for each in results
        if each.fs is None and each.driven and each is not lowest
    )
    return replace(lowest, warnings=(*script_warnings(site), *lowest.warnings, *unsolved))
