"""The lowest FS of a slope with some layers: on its section, and in 3D within a width."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from ...analysis.slide import Slide
from ...body.shape import Body
from ...errors import InputError, NoSolutionError
from ...geometry.grid import Grid
from ...geometry.polygons import extent
from ...geometry.terrain import Terrain
from ...methods import screening_method
from ...methods.result import Options, Result
from ...progress import stage
from ...search.free_volume.critical_body import lowest_body_like
from ...search.section.circle import Circle
from ...search.section.critical_circle import CircleSearch, critical_circle
from ...search.volume.request import EFFORTS, Search
from ...site.impenetrable import floor_with_bedrock
from ..critical_slope import CriticalSlope
from ..end_effects import finite_body
from ..summaries import cautious_fs
from .layers import Layers

_BODY_COLUMNS = 30_000
_CELLS_ALONG = 200  # of the section, for the grid of the 3D search
_SMALLEST, _LARGEST = 0.03, 4.0  # volumes, over that of the circle's own body


class Judged(NamedTuple):
    """`search` is that for the circle which is critical with the layers, and `slide` the lowest body in 3D."""

    search: CircleSearch
    result: Result
    slide: Slide | None = None
    warnings: tuple[str, ...] = ()


class Judges:
    """Both designs ask for the same searches again and again, so each is kept. `ends` are lc and ls (m)."""

    def __init__(self, slope: CriticalSlope, options: Options, ends: tuple[float, float]) -> None:
        self._slope, self._options, self._ends, self._method = slope, options, ends, slope.search.result.method
        self._searches: dict[bytes, CircleSearch] = {b"": slope.search}
        self._of_circles: dict[Circle, Body] = {}
        self._found: list[Body] = []

    def in_2d(self, layers: Layers) -> Judged:
        key = layers.back.tobytes()
        if key not in self._searches:
            self._searches[key] = critical_circle(layers.transect, self._method, self._options, self._slope.least_depth)
        return Judged(self._searches[key], self._searches[key].result)

    def on_known_bodies(self, layers: Layers) -> Judged:
        """On that of the critical circle, and on all that a search has found with other layers."""
        search = self.in_2d(layers).search
        own = self._judged(search, layers, self._body_of(search.circle), search.circle.azimuth)
        others = (self._judged(search, layers, each, None) for each in self._found)
        solved = (each for each in others if each.result.fs is not None)
        return min([own, *solved], key=lambda each: cautious_fs(each.result))

    def in_3d(self, layers: Layers) -> Judged:
        """The same, after a search for the lowest body of any shape within the width."""
        circle = self.in_2d(layers).search.circle
        own = Slide(layers.site, self._body_of(circle))
        options = replace(self._options, sides=None)
        try:
            with stage(1.0, 1.0):
                found = lowest_body_like(self._search_for(layers, own.body), self._method, options, own, _BODY_COLUMNS)
        except (InputError, NoSolutionError) as error:
            failed = f"The search for a body of any shape found none, so a lower FS may have been missed. {error}"
            return self.on_known_bodies(layers)._replace(warnings=(failed,))
        self._found.append(found.slide.body)
        return self.on_known_bodies(layers)

    def _body_of(self, circle: Circle) -> Body:
        if circle not in self._of_circles:
            self._of_circles[circle] = finite_body(self._slope.terrain, circle, *self._ends, _BODY_COLUMNS).slide.body
        return self._of_circles[circle]

    def _judged(self, search: CircleSearch, layers: Layers, body: Body, azimuth: float | None) -> Judged:
        slide, sides = Slide(layers.site, body), None if azimuth is None else self._options.sides
        return Judged(search, slide.solve(self._method, replace(self._options, azimuth=azimuth, sides=sides)), slide)

    def _search_for(self, layers: Layers, like: Body) -> Search:
        transect = layers.bare
        area = layers.across(0.0, transect.length, sum(self._ends))
        grid = Grid.covering(extent(area), min(transect.length / _CELLS_ALONG, self._slope.terrain.grid.cell))
        volumes = _SMALLEST * like.volume, _LARGEST * like.volume
        return Search(
            *(layers.site, Terrain(layers.site.ground, grid), volumes, screening_method(self._method)),
            effort=EFFORTS["quick"],
            floor=floor_with_bedrock(layers.site, transect.floor),
            area=area,
            least_depth=self._slope.least_depth,
        )
