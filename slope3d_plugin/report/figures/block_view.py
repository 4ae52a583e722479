"""A body in its ground, as a block seen from downslope. The near half of the body is taken out, to show its base."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ...engine.analysis.slide import Slide
from ...engine.errors import require
from ...engine.geometry.arrays import Array
from ...engine.geometry.azimuths import along_across
from ...engine.geometry.fields import Points
from ...engine.site.sampling import sample_soil
from ...palette import SLIP_COLOUR, WATER_COLOUR
from .charts import literal, new_figure, side_legend
from .section_view import soil_colour

_ALONG, _ACROSS = 101, 81  # points of the surface; odd, so that a line of them lies on the cut
_TURN, _TILT = math.radians(52), math.radians(27)  # of the view: from the slide's direction, and above the horizon
_MARGIN, _BELOW = 0.22, 0.15  # of the body's size
_LIGHT = np.array([0.25, 0.45, 0.86])
_GROUND, _TOP, _SCAR, _FACE = "#d5dbc3", "#f4c48e", "#d9655b", "#e8a25a"


class _Block(NamedTuple):
    """`along` the slide and `across` it to the right, from the body's middle."""

    along: Array
    across: Array
    middle: Array
    azimuth: float

    def plan(self, along: Array, across: Array) -> tuple[Array, Array]:
        x, y = along_across(along, across, self.azimuth)
        return self.middle[0] + x, self.middle[1] + y


def block_figure(slide: Slide, azimuth: float) -> Any:
    block, body = _block(slide, azimuth), slide.body
    along, across = np.meshgrid(block.along, block.across)
    x, y = block.plan(along.ravel(), across.ravel())
    ground, depth = slide.site.ground(x, y).reshape(along.shape), body.depth_at(x, y).reshape(along.shape)
    figure, axes = new_figure(4.0)
    cut = _ACROSS // 2
    _draw_surface(axes, np.array([along, across, ground])[:, : cut + 1], depth[: cut + 1] > 0, _TOP)
    face = np.column_stack(
        [
            _seen(along[cut], 0 * along[cut], ground[cut]),
            _seen(along[cut], 0 * along[cut], ground[cut] - depth[cut])[:, ::-1],
        ]
    )
    axes.fill(*face[:, np.isfinite(face[1])], fc=_FACE, ec="none", label="The body, cut open")
    axes.plot(
        *_seen(along[cut], 0 * along[cut], np.where(depth[cut] > 0, ground[cut] - depth[cut], np.nan)),
        color=SLIP_COLOUR,
        zorder=1,
        lw=1.2,
    )
    _draw_surface(axes, np.array([along, across, ground - depth])[:, cut:], depth[cut:] > 0, _SCAR)
    axes.fill([], [], fc=_SCAR, label="Its slip surface")
    size = float(np.ptp(block.along))
    _draw_walls(
        axes,
        slide,
        block,
        np.nanmin(ground - depth) - _BELOW * min(size, np.nanmax(ground) - np.nanmin(ground - depth) + 0.1 * size),
    )
    axes.set_aspect("equal")
    axes.autoscale_view()
    axes.axis("off")
    side_legend(axes)
    return figure


def _block(slide: Slide, azimuth: float) -> _Block:
    """As far around the body as the ground is known."""
    points = slide.body.points
    middle = np.array([points.x.mean(), points.y.mean()])
    along, across = along_across(points.x - middle[0], points.y - middle[1], azimuth)
    half = np.abs(across).max()
    for margin in np.array([1, 0.5, 0.2, 0.05, 0]) * _MARGIN * max(np.ptp(along), half, slide.body.grid.cell):
        lines = (
            np.linspace(along.min() - margin, along.max() + margin, _ALONG),
            np.linspace(-1, 1, _ACROSS) * (half + margin),
        )
        block = _Block(*lines, middle, azimuth)
        if np.isfinite(slide.site.ground(*block.plan(lines[0][[0, 0, -1, -1]], lines[1][[0, -1, 0, -1]]))).all():
            break
    return block


def _seen(along: Array, across: Array, z: Array) -> Array:
    """Rows of x and y in the picture."""
    nearness = along * math.cos(_TURN) + across * math.sin(_TURN)
    return np.array(
        [along * math.sin(_TURN) - across * math.cos(_TURN), z * math.cos(_TILT) - nearness * math.sin(_TILT)]
    )


def _draw_surface(axes: Any, points: Array, on_body: Array, colour: str) -> None:
    """`points` are 3 by rows by columns, whose order is from the far side to the near."""
    corners = [np.s_[..., :-1, :-1], np.s_[..., :-1, 1:], np.s_[..., 1:, 1:], np.s_[..., 1:, :-1]]
    quads = np.array([points[each].reshape(3, -1) for each in corners])
    normal = np.cross(quads[2] - quads[0], quads[3] - quads[1], axis=0)
    light = 0.45 + 0.6 * np.clip(_LIGHT @ normal / np.maximum(np.linalg.norm(normal, axis=0), 1e-30), 0, 1)
    to_rgb, share = (
        require("matplotlib.colors").to_rgb,
        np.mean([on_body[each].ravel() for each in corners], axis=0)[:, None],
    )
    colours = np.clip((share * to_rgb(colour) + (1 - share) * to_rgb(_GROUND)) * light[:, None], 0, 1)
    known = np.isfinite(light)
    shapes = _seen(*quads.transpose(1, 2, 0)).transpose(1, 2, 0)[known]
    collection = require("matplotlib.collections").PolyCollection
    axes.add_collection(collection(shapes, facecolors=colours[known], edgecolors=colours[known], linewidths=0.3))


def _draw_walls(axes: Any, slide: Slide, block: _Block, bottom: float) -> None:
    """The block's near side and its downslope end, with their strata and water."""
    along = np.concatenate([block.along, np.full(_ACROSS, block.along[-1])])
    across = np.concatenate([np.full(_ALONG, block.across[-1]), block.across[::-1]])
    soil, shown = sample_soil(slide.site, Points(*block.plan(along, across)), strict=False), set()

    def level(z: Array | float) -> Array:
        return _seen(along, across, np.maximum(np.minimum(z, soil.ground), bottom))

    x, foot = level(bottom)
    for upper, lower, stratum in zip((soil.ground, *soil.bottoms), (*soil.bottoms, np.asarray(bottom)), soil.strata):
        for material in np.unique(stratum.material).tolist():
            is_there = np.broadcast_to(stratum.material == material, x.shape)
            if np.any(is_there & (level(upper)[1] > level(lower)[1] + 1e-4)):
                label = None if material in shown else literal(slide.site.materials[material].name)
                axes.fill_between(
                    x, level(lower)[1], level(upper)[1], is_there, color=soil_colour(material), lw=0, label=label
                )
                shown.add(material)
    if soil.water is not None:
        axes.plot(
            *_seen(along, across, np.where(soil.water > bottom, soil.water, np.nan)),
            color=WATER_COLOUR,
            lw=1,
            ls="--",
            label="Water table",
        )
    top = level(soil.ground)[1]
    for line in ((x, top), (x, foot), *(([x[n]] * 2, [foot[n], top[n]]) for n in (0, _ALONG, -1))):
        axes.plot(*line, color="0.3", lw=0.6)
