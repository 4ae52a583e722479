"""The largest jobs that are accepted. Each is checked before anything of that size is allocated."""

from __future__ import annotations

import math

from .errors import InputError

WINDOW_CELLS = 16_000_000
MAP_CELLS = 2_000_000_000
SECTIONS = 2_000
SLICES = 2_000
SAMPLES = 1_000_000
TABLE_ROWS = 100_000
LIST_VALUES = 1_000
VERTICES = 2_000_000
HEAD_POINTS = 300_000
PIEZOMETRIC_LINES = 9
SECTION_VERTICES = 20_000
SEEPAGE_CELLS, SECTION_SEEPAGE_CELLS, SEEPAGE_SECTIONS = 1_500_000, 300_000, 50
FLOW_FEATURES = 5_000
STORM_PERIODS = 2_000
STORM_HEAD_CELLS = 4_000_000
RECORD_POINTS = 500_000
SLIDE_CELLS = 20_000_000
STRATA = 40
BOREHOLES = 5_000
AREAS = 500
DESIGN_CASES = 200
GEOTEXTILE_LAYERS = 200
QUOTED_PROBLEMS = 3  # where every section fails, the first few say enough


def check_cells(width: float, height: float, cell: float, limit: int = WINDOW_CELLS) -> None:
    """Refuse a grid of more than `limit` cells, and name a cell size that fits."""
    count = (width / cell) * (height / cell)
    if not count <= limit:
        fitting = 1.06 * math.sqrt(width * height / limit)
        raise InputError(
            f"An area of {width:,.0f} by {height:,.0f} m holds {count:,.0f} cells of {cell:.3g} m, and the limit is "
            f"{limit:,}. Set CELL_SIZE to {fitting:.3g} m or more, or analyse a smaller area."
        )


def check_count(key: str, count: float, limit: int, what: str) -> None:
    """Refuse more than `limit` of something."""
    if count > limit:
        raise InputError(f"{key} gives {count:,.0f} {what}, and the limit is {limit:,}. Use {limit:,} or fewer.")
