"""The kinds of input that are a CRS or a place on the map."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingParameterCrs,
    QgsProcessingParameterPoint,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameters,
)
from qgis.core import QgsProcessingParameterDefinition as Definition

from ...engine.errors import InputError
from ...layers.frame import Crs, describe, known
from ...layers.reading.site_source import crs_text
from .value_inputs import Parameter

HOME_CRS = "the CRS of the DEM"  # among the values from which a point is read


@dataclass(frozen=True)
class CoordinateSystem(Parameter):
    kind = "CRS, such as `EPSG:27700`"

    def make(self) -> Definition:
        return QgsProcessingParameterCrs(self.key, self.title)

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        crs = QgsProcessingParameters.parameterAsCrs(definition, values, context)
        if not (crs.isValid() or isinstance(raw, Crs)):
            raise InputError(f"{self.key} ({self.label}) is '{raw}'. Give a {self.kind.replace('`', '')}.")
        return known(crs) if crs.isValid() else None

    def argument(self, value: Any) -> str:
        return crs_text(value)

    def show(self, value: Any) -> str:
        return describe(value)


@dataclass(frozen=True)
class Point(Parameter):
    """Read as x and y in the DEM's CRS."""

    kind = "point, as `x,y` or `x,y [EPSG:n]`"

    def make(self) -> Definition:
        return QgsProcessingParameterPoint(self.key, self.title)

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        point = QgsProcessingParameters.parameterAsPoint(definition, values, context, values.get(HOME_CRS) or Crs())
        if not definition.checkValueIsAcceptable(raw, context) or not math.isfinite(point.x() + point.y()):
            raise InputError(f"{self.key} ({self.label}) is '{raw}'. Give a {self.kind.replace('`', '')}.")
        return point.x(), point.y()

    def for_history(self, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        """With its CRS, or the dialog would give it the project's."""
        raw = values[self.key]
        dem = self._dem(values, context) if isinstance(raw, str) and raw and "[" not in raw else None
        return f"{raw} [{dem.crs().authid()}]" if dem is not None and dem.crs().authid() else raw

    def _dem(self, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        return QgsProcessingParameters.parameterAsRasterLayer(QgsProcessingParameterRasterLayer("DEM"), values, context)
