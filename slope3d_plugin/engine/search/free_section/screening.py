"""The cost of many chains at once, each cut off by its own guide."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...body.trial_columns import TrialColumns
from ...body.trial_supports import CellBases, TrialForces
from ...geometry.arrays import TINY, Array, differences
from ...methods import METHODS
from ...methods.running import solve_stages
from ...site.impenetrable import floor_with_bedrock
from ...site.strength.bedding import Normal
from ..free_form.guides import Floor, Guide, Mesh
from ..free_form.parts import Level, Parts
from ..free_form.racing import cost_of
from ..section.screening import SHALLOWEST, SHORTEST_CHORD, section_batch
from ..section.transect import Transect
from ..section.trial_lines import TrialLines
from .chains import joints

# The steepest fall at the head, the steepest rise at the exit, and the sharpest kink.
STEEPEST_HEAD, STEEPEST_EXIT, SHARPEST_KINK = np.radians([85.0, 47.0, 80.0])
_OVERHANGING = math.radians(89.0)
_RAMP = 1.0  # the rise with which a floor climbs a step
_FIRM = 0.05
_NO_FLOOR = -1e5
_FULL_CRACK = 0.999
_IN_THE_AIR = 0.004  # links beyond the body are wasted, and this slight cost draws them in
_FEWEST_SLICES = 10  # of a trial whose floor leaves most of it in the air


class ChainScreen:
    """The rules by which a search judges chains on one transect. `method` has a batched form."""

    def __init__(self, transect: Transect, method: str, guides: Sequence[Guide], least_depth: float) -> None:
        self.transect, self.method, self.guides = transect, method, list(guides)
        self.least_depth = max(least_depth, SHALLOWEST * transect.step)
        given, size = floor_with_bedrock(transect.site, transect.floor), transect.station.size
        mesh = Mesh((size,), transect.step, np.ones(size, dtype=bool), _RAMP)
        levels = None if given is None else given(*transect.place(transect.station))
        soil = replace(transect.soil, bottoms=tuple(transect.contacts))
        floors = [guide.floor(soil, levels, mesh) for guide in guides]
        self._has_floor = np.array([each is not None for each in floors])
        none = Floor(np.full(size, _NO_FLOOR), np.zeros(size, dtype=bool))
        self.floors = Floor(*map(np.array, zip(*(each or none for each in floors))))

    def cost(self, genes: Array, guide: Array, slices: int) -> Array:
        """`guide` numbers each trial's, and each link is cut into so many `slices`."""
        transect, chains = self.transect, joints(self.transect, genes)
        possible = (np.abs(np.angle(np.diff(chains))) < _OVERHANGING).all(axis=1)
        possible &= (chains[:, -1] - chains[:, 0]).real > SHORTEST_CHORD * transect.step
        beyond_ends = np.maximum(-genes[:, 0], 0) + np.maximum(genes[:, 1] - transect.path[-1], 0)
        cost = np.full(len(genes), np.inf)
        if possible.any():
            edges = chains[possible, :-1, None] + differences(chains[possible])[..., None] * (
                np.arange(slices) / slices
            )
            edges = np.hstack([edges.reshape(len(edges), -1), chains[possible, -1:]])
            cost[possible] = self._cost(edges.real.copy(), edges.imag.copy(), guide[possible, None])
        return cost * (1 + beyond_ends / transect.length)

    def _cost(self, edges: Array, edge_z: Array, guide: Array) -> Array:
        transect, width, middles = self.transect, differences(edges), _middles(edges)
        at_edges, at_middles = transect.located(edges), transect.located(middles)
        edge_ground, edge_floor = at_edges.on(transect.ground), at_edges.on(self.floors.z, guide)
        shape = Level(_middles(edge_z), (differences(edge_z),))
        ground = Level(transect.mean_ground(edges, at_middles), (differences(edge_ground),))
        floor = (
            Level(at_middles.on(self.floors.z, guide), (differences(edge_floor),))
            if self._has_floor[guide].any()
            else None
        )
        contacts = [Level(at_middles.on(each), (differences(at_edges.on(each)),)) for each in transect.contacts]
        base = np.maximum(edge_z, edge_floor)
        depth = edge_ground - base
        in_body = _deepest_piece(depth)
        parts = Parts(shape, ground, floor, np.where(in_body, 0.0, -_NO_FLOOR))

        station, tops = parts.of_cells(middles), parts.of_cells(ground.z)
        bottoms = tuple(np.minimum(parts.of_cells(each.z), tops) for each in contacts)
        soil = replace(transect.soil.take(transect.index(station)), ground=tops, bottoms=bottoms)
        tan_alpha = parts.of_both(shape.rises[0], floor and floor.rises[0]) / -parts.of_cells(width)
        normal = Normal(*np.multiply.outer(-transect.direction, tan_alpha)) if transect.site.has_bedding else None
        is_weak = None if soil.weak is None else self.floors.is_weak[guide, transect.index(middles)]
        columns = parts.columns(soil, contacts, is_weak, width, np.sqrt(1 + tan_alpha**2), normal)

        forces = self._forces(edges, base, parts, columns, tan_alpha) if transect.site.supports else None
        batches = [
            section_batch(transect, each, tan_alpha, edges, base[:, :1], None, forces, parts.of_cells)
            for each in columns.in_stages()
        ]
        is_resolved = np.count_nonzero(parts.share, axis=1) >= _FEWEST_SLICES
        overstep = self._overstep(edges, base, depth, in_body)
        cost = cost_of(solve_stages(batches, self.method), overstep, transect.site.kh, _FIRM)
        return np.where(is_resolved, cost, np.inf)

    def _forces(
        self, edges: Array, base: Array, parts: Parts, columns: TrialColumns, fall: Array
    ) -> list[TrialForces | None]:
        lines = TrialLines(self.transect, edges, base, CellBases.of(columns, fall, parts.in_cells))
        found = lines.forces(independent=METHODS[self.method].independent)
        return [each and each.mapped(lambda values: parts.shared(values, columns.area)) for each in found]

    def _overstep(self, edges: Array, base: Array, depth: Array, buried: Array) -> Array:
        """The sum of the shares by which each trial lies beyond the limits of a shape that could slide."""
        fall = np.arctan(-differences(base) / differences(edges))
        kink = np.abs(fall[:, 2:] - fall[:, :-2]) * (buried[:, 2:] & buried[:, :-2])
        beyond = [
            (fall * buried).max(axis=1) - STEEPEST_HEAD,
            -(fall * buried).min(axis=1) - STEEPEST_EXIT,
            kink.max(axis=1) - SHARPEST_KINK,
            _IN_THE_AIR * (1 - buried.mean(axis=1)),
            self.least_depth / np.maximum(depth.max(axis=1), TINY) - 1,
        ]
        if crack_depth := self.transect.site.crack_depth:
            beyond.append(_FULL_CRACK - depth[:, 0] / (crack_depth + TINY))
        return np.maximum(beyond, 0).sum(axis=0)


def _deepest_piece(depth: Array) -> Array:
    """From the depths at their edges, the slices of each trial's body. It may leave the ground and enter it again."""
    piece = np.cumsum(depth <= 0, axis=1)
    own = (piece == np.take_along_axis(piece, depth.argmax(axis=1)[:, None], axis=1)) & (depth > 0)
    return own[:, 1:] | own[:, :-1]


def _middles(at_edges: Array) -> Array:
    return 0.5 * (at_edges[:, 1:] + at_edges[:, :-1])
