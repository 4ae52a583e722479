"""The layers of geotextile in each design."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...engine.studies.geotextile.design import Design
from ..writing.output_table import Table


def geotextile_rows(designs: Mapping[str, Design], verdicts: Mapping[str, str], strength: float) -> Table:
    """A design without layers has one row, whose status is its verdict."""
    table = Table()
    for name, design in designs.items():
        layers, fs = design.layers, design.result.fs
        if design.count:
            table.add_many(
                design.count,
                design=name,
                layer=np.arange(1, design.count + 1),
                level=layers.levels,
                length=layers.face - layers.back,
                strength=strength,
                fs=fs,
                status="ok",
            )
        else:
            table.add(design=name, layer=0, level=None, length=None, strength=strength, fs=fs, status=verdicts[name])
    return table
