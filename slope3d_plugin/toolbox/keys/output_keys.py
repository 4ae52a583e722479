"""The outputs that several algorithms have."""

from __future__ import annotations

from ..kinds.outputs import FileOutput, RasterOutput, TableOutput, Value

REPORT = FileOutput(
    "REPORT", "Report", "One self-contained HTML file: result, figures, inputs, method and warnings.", usual=True
)
SLIP_OUTPUT = RasterOutput(
    "OUTPUT", "Slip surface", "Float64 elevations; NoData outside the body.", style="elevation", length=True
)
OUTLINE_OUTPUT = TableOutput(
    "OUTPUT_OUTLINE",
    "Outline",
    "Each body in plan, with its volume, area and greatest depth.",
    style="#7b3294",
    geometry="polygon",
)
COLUMNS_OUTPUT = TableOutput(
    "OUTPUT_COLUMNS",
    "Columns",
    "Every column's or slice's geometry and forces, for a hand check.",
    style="fs",
    geometry="point",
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
