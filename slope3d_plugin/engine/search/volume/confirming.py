"""The last word on a trial: its body on fine columns, by the ordinary path, and the limits that it lies on."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...analysis.slide import Slide
from ...body.shape import Body
from ...errors import NoSolutionError
from ...geometry.arrays import Array
from ...geometry.fields import Surface
from ...geometry.polygons import contains, neighbourhood
from ...methods.result import Options, Result
from ...site.drawn_section import Swept
from ...surfaces.ellipsoid import Ellipsoid, ellipsoid_surface
from ...surfaces.slip_raster import SlipSurface
from .request import Search
from .result_checks import DEM_EDGE
from .shapes import FLATTEST, NARROWEST, STEEPEST_ENTRY, WIDEST

_TRIMS = 4
_VOLUME_INSET = 0.001
# How near to each limit a body counts as lying on it. The search's last steps are about this large.
_NEAR_VOLUME, _NEAR_ASPECT, _NEAR_LENGTH = 0.07, 0.05, 0.05
_NEAR_CRACK = 1.1
_NEAR_SHAPE = 1.5  # a factor, as a body on real ground is no exact cap
_NEAR_EDGE = 0.1  # cube roots of the volume


@dataclass(frozen=True, eq=False)
class Minimum:
    shape: Ellipsoid
    surface: SlipSurface
    slide: Slide
    result: Result
    limits: tuple[str, ...]


def confirm(search: Search, shape: Ellipsoid, anchor: Array, method: str, options: Options) -> Minimum:
    """Analyse the body that a trial cuts at `anchor`."""
    shape, surface = _trimmed(search, shape, anchor)
    slide = Slide(search.site, surface.bodies[0])
    result = slide.solve(method, options)
    if result.fs is None:
        raise NoSolutionError(result.reason)
    return Minimum(shape, surface, slide, result, _limits(search, shape, slide.body.whole))


def _trimmed(search: Search, shape: Ellipsoid, anchor: Array) -> tuple[Ellipsoid, SlipSurface]:
    """The surface on fine columns, with its radius trimmed if its volume there lies just outside the range."""
    low, high = search.volumes
    # The search may bring a body up against NoData. A ground that does not know its extent lets that pass.
    terrain = replace(search.terrain, ground=lambda x, y: search.terrain.ground(x, y))
    for _ in range(_TRIMS):
        surface = ellipsoid_surface(terrain, shape, search.floor, seeds=anchor[None])
        body = surface.bodies[0]
        if low <= body.volume <= high:
            return shape, surface
        wanted = np.clip(body.volume, low * (1 + _VOLUME_INSET), high * (1 - _VOLUME_INSET))
        radius = shape.radius + (wanted - body.volume) / body.bases.true_area.sum()
        shape = replace(shape, radius=radius, end_length=radius * (shape.end_length / shape.radius))
    raise NoSolutionError("Its volume on fine columns lies outside the range.")


def range_limits(search: Search, body: Body) -> tuple[str, ...]:
    """The limits of size and place on which a body lies. Beyond each, a lower FS is likely."""
    (low, high), (x, y) = search.volumes, _just_outside(body)
    is_just_cracked = body.depth.max() < _NEAR_CRACK * (search.site.crack_depth or 0)
    limits = {
        "MIN_VOLUME": body.volume < (1 + _NEAR_VOLUME) * low,
        "MAX_VOLUME": body.volume > (1 - _NEAR_VOLUME) * high,
        "CRACK_DEPTH, as shallower bodies are not tried": is_just_cracked,
        DEM_EDGE: _reaches_edge(search.terrain.ground, x, y),
        "the edge of AREA": search.area is not None and not contains(search.area, x, y).all(),
    }
    return tuple(name for name, reached in limits.items() if reached)


def _limits(search: Search, shape: Ellipsoid, body: Body) -> tuple[str, ...]:
    """With the limits of an ellipsoid's shape."""
    bulge = body.depth.max() / np.sqrt(body.bases.area.sum() / np.pi)
    longest = np.ptp(_just_outside(body), axis=1).max() > (1 - _NEAR_LENGTH) * search.soil_depth.longest(search.volumes)
    aspect_free = (1 + _NEAR_ASPECT) * NARROWEST < shape.end_length / shape.radius < (1 - _NEAR_ASPECT) * WIDEST
    limits = {
        "the flattest shape that is tried": bulge < _NEAR_SHAPE * FLATTEST or longest,
        "the steepest head that is tried": shape.z - body.top.max() < _NEAR_SHAPE * STEEPEST_ENTRY * shape.radius,
        "the widest or narrowest ellipsoid that is tried": not aspect_free,
    }
    return (*range_limits(search, body), *(name for name, reached in limits.items() if reached))


def _reaches_edge(ground: Surface, x: Array, y: Array) -> bool:
    """A section that is swept straight is the same all along, so a body at one end would do as well in the middle."""
    if isinstance(ground, Swept) and len(ground.sweep.alignment.forward) == 1:
        (forward,), line = ground.sweep.alignment.forward, ground.sweep.alignment.line
        east, north = forward * (forward @ (line.mean(axis=0) - [x.mean(), y.mean()]))
        x, y = x + east, y + north
    return bool(np.isnan(ground(x, y)).any())


def _just_outside(body: Body) -> Array:
    """Rows of x and y of points a little beyond the body, all round it."""
    around = np.array(body.grid.centre(*np.nonzero(neighbourhood(body.slip.mask) & ~body.slip.mask)))
    outward = around - around.mean(axis=1, keepdims=True)
    return around + _NEAR_EDGE * body.volume ** (1 / 3) * outward / np.hypot(*outward)
