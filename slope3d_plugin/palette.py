"""Colours, and the classes of FS, shared by layers and reports. Red to blue is safe for colour-blind readers."""

FS_BREAKS = (1.0, 1.25, 1.5)
FS_LABELS = ("FS < 1", "1 to 1.25", "1.25 to 1.5", "FS ≥ 1.5")
FS_COLOURS = ("#d7301f", "#fdae61", "#abd9e9", "#2c7bb6")
IDLE_LABEL, IDLE_COLOUR = "Does not drive", "#bdbdbd"
# In rasters, FS is capped at HIGHEST_FS, and IDLE_FS marks a cell that nothing drives.
HIGHEST_FS, IDLE_FS = 99.0, 999.0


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
