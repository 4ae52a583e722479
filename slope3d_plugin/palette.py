"""Colours, and the classes of FS, shared by layers and reports. Red to blue is safe for colour-blind readers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .engine.gaps import REASONS


class Classes(NamedTuple):
    """Each break is the least value of the next class."""

    breaks: Sequence[float]
    labels: Sequence[str]
    colours: Sequence[str]


FS_BREAKS = (1.0, 1.25, 1.5)
FS_LABELS = ("FS < 1", "1 to 1.25", "1.25 to 1.5", "FS ≥ 1.5")
FS_COLOURS = ("#d7301f", "#fdae61", "#abd9e9", "#2c7bb6")
IDLE_LABEL, IDLE_COLOUR = "Does not drive", "#bdbdbd"
# In rasters, FS is capped at HIGHEST_FS, and IDLE_FS marks a cell that nothing drives.
HIGHEST_FS, IDLE_FS = 99.0, 999.0
_RISING = (*FS_COLOURS[::-1], "#67001f")
CLASSES = {
    "fs": Classes((*FS_BREAKS, HIGHEST_FS + 1), (*FS_LABELS, IDLE_LABEL), (*FS_COLOURS, IDLE_COLOUR)),
    "probability": Classes(
        (0.01, 0.1, 0.5, 0.9), ("Below 1 %", "1 to 10 %", "10 to 50 %", "50 to 90 %", "90 % or more"), _RISING
    ),
    "displacement": Classes(
        (1, 5, 15, 100), ("Below 1 cm", "1 to 5 cm", "5 to 15 cm", "15 to 100 cm", "1 m or more"), _RISING
    ),
    "reason": Classes(
        list(REASONS)[1:], list(REASONS.values()), ("#636363", "#a6611a", "#bdbdbd", "#9e9ac8", "#1b9e77", "#000000")
    ),
}

# What is drawn in plan and on sections.
SLIP_COLOUR = "#c0141c"
WATER_COLOUR = "#1769c2"
DRAIN_COLOUR = "#d6336c"
OUTLINE_COLOUR = "#7b3294"
SIDE_COLOUR = "#e66101"
LOAD_COLOUR = "#6a3d9a"
EARTH_COLOUR = "#a6611a"
SUPPORT_COLOURS = {"anchor": "#0b4f6c", "nail": "#1b3a8c", "pile": "#4d4d4d", "geosynthetic": "#00694a"}
PASS_COLOUR, FAIL_COLOUR = FS_COLOURS[-1], FS_COLOURS[0]
