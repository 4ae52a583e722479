"""FS as a raster holds it."""

from __future__ import annotations

import numpy as np

from ...engine.analysis.slide import Slide
from ...engine.geometry.arrays import Array
from ...engine.geometry.fields import Raster
from ...engine.methods.result import Result
from ...engine.studies.column_values import on_cells
from ...palette import HIGHEST_FS, IDLE_FS


def fs_values(fs: Array) -> Array:
    """FS as rasters hold it: capped, and with a code where nothing drives."""
    return np.where(np.isposinf(fs), IDLE_FS, np.minimum(fs, HIGHEST_FS))


def local_fs_raster(slide: Slide, result: Result) -> Raster | None:
    """None for a result that has no forces on its columns."""
    return None if result.resisting is None else on_cells(slide, result, fs_values(result.local_fs()))
