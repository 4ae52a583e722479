"""The cells and all their links, with the places outside whose heads are fixed."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..geometry.arrays import Array
from .cells import Cells
from .links import Flows, Links, falling_flows, level_flows


@dataclass(eq=False)
class Wiring:
    """A network while it is being put together. Places outside are numbered on from the cells.

    Each has an `owner`: the fixed head or drain that it is part of, or a word for the others.
    """

    cells: Cells
    level: list[Links] = field(default_factory=list)
    falling: list[Links] = field(default_factory=list)
    heads: list[float] = field(default_factory=list)
    owners: list[object] = field(default_factory=list)

    def outside(self, owner: object, heads: Array | float) -> Array:
        """New places with these heads. Those that have the same head are one."""
        distinct, number = np.unique(heads, return_inverse=True)
        first = len(self.cells) + len(self.heads)
        self.heads += distinct.tolist()
        self.owners += [owner] * distinct.size
        return first + number.reshape(np.shape(heads))

    def network(self, recharge: Array) -> Network:
        level, falling = Links.joined(self.level), Links.joined(self.falling)
        return Network(self.cells, level, falling, np.array(self.heads), self.owners, recharge)


class Network:
    """`recharge` is what each cell is given (m³/s). `first` and `second` are all links' ends, level ones first."""

    def __init__(
        self, cells: Cells, level: Links, falling: Links, outer_heads: Array, owners: list[object], recharge: Array
    ) -> None:
        self.cells, self.level, self.falling, self.recharge = cells, level, falling, recharge
        self.outer_heads, self.owners = outer_heads, owners
        self.first, self.second = np.append(level.first, falling.first), np.append(level.second, falling.second)
        self.conductance = np.append(level.conductance, falling.conductance)
        self.is_inner = np.maximum(self.first, self.second) < len(cells)

    def flows(self, heads: Array) -> Flows:
        every = np.append(heads, self.outer_heads)
        return Flows(*map(np.concatenate, zip(level_flows(self.level, every), falling_flows(self.falling, every))))

    def at_cells(self, at_first: Array, at_second: Array) -> Array:
        """Each cell's sum of what its links have at their ends."""
        count = len(self.cells)
        return np.bincount(self.first, at_first, count)[:count] + np.bincount(self.second, at_second, count)[:count]

    def loss(self, flow: Array) -> Array:
        """What each cell gives more than it gets."""
        return self.at_cells(flow, -flow) - self.recharge

    def lowest_heads(self) -> Array:
        """The lowest sill of each cell. With that head it is dry, and a lower one would change nothing."""
        sills = np.append(self.level.sill, self.falling.sill)
        ends, lowest = np.append(self.first, self.second), np.full(len(self.cells) + self.outer_heads.size, np.inf)
        sills = np.append(sills, sills)
        # Of the values that are written to one place, the last stays.
        order = np.argsort(-sills, kind="stable")
        lowest[ends[order]] = sills[order]
        return lowest[: len(self.cells)]

    def outflows(self, flow: Array) -> tuple[Array, Array, Array]:
        """Of the links to the outside: the cell, the number of the place outside, and what leaves the cell."""
        first, second, flow = (each[~self.is_inner] for each in (self.first, self.second, flow))
        return (
            np.minimum(first, second),
            np.maximum(first, second) - len(self.cells),
            np.where(first < second, flow, -flow),
        )

    def outer_openings(self) -> tuple[Array, Array]:
        """The sills and the heights of those links."""
        level, falling, outer = self.level, self.falling, ~self.is_inner
        return np.append(level.sill, falling.sill)[outer], np.append(level.height, falling.height)[outer]
