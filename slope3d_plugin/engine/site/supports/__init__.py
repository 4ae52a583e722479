"""The table of supports. A new type is one file and one row; every method and search then takes it."""

from __future__ import annotations

from .bars import ANCHOR, NAIL
from .pile import PILE
from .sheet import SHEET

GEOSYNTHETIC = "geosynthetic"
SUPPORT_TYPES = {"anchor": ANCHOR, "nail": NAIL, "pile": PILE, GEOSYNTHETIC: SHEET}
