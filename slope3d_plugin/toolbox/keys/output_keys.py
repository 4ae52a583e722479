"""The outputs that several algorithms have."""

from __future__ import annotations

from ...palette import OUTLINE_COLOUR
from ..kinds.outputs import FileOutput, RasterOutput, TableOutput, Value
from ..kinds.value_inputs import Text

TITLE = Text("TITLE", "Title", "Names the run, in its report and in the names of its layers.")
REPORT = FileOutput(
    "REPORT", "Report", "One self-contained HTML file: result, figures, inputs, method and warnings.", usual=True
)
SITE_OUTPUT = FileOutput(
    "OUTPUT", "Site file", "Save it in the project's folder: it names its layers by relative paths.", suffix="json"
)
GROUND_OUTPUT = RasterOutput(
    "OUTPUT_GROUND",
    "Ground",
    "To show the site on the map, and to draw on.",
    usual=True,
    style="elevation",
    length=True,
)
SLIP_OUTPUT = RasterOutput(
    "OUTPUT", "Slip surface", "Float64 elevations; NoData outside the body.", style="elevation", length=True
)
OUTLINE_OUTPUT = TableOutput(
    "OUTPUT_OUTLINE",
    "Outline",
    "Each body in plan, with its volume, area and greatest depth.",
    style=OUTLINE_COLOUR,
    geometry="polygon",
)
COLUMNS_OUTPUT = TableOutput(
    "OUTPUT_COLUMNS",
    "Columns",
    "Every column's or slice's geometry and forces, for a hand check.",
    style="fs",
    geometry="point",
)
SUPPORTS_OUTPUT = TableOutput(
    "OUTPUT_SUPPORTS",
    "Forces in the supports",
    "Each bar, pile or sheet: where it is crossed, its force and the limit that sets it, or why it does nothing.",
    style="limit",
    geometry="line",
)
CENTRE_VALUES = (
    Value("CENTER_X", "x of the centre"),
    Value("CENTER_Y", "y of the centre"),
    Value("CENTER_Z", "Elevation of the centre (m)"),
    Value("RADIUS", "Radius (m)"),
)
FS, VOLUME, AZIMUTH = (
    Value("FS", "Factor of safety (the lowest)"),
    Value("VOLUME", "Volume (m³)"),
    Value("AZIMUTH", "Slide direction (°)"),
)


BODIES_OUTPUT = TableOutput(
    "OUTPUT", "Bodies", "Each body in plan, with its results and a status.", style="fs outline", geometry="polygon"
)
LOCAL_FS_OUTPUT = RasterOutput(
    "OUTPUT_FS",
    "Local FS",
    "Each cell's strength over the force that drives it, up to 99; 999 where it does not drive.",
    usual=True,
    style="fs",
)
SECTIONS_OUTPUT = TableOutput(
    "OUTPUT",
    "Sections",
    "Each section along its slip surface, with its results and a status.",
    style="fs",
    geometry="line",
)
SECTION_VALUES = (
    Value("FS_MEAN", "Mean FS of the sections"),
    Value("FS_3D", "FS of the whole body"),
    Value("RATIO", "3D FS over the mean 2D FS"),
)
OPTIONAL_REPORT = REPORT.but(usual=False)
