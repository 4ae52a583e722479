"""Boreholes with their leave-one-out errors, and the ground that they explore."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...engine.surfaces.boreholes.model import BoreholeModel
from ..frame import Frame
from ..wkb import point_geometries, polygon_geometry
from ..writing.output_table import Table


def hole_rows(frame: Frame, model: BoreholeModel, names: Sequence[str]) -> Table:
    holes = model.holes
    errors = {f"error_{number}": base.errors for number, base in enumerate(model.bases, 1)}
    errors |= {} if model.water is None else {"error_water": model.water.errors}
    return Table().add_shapes(
        point_geometries(frame, np.column_stack([model.places, [hole.top for hole in holes]])),
        hole=[hole.name for hole in holes],
        depth=[hole.depths[-1] if hole.depths else None for hole in holes],
        log=["; ".join(f"{names[m]} to {d:g} m" for m, d in zip(hole.materials, hole.depths)) for hole in holes],
        water_depth=[hole.water_depth for hole in holes],
        **errors,
    )


def explored_row(frame: Frame, model: BoreholeModel) -> Table:
    return Table().add(polygon_geometry(frame, model.explored), holes=len(model.holes))
