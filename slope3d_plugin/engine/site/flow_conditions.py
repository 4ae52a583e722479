"""What steady groundwater flow is computed from, besides the ground: fixed heads, drains and recharge."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..errors import InputError
from ..geometry.arrays import Array
from .table_field import TableField
from .units import LENGTH

POND, BOUNDARY = HEAD_TYPES = ("pond", "boundary")
TRENCH, BORED, WELL, BLANKET = DRAIN_TYPES = ("trench", "bored", "well", "blanket")
USUAL_DIAMETER = 0.1  # m
_LEVEL = 1e5  # m
_NAME = TableField("name", "What the report calls it", aliases=("label",))
_HEAD = TableField("head", "The level of the water", LENGTH, ("level", "water level", "total head"), -_LEVEL, _LEVEL)
_DIAMETER = TableField(
    "diameter", f"Of a pipe or well. Blank is {USUAL_DIAMETER:g} m", LENGTH, low=0.005, high=20.0, hint="100 mm is 0.1"
)
_STATION = TableField("station", "In a table beside a section: where it is, or begins", LENGTH, ("from", "chainage"))
_TO = TableField("to", "In such a table: the station at which it ends", LENGTH, ("to station",))
TYPED_FIELDS = ("station", "to", "to_elevation")
FIXED_HEAD_FIELDS = (
    _NAME,
    replace(_HEAD, required=True),
    TableField(
        "type",
        "For a polygon. A pond acts on the ground that it floods, and a boundary through the whole depth. Blank is a "
        "pond if it floods any",
        aliases=("kind",),
        options=HEAD_TYPES,
    ),
    _DIAMETER,
    _STATION,
    _TO,
)
DRAIN_FIELDS = (
    _NAME,
    TableField(
        "type",
        "Blank is a well for a point, a blanket for a polygon, bored for a line that has only Z, and else a trench",
        aliases=("kind",),
        options=DRAIN_TYPES,
    ),
    TableField("depth", "Of its bottom, below the ground", LENGTH, low=0.0, high=1e4),
    TableField("elevation", "Or the level of its bottom", LENGTH, ("invert", "invert level"), -_LEVEL, _LEVEL),
    replace(_HEAD, meaning="The level at which a well's water is kept. Blank is its bottom"),
    _DIAMETER,
    TableField("spacing", "Between the wells of a row; on a section, between bored drains too", LENGTH, (), 0.1, 1e4),
    _STATION,
    _TO,
    TableField("to_elevation", "In such a table: the level of a bored drain's far end", LENGTH, (), -_LEVEL, _LEVEL),
)


@dataclass(frozen=True, eq=False)
class FixedHead:
    """`kind` is point, line or polygon, and `shapes` are its parts or rings in plan.

    A line holds the head on the vertical plane under it, and water seeps out of that plane above the head.
    """

    name: str
    kind: str
    shapes: list[Array]
    head: float
    type: str | None = None
    diameter: float | None = None

    def __post_init__(self) -> None:
        if self.type == POND and self.kind != "polygon":
            raise InputError(f"{self.label} is a pond, but a {self.kind}. Draw it as a polygon, or clear its type.")

    @property
    def label(self) -> str:
        return f"'{self.name}' of HEADS"


@dataclass(frozen=True, eq=False)
class Drain:
    """Its bottom is at `elevation`, or `depth` below the ground, or else at the Z of its `shapes`."""

    name: str
    kind: str
    shapes: list[Array]
    type: str
    depth: float | None = None
    elevation: float | None = None
    head: float | None = None
    diameter: float | None = None
    spacing: float | None = None

    def __post_init__(self) -> None:
        kinds = {WELL: ("point", "line"), BLANKET: ("polygon",)}.get(self.type, ("line",))
        if self.kind not in kinds:
            raise InputError(f"{self.label} is a {self.kind}. Draw it as a {kinds[0]}, or change its type.")
        if self.depth is not None and self.elevation is not None:
            raise InputError(f"{self.label} has both a depth and an elevation. Keep one of them.")
        if self.depth is None and self.elevation is None and (self.type == BLANKET or self.shapes[0].shape[1] < 3):
            remedy = "Draw it with Z, or give" if self.type == BORED else "Give"
            raise InputError(f"{self.label} has no level. {remedy} it a depth or an elevation.")
        if self.type == WELL and self.kind == "line" and self.spacing is None:
            raise InputError(f"{self.label} is a row, but has no spacing. Give the distance from well to well.")
        if self.head is not None and self.type != WELL:
            raise InputError(f"{self.label} has a head, which only a well has. Clear it, and give depth or elevation.")
        if self.spacing is not None and self.type in (TRENCH, BLANKET):
            raise InputError(f"{self.label} has a spacing, which it cannot use. Clear that, and draw each one.")

    @property
    def label(self) -> str:
        return f"The {self.type}{' drain' * (self.type == BORED)} '{self.name}' of DRAINS"

    @property
    def is_row(self) -> bool:
        """Whether its shapes hold all the drains that its spacing stands for."""
        return self.kind == "line" if self.type == WELL else len(self.shapes) > 1

    @property
    def radius(self) -> float:
        return 0.5 * (self.diameter or USUAL_DIAMETER)


@dataclass(frozen=True, eq=False)
class FlowConditions:
    """`recharge` is in mm a year."""

    heads: Sequence[FixedHead] = ()
    drains: Sequence[Drain] = ()
    recharge: float = 0.0
