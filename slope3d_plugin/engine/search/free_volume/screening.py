"""The cost of many bowls at once, on one guide."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...body.trial_columns import TrialColumns
from ...body.trial_supports import CellBases, TrialForces
from ...errors import sure
from ...geometry.arrays import TINY, Array, row_dot
from ...methods import METHODS
from ...methods.batch import Batch, Pulled, Push, Solved
from ...methods.running import solve_stages
from ...site.strength.bedding import Normal
from ..free_form.guides import Guide
from ..free_form.parts import Parts
from ..free_form.racing import cost_of
from ..volume.heading import GroundForces, balanced_batch, first_angle
from ..volume.trials import F32
from .arena import Arena
from .bowls import sizes
from .cells import Cells
from .trial_bowls import TrialBowls

STEEPEST_FACE = math.radians(72)
LONGEST, WIDEST = 6.0, 12.0  # a box's length over its width, and its width over its length
_ASKEW = math.radians(35)  # between a body's direction and its box
_FIRM = 0.2  # more than on a section, as a lattice gives the moment less well
_FEWEST_CELLS = 0.15  # the share of its lattice that a body must fill
_AT_ALL = 4.0  # a cell trespasses in full if the body covers this fraction of it, inverted
_LOAD_CELLS = 2  # to either side, over which a pressure is averaged


class BowlScreen(NamedTuple):
    """A volume beyond the range raises the cost by `strictness` times the square of its excess, as a logarithm.

    That is smooth, so a run can move along the limit. The excess that it leaves is trimmed off at the end.
    """

    arena: Arena
    guide: Guide
    method: str
    strictness: float

    def cost(self, genes: Array, lines: tuple[Array, Array]) -> Array:
        length, width = sizes(genes)
        possible = np.minimum(length, width) > 2 * self.arena.grid.cell
        cost, volume = np.full(len(genes), np.inf), np.zeros(len(genes))
        if possible.any():
            cells = Cells(self.arena, self.guide, genes[possible], lines)
            volume[possible] = row_dot(cells.depth, cells.area)
            aspect = length[possible] / width[possible]
            overstep = np.maximum(np.log(np.maximum(aspect / LONGEST, 1 / (aspect * WIDEST))), 0)
            cost[possible] = self._cost(cells, overstep)
        excess = np.log((volume + TINY) / np.clip(volume, *self.arena.search.volumes))
        return cost * (1 + self.strictness * excess**2)

    def _cost(self, cells: Cells, overstep: Array) -> Array:
        patch, floor, search = self.arena.patch, cells.floor, self.arena.search
        parts = Parts(cells.shape, cells.ground, floor, cells.cut)
        along, across = (
            parts.of_both(cells.shape.rises[axis], floor and floor.rises[axis]) / parts.of_cells(side)
            for axis, side in enumerate((cells.length, cells.width))
        )
        index, normal = parts.of_cells(cells.index), None
        if patch.soil.site.has_bedding:
            normal = Normal(*(each[:, 0] for each in cells.bowls.turned(along[:, None], across[:, None])))
        contacts, secant = [cells.level(each) for each in patch.soil.bottoms], np.sqrt(1 + along**2 + across**2)
        columns = parts.columns(patch.soil.take(index), contacts, cells.is_weak, cells.area, secant, normal)
        solved, astray = self._solved(cells, parts, columns, (along, across))

        size = np.sqrt(columns.area.sum(axis=1) + TINY)
        overstep = overstep + (self.arena.trespass.take(index) * np.minimum(_AT_ALL * parts.share, 1)).max(1) / size
        overstep += columns.total(np.maximum(secant * math.cos(STEEPEST_FACE) - 1, 0)) / size**2
        overstep += astray
        if least_depth := max(search.site.crack_depth or 0.0, search.least_depth):
            overstep += np.maximum(least_depth / (cells.depth.max(axis=1) + TINY) - 1, 0)
        is_resolved = parts.share.sum(axis=1) > _FEWEST_CELLS * cells.index.shape[1]
        return np.where(is_resolved, cost_of(solved, overstep, patch.soil.site.kh, _FIRM), np.inf)

    def _solved(
        self, cells: Cells, parts: Parts, columns: TrialColumns, slopes: tuple[Array, Array]
    ) -> tuple[Solved, Array]:
        """In each body's own direction, as in the ordinary path; and how far that is askew or in doubt (radians)."""
        stages = [(each, _ground_forces(cells, parts, each), _in_crack(cells, each)) for each in columns.in_stages()]
        (columns, forces, _), places = stages[-1], (parts.of_cells(cells.along), parts.of_cells(cells.across))
        supports = _supports(cells, parts, columns, slopes[0], self.method)
        last: list[Batch] = []

        def solve(angle: Array) -> Solved:
            cosine, sine = (each(angle).astype(F32)[:, None] for each in (np.cos, np.sin))

            def part(first: Array, second: Array) -> Array:
                return first * cosine + second * sine

            fall, station, batches = -part(*slopes), part(*places), []
            pulled = Pulled.of(supports, columns, station, angle)
            for staged, on_ground, in_crack in stages:
                down, along = (
                    (None, None) if on_ground is None else (on_ground.down, part(on_ground.first, on_ground.second))
                )
                batches.append(Batch(staged, fall, None, down, along, pulled, in_crack, station))
            for batch, earlier in zip(batches, last):
                batch.last_roots = earlier.last_roots
            last[:] = batches
            return solve_stages(batches, self.method)

        if METHODS[self.method].independent:
            angle = first_angle(columns, slopes, forces)
            solved, doubt = solve(angle), np.zeros(())
        else:
            solved, angle, doubt = balanced_batch(solve, columns, slopes, forces, supports)
        return solved, doubt + np.maximum(np.abs(angle) - _ASKEW, 0)


def _supports(cells: Cells, parts: Parts, columns: TrialColumns, rise: Array, method: str) -> list[TrialForces | None]:
    if cells.arena.patch.supports is None:
        return []
    bowls = TrialBowls(cells, CellBases.of(columns, -rise, parts.in_cells))
    found = cells.arena.patch.supports.forces(bowls, independent=METHODS[method].independent)
    return [each and each.mapped(lambda values: parts.shared(values, columns.area)) for each in found]


def _in_crack(cells: Cells, columns: TrialColumns) -> Push | None:
    if not columns.soil.site.crack_depth:
        return None
    soil, depth = cells.arena.patch.soil.take(cells.crack_index), cells.crack.depth
    return Push(*columns.push_on_crack(soil, soil.ground - depth, cells.width[:, : depth.shape[1]] * (depth > 0)))


def _ground_forces(cells: Cells, parts: Parts, columns: TrialColumns) -> GroundForces | None:
    ground, forces = cells.arena.patch.ponded_ground, None
    if ground is not None:
        along, across = (columns.pond * parts.of_cells(each) for each in cells.slopes(ground))
        forces = GroundForces(along, across, columns.pond + np.zeros_like(along))
    if cells.arena.patch.loads is not None:
        carried = _carried(cells, parts, columns)
        columns.carry(carried.down)
        forces = GroundForces(*(carried if forces is None else map(np.add, forces, carried)))
    return forces


def _carried(cells: Cells, parts: Parts, columns: TrialColumns) -> GroundForces:
    """Pressures are averaged around each cell. A line's pieces and points count in full or not at all."""
    loads = sure(cells.arena.patch.loads)
    carried = loads.pressures_around(parts.of_cells(cells.index), _LOAD_CELLS)
    if loads.places.size:
        trial, cell, point = cells.holding(loads.places[0], -loads.places[1], loads.forces * [[1], [-1], [1]])
        flat, covered = trial * cells.index.shape[1] + cell, parts.in_cells(columns.area)
        for row, forces in zip(carried, loads.forces):
            row += parts.of_cells(
                np.bincount(flat, forces[point], covered.size) / np.where(covered > 0, covered, np.inf)
            )
    along, across = (each[:, 0] for each in cells.bowls.turned(carried[0][:, None], -carried[1][:, None]))
    return GroundForces(along, across, carried[2])
