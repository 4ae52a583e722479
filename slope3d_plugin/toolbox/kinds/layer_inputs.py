"""The kinds of input that are layers."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameters,
    QgsProcessingUtils,
    QgsProperty,
    QgsRasterLayer,
)
from qgis.core import QgsProcessingParameterDefinition as Definition

from ...engine.errors import InputError
from ...engine.site.table_field import TableField
from ...layers.reading.rasters import RasterSource
from ...layers.reading.vectors import VectorSource
from .value_inputs import SOURCE_TYPES, Parameter, tr


def _unreadable(key: str, raw: Any, what: str) -> InputError:
    return InputError(
        f"{key} cannot be opened as a {what}: {getattr(raw, 'name', lambda: raw)()}. Check the path and the format."
    )


def _raster(key: str, raw: Any, context: QgsProcessingContext) -> QgsRasterLayer:
    hint = QgsProcessingUtils.LayerHint.Raster
    layer = (
        raw if isinstance(raw, QgsRasterLayer) else QgsProcessingUtils.mapLayerFromString(str(raw), context, True, hint)
    )
    if layer is None and isinstance(raw, str):
        # Processing does not open all that QGIS does, such as GPKG:site.gpkg:dem. Stored, it is found from now on.
        layer = QgsRasterLayer(raw, Path(raw.partition("|")[0]).stem, "gdal")
        if layer.isValid():
            context.temporaryLayerStore().addMapLayer(layer)
    if not isinstance(layer, QgsRasterLayer) or not layer.isValid():
        raise _unreadable(key, raw, "raster")
    return layer


@dataclass(frozen=True)
class RasterLayer(Parameter):
    several: bool = False

    @property
    def kind(self) -> str:
        return "rasters" if self.several else "raster"

    def make(self) -> Definition:
        if self.several:
            return QgsProcessingParameterMultipleLayers(self.key, self.title, QgsProcessing.SourceType.TypeRaster)
        return QgsProcessingParameterRasterLayer(self.key, self.title)

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        if self.several:
            # One by one, because QGIS's own list drops a layer that it cannot open without a word.
            return [RasterSource.of(self.key, _raster(self.key, each, context)) for each in listed_values(raw, context)]
        layer = QgsProcessingParameters.parameterAsRasterLayer(definition, values, context)
        return RasterSource.of(self.key, _raster(self.key, raw if layer is None else layer, context))


def listed_values(raw: Any, context: QgsProcessingContext) -> list[Any]:
    if isinstance(raw, (list, tuple)):
        return [each for item in raw for each in listed_values(item, context)]
    raw = getattr(raw, "sink", raw)  # A model hands an earlier step's output on as its definition.
    return [raw.valueAsString(context.expressionContext())[0] if isinstance(raw, QgsProperty) else raw]


@dataclass(frozen=True)
class VectorLayer(Parameter):
    """`geometry` is a key of SOURCE_TYPES, and `fields` are what is read from its attributes."""

    geometry: str = "any"
    several: bool = False
    fields: tuple[TableField, ...] = ()

    @property
    def tooltip(self) -> str:
        needed = ", ".join(each.name for each in self.fields if each.required)
        others = ", ".join(each.name for each in self.fields if each.is_listed and not each.required)
        parts = (tr(self.help), needed and f"{tr('Fields')}: {needed}.", others and f"{tr('Optional')}: {others}.")
        return " ".join(filter(None, parts))

    @property
    def kind(self) -> str:
        return (
            "vector layers"
            if self.several
            else {"none": "table or layer", "any": "vector layer"}.get(self.geometry, f"{self.geometry}s")
        )

    def make(self) -> Definition:
        if self.several:
            return QgsProcessingParameterMultipleLayers(self.key, self.title, SOURCE_TYPES[self.geometry])
        return QgsProcessingParameterFeatureSource(self.key, self.title, [SOURCE_TYPES[self.geometry]])

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        if not self.several:
            return replace(self._source(raw, definition, values, context), declared=self.fields)
        # Each is read as a single layer would be, with its selection, because QGIS's own list knows of none.
        single = self.but(several=False)
        return [single.convert(each, single.make(), {self.key: each}, context) for each in listed_values(raw, context)]

    def _source(
        self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext
    ) -> VectorSource:
        source = QgsProcessingParameters.parameterAsSource(definition, values, context)
        if source is None:
            if self.geometry == "none" and isinstance(raw, str) and (text := VectorSource.of_text(self.key, raw)):
                return text
            raise _unreadable(self.key, raw, "vector layer")
        defined = isinstance(raw, QgsProcessingFeatureSourceDefinition)
        partial = defined and (
            raw.selectedFeaturesOnly or raw.featureLimit >= 0 or bool(getattr(raw, "filterExpression", ""))
        )
        layer = QgsProcessingParameters.parameterAsVectorLayer(
            definition, {self.key: raw.source if defined else raw}, context
        )
        if layer is not None and not layer.isValid():
            raise _unreadable(self.key, layer, "vector layer")
        return VectorSource.of(self.key, layer, source, partial=partial)
