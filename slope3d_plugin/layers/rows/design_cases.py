"""The cases of a design check."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...engine.errors import sure
from ...engine.studies.design_check.checking import CheckedCase
from ...engine.studies.design_check.surfaces import Surface
from ..frame import Frame
from ..wkb import line_geometry
from ..writing.output_table import Table
from .slip_line import slip_geometry
from .supports import holding_rows


def case_rows(frame: Frame, cases: Sequence[CheckedCase], governing: CheckedCase) -> Table:
    table = Table()
    for each in cases:
        table.add(
            each.governed and _geometry(frame, each.governed.surface),
            name=each.case.name,
            fs=each.fs,
            target=each.case.target,
            passes=int(each.passes),
            governs=int(each is governing),
            standard=each.case.standard,
            surface=each.way,
            status=each.status,
            warnings=" ".join(each.warnings),
        )
    return table


def case_support_rows(frame: Frame, cases: Sequence[CheckedCase]) -> Table:
    table = Table()
    for each in cases:
        if each.governed is not None:
            table.extend(holding_rows(frame, sure(each.site), each.governed.surface.result), case=each.case.name)
    return table


def _geometry(frame: Frame, surface: Surface) -> Any:
    """The slip line of a section, or a body's outline on the ground."""
    if surface.line is not None:
        return slip_geometry(frame, surface.line.transect.site, surface.line.section)
    body = sure(surface.slide).body
    lowest = float(body.top.min())
    return line_geometry(
        frame, [np.column_stack([each, np.nan_to_num(body.ground(*each.T), nan=lowest)]) for each in body.boundary]
    )
