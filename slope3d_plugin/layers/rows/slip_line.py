"""A section's slip surface as a geometry, and the fields that place it."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsGeometry

from ...engine.body.section_lines import section_lines
from ...engine.body.sections import Sections
from ...engine.errors import sure
from ...engine.site.description import Site
from ...engine.studies.section_set import Section
from ..frame import Frame
from ..wkb import line_geometry


def slip_geometry(frame: Frame, site: Site, cut: Sections) -> QgsGeometry:
    """A single section's slip surface as lines with Z."""
    if not cut.station.size:
        return QgsGeometry()
    lines = section_lines(site, cut, margin=0.0)
    points = np.column_stack([lines.points.x, lines.points.y, lines.slip])
    pieces = np.split(points, np.flatnonzero(np.isnan(lines.slip)))
    return line_geometry(
        frame, [piece[np.isfinite(piece[:, 2])] for piece in pieces if np.isfinite(piece[:, 2]).sum() > 1]
    )


def section_fields(section: Section) -> dict[str, float | None]:
    cut = sure(section.cut)
    return {"offset": section.offset, "azimuth": cut.azimuth(0), "length": float(cut.bases.length.sum())}
