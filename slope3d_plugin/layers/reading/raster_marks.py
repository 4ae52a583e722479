"""Marks for "missing" that a raster does not declare. A patch of one value is a mark if it ends in a cliff.

Patches are judged on fixed tiles, so that a cell's verdict does not depend on the window that was asked for.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ...engine.errors import require
from ...engine.geometry.arrays import Array
from ...engine.site.table_field import TableField
from ...engine.site.units import ANGLE, RATIO
from .marks import BEYOND_MEASURE, LEAST_JUMP, LIKELY_MARKS, POSSIBLE_MARKS, TALLEST_SHORE, as_single, is_likely_mark

_TILE = 2048
_MARKS = np.array([*LIKELY_MARKS, *POSSIBLE_MARKS, -BEYOND_MEASURE, BEYOND_MEASURE], "f4")
_CLIFF_SLOPE, _BANK_SLOPE = 2.0, 0.5
_TALLEST_STEP = 500.0  # m; no cell is so wide that ground steps this far from a level patch
_LEAST_DROP = 5.0  # m, to a zero; quays and banks are lower
_NEARLY_ALL, _HALF = 0.9, 0.5  # of a patch's edge, and of the edge of a border
_EVEN = 0.01  # a wall whose height varies less was drawn so
_LEAST_PROPERTY_MARK, _LEAST_TYPE_LIMIT = 999.0, 32767.0
_SIDES = (
    (np.s_[1:], np.s_[:-1]),
    (np.s_[:-1], np.s_[1:]),
    (np.s_[:, 1:], np.s_[:, :-1]),
    (np.s_[:, :-1], np.s_[:, 1:]),
)
TRUE, DOUBTFUL, MISSING = range(3)
# For a raster of any quantity. 999 is a true value there: it is how a map of FS shows level ground.
ANY_VALUES = TableField("value", "Of a map", RATIO, low=-998.0)


@dataclass(frozen=True)
class Content:
    """What a raster holds: a property that is `declared`, or else depths, or else elevations.

    The ground and a slip surface `may_step` down to a true zero. Only the ground has a shore.
    """

    declared: TableField | None = None
    is_depth: bool = False
    may_step: bool = False
    has_shore: bool = False


class Finding(NamedTuple):
    """The cells of one value with one verdict in one tile: how many there are, and one of them."""

    value: float
    verdict: int
    cells: int
    row: int
    col: int

    def message(self, label: str, place: str, shape: tuple[int, int]) -> str:
        value = f"{self.value:.7g}" if abs(self.value) < BEYOND_MEASURE else f"values beyond {self.value:g}"
        count = f"{'at least ' * (max(shape) > _TILE)}{self.cells:,} of its {shape[0] * shape[1]:,} cells"
        found = f"{label} holds {value}, which it does not declare as NoData, in {count}, such as near {place}."
        remedy = "declare it in the layer's properties, under Transparency."
        if self.verdict == MISSING:
            return f"{found} It stands apart from the other values, and is taken as NoData. To confirm that, {remedy}"
        return f"{found} It stands apart from the other values, but is used. If it marks missing data, {remedy}"


class _Edges(NamedTuple):
    """For each side of a cell where a patch meets data: the patch, and how much higher the data is."""

    patch: Array
    rise: Array
    patches: int

    @property
    def lengths(self) -> Array:
        return np.bincount(self.patch, minlength=self.patches)

    def share(self, which: Array) -> Array:
        return np.bincount(self.patch[which], minlength=self.patches) / np.maximum(self.lengths, 1)

    def is_walled(self, height: float) -> Array:
        """Pits and plateaus. A level on a steep face has data both above and below it."""
        return np.maximum(self.share(self.rise > height), self.share(self.rise < -height)) >= _NEARLY_ALL


class Cells(Protocol):
    def stored(self, row: int, col: int, rows: int, cols: int) -> Array:
        """A window as the file has it, with NaN for declared NoData."""

    def converted(self, stored: Array) -> Array:
        """In the engine's unit."""


class RasterMarks:
    """The verdicts on one raster. It keeps no hold on the raster, whose file must close as soon as the run ends."""

    def __init__(self, content: Content, shape: tuple[int, int], cell: float) -> None:
        self._content, self._shape = content, shape
        self._cliff = min(_CLIFF_SLOPE * cell, _TALLEST_STEP)
        self._bank = min(_BANK_SLOPE * cell, _TALLEST_STEP)
        self._judged: dict[tuple[float, int, int], list[tuple[Finding, Array]]] = {}

    def remove(self, cells: Cells, values: Array, row: int, col: int) -> list[Finding]:
        """Turn the marks in a window of stored values into NaN, and say what the window met."""
        found, rounded = [], as_single(values)
        low, high = np.fmin.reduce(rounded, axis=None), np.fmax.reduce(rounded, axis=None)
        for value in _MARKS[(low <= _MARKS) & (high >= _MARKS)].tolist():
            if not self._is_suspect(cells, value):
                continue
            rows, cols = np.nonzero(rounded == value)
            tiles = (rows + row) // _TILE * self._shape[1] + (cols + col) // _TILE
            for tile in np.unique(tiles).tolist():
                top, left = (each * _TILE for each in divmod(tile, self._shape[1]))
                some_rows, some_cols = rows[tiles == tile], cols[tiles == tile]
                if (value, top, left) not in self._judged:
                    self._judged[value, top, left] = self._judge_tile(cells, value, top, left)
                for finding, bits in self._judged[value, top, left]:
                    met = np.unpackbits(bits, axis=1)[some_rows + row - top, some_cols + col - left] > 0
                    found += [finding] if met.any() else []
                    if finding.verdict == MISSING:
                        values[some_rows[met], some_cols[met]] = np.nan
        return found

    def _is_suspect(self, cells: Cells, value: float) -> bool:
        declared = self._content.declared
        if declared is None:
            return value != 0 or not self._content.is_depth
        return (
            self._is_impossible(cells, value)
            or value >= _LEAST_PROPERTY_MARK + (declared is ANY_VALUES)
            or (value == 0 and declared.measure is ANGLE)
        )

    def _is_impossible(self, cells: Cells, value: float) -> bool:
        declared = self._content.declared
        in_range = declared is None or declared.low <= cells.converted(np.array(value)) <= declared.high
        return abs(value) >= BEYOND_MEASURE or not in_range

    def _judge_tile(self, cells: Cells, value: float, top: int, left: int) -> list[tuple[Finding, Array]]:
        """Each finding, with its cells packed into bits."""
        first_row, first_col = max(top - 1, 0), max(left - 1, 0)
        last_row, last_col = min(top + _TILE + 1, self._shape[0]), min(left + _TILE + 1, self._shape[1])
        stored = cells.stored(first_row, first_col, last_row - first_row, last_col - first_col)
        verdicts = self._verdicts(cells, value, stored)[top - first_row :, left - first_col :][:_TILE, :_TILE]
        judged = []
        for verdict in (DOUBTFUL, MISSING):
            rows, cols = np.nonzero(verdicts == verdict)
            if rows.size:
                place = int(rows[rows.size // 2]) + top, int(cols[rows.size // 2]) + left
                judged.append((Finding(value, verdict, rows.size, *place), np.packbits(verdicts == verdict, axis=1)))
        return judged

    def _verdicts(self, cells: Cells, value: float, stored: Array) -> Array:
        own = as_single(stored) == value
        if self._is_impossible(cells, value):
            return own * MISSING
        level, others = float(cells.converted(np.array(value))), np.isfinite(stored) & ~own
        sides = [own[inner] & others[outer] for inner, outer in _SIDES]
        beside = np.concatenate([stored[outer][side] for (_, outer), side in zip(_SIDES, sides)])
        is_data = ~is_likely_mark(beside)
        rise = cells.converted(beside[is_data]) - level
        is_gentle = rise.size and np.abs(rise).max() <= max(self._bank, _LEAST_DROP)
        if is_gentle and self._content.declared is None and not is_likely_mark(value):
            return own * TRUE
        labels, count = require("scipy.ndimage").label(own, np.ones((3, 3)))
        patches = np.concatenate([labels[inner][side] for (inner, _), side in zip(_SIDES, sides)])
        edges = _Edges(patches[is_data], rise, count + 1)
        verdicts = self._verdicts_by_edge(value, level, edges, _borders(labels, count + 1))
        verdicts[edges.lengths == 0] = self._verdict_alone(value, None if value else cells.converted(stored[others]))
        return own * verdicts[labels]

    def _verdict_alone(self, value: float, data: Array | None) -> int:
        """For a patch that meets no data. `data` is the rest of the tile, if the value is zero."""
        if self._content.declared is not None:
            return MISSING if value >= _LEAST_TYPE_LIMIT else DOUBTFUL if value else TRUE
        far_above = data is not None and data.size > 0 and np.abs(data).min() > _TALLEST_STEP
        return MISSING if far_above or is_likely_mark(value) else TRUE

    def _verdicts_by_edge(self, value: float, level: float, edges: _Edges, borders: Array) -> Array:
        if self._content.declared is not None:
            # A strength may truly be nought, or be set very high to keep the surface out of a rock.
            return edges.is_walled(level / 2) * self._verdict_alone(value, None) if value else borders * DOUBTFUL
        least = LEAST_JUMP if value else _LEAST_DROP
        height = max(self._cliff, least)
        steep = np.abs(edges.rise) > height
        # A border may run along ground that in part lies near its value, and on wide cells its wall is not steep.
        is_border = borders & ((edges.share(steep) >= _HALF) | edges.is_walled(max(self._bank, least)))
        suspect = edges.is_walled(height) | is_border
        if value:
            mostly = (edges.share(steep) >= _HALF) & (edges.lengths > len(_SIDES))
            return (suspect | (mostly & is_likely_mark(value))) * MISSING
        if self._content.may_step and steep.any() and np.ptp(edges.rise[steep]) < _EVEN * height:
            suspect[:] = False
        tall = edges.is_walled(max(self._cliff, TALLEST_SHORE))
        return np.where(tall, MISSING, suspect * (DOUBTFUL if self._content.has_shore else MISSING))


def _borders(labels: Array, patches: int) -> Array:
    """Which patches lie in the corners, if all four are in one."""
    corners = labels[[0, 0, -1, -1], [0, -1, 0, -1]]
    return np.isin(np.arange(patches), corners) & corners.all()
