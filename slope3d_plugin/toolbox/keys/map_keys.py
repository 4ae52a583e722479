"""What the maps share."""

from __future__ import annotations

from ...engine.gaps import REASONS
from ...engine.site.table_field import TableField
from ..kinds.layer_inputs import RasterLayer
from ..kinds.outputs import RasterOutput, Value
from ..kinds.unused import beside
from ..kinds.value_inputs import Number, Parameter, Text
from . import body_keys, quantity_keys, search_keys, site_keys

DEPTHS = (
    quantity_keys.length("DEPTH", "Depth of the soil", "Measured vertically, to the slip plane."),
    RasterLayer("DEPTH_RASTER", "Or depth by cell", "Such as a map of soil thickness."),
)
WORKERS = (
    search_keys.THREADS,
    Text(
        "SCHEDULER",
        "Dask scheduler",
        "Its address, such as tcp://host:8786, to run on a cluster. Blank runs here.",
        advanced=True,
    ),
)
COVER_DETAILS = (
    *site_keys.SITE,
    site_keys.FLOOR.but(advanced=True, help="No plane lies below it. Without a depth, the planes lie on it."),
    site_keys.FLOOR_KIND,
    body_keys.SLIP_COHESION,
    body_keys.SLIP_FRICTION,
    body_keys.CELL_SIZE.but(label="Cell size", help="Blank is the DEM's."),
    *WORKERS,
)
REASON = RasterOutput(
    "OUTPUT_REASON",
    "Why a cell has no result",
    "; ".join(f"{code}: {text.lower()}" for code, text in REASONS.items()) + ".",
    style="reason",
)
SHALLOW_FS = RasterOutput(
    "OUTPUT", "Infinite-slope FS", "Up to 99; 999 on level ground; NoData where an input is missing.", style="fs"
)
UNSTABLE_AREA = Value("UNSTABLE_AREA", "Area with FS below 1 (m²)")


def number_of(declared: TableField, label: str, help: str, default: float | None = None) -> Number:
    return Number(declared.name.upper(), label, help, declared.unit, default, low=declared.low, high=declared.high)


def with_raster(number: Parameter) -> tuple[Parameter, Parameter]:
    """A number, and the raster that may take its place."""
    key = f"{number.key}_RASTER"
    raster = RasterLayer(key, f"{number.label} by cell", f"In place of {number.key}.", number.unit, advanced=True)
    return number.unless(beside(key)), raster.unless(*number.unused)
