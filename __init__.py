"""Slope3D: 3D limit-equilibrium slope stability. A QGIS plugin, whose engine also runs without QGIS."""

from __future__ import annotations

from typing import Any

from .slope3d_plugin.engine.analysis.one_call import analyse
from .slope3d_plugin.engine.errors import InputError
from .slope3d_plugin.engine.files.opening import open_site
from .slope3d_plugin.engine.geometry.fields import Raster
from .slope3d_plugin.engine.geometry.grid import Grid
from .slope3d_plugin.engine.methods.result import Result
from .slope3d_plugin.engine.search.one_call import search
from .slope3d_plugin.engine.site.description import Site
from .slope3d_plugin.engine.site.materials import Material
from .slope3d_plugin.engine.version import VERSION as __version__

__all__ = [
    "Grid",
    "InputError",
    "Material",
    "Raster",
    "Result",
    "Site",
    "__version__",
    "analyse",
    "open_site",
    "search",
]


def classFactory(iface: Any) -> Any:
    """QGIS's entry point. The import is here so that the engine loads where QGIS is absent."""
    from .slope3d_plugin.plugin import Slope3DPlugin

    return Slope3DPlugin()
