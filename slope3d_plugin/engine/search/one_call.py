"""The whole way from a site to its critical surface, for scripts."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import InputError, NoSolutionError
from ..geometry.arrays import Array
from ..geometry.fields import Raster
from ..geometry.polygons import polygon
from ..geometry.terrain import Terrain
from ..methods import method_named, screening_method
from ..methods.result import Options, Result
from ..parallel.workers import threads
from ..site.checks.scripts import script_warnings
from ..site.description import Site
from ..site.impenetrable import floor_with_bedrock
from .free_section.critical_line import critical_line
from .free_volume.critical_body import critical_body
from .free_volume.volumes import chosen_volumes
from .section.searched_sections import SearchedSection
from .section.transect import Transect
from .volume.request import Search

_MODES = 5  # as in the toolbox, so that both give the same result


class Critical(NamedTuple):
    slip: Raster
    result: Result


def search(
    site: Site,
    method: str = "spencer",
    *,
    section: Array | None = None,
    volumes: tuple[float, float] | None = None,
    area: Array | None = None,
    load_width: float | None = None,
) -> Critical:
    """The slip surface of lowest FS, whatever its shape, and its result.

    With a `section`, two rows of x and y, it is found in 2D, with point loads spread over `load_width`. Otherwise it
    is found in 3D, between two `volumes` that are chosen from the relief if None, and within an `area` of such rows.
    """
    method_named(method)
    if section is not None and (volumes is not None or area is not None):
        raise InputError("volumes and area are for a search in 3D. Leave them out, or leave section out.")
    if load_width is not None and (section is None or not load_width > 0):
        raise InputError("load_width must be above 0, and is for a search on a section. Correct it, or leave it out.")
    try:
        slip, result = (
            _in_3d(site, method, volumes, area) if section is None else _in_2d(site, method, section, load_width)
        )
    except NoSolutionError as error:
        raise InputError(str(error)) from error
    return Critical(slip, replace(result, warnings=(*script_warnings(site), *result.warnings)))


def _in_2d(site: Site, method: str, section: Array, load_width: float | None) -> Critical:
    ends = np.asarray(section, float)
    if ends.shape != (2, 2):
        raise InputError("section needs two rows of x and y: its ends.")
    first, last = ends[::-1] if np.diff(site.ground(*ends.T))[0] > 0 else ends
    found = critical_line(Transect(site, first, last, site.floor, load_width), method, Options(), 0.0, 1.0, _MODES)
    return Critical(
        found.modes[0].line.strip(), replace(found.result, warnings=tuple(SearchedSection("", found).warnings()))
    )


def _in_3d(site: Site, method: str, volumes: tuple[float, float] | None, area: Array | None) -> Critical:
    if (grid := getattr(site.ground, "grid", None)) is None:
        raise InputError("A search in 3D needs a site whose ground is a Raster, or comes from a site file.")
    terrain, rings = Terrain(site.ground, grid), None if area is None else polygon(np.asarray(area, float))
    volumes = volumes or chosen_volumes(terrain, rings, None, (None, None), grid.cell)
    request = Search(
        site, terrain, volumes, screening_method(method), floor=floor_with_bedrock(site, site.floor), area=rings
    )
    with threads() as workers:
        found = critical_body(request, method, Options(), workers, _MODES, None)
    best = found.modes[0]
    details = {**best.result.details, "volume": best.slide.body.volume}
    return Critical(
        best.surface.raster, replace(best.result, details=details, warnings=(*request.warnings(), *found.warnings()))
    )
