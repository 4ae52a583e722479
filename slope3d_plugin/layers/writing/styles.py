"""How output layers look when they load."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import (
    QgsBilinearRasterResampler,
    QgsColorRampShader,
    QgsFillSymbol,
    QgsHillshadeRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsRasterLayer,
    QgsRasterShader,
    QgsRuleBasedRenderer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ...palette import (
    CLASSES,
    FAIL_COLOUR,
    FS_BREAKS,
    FS_COLOURS,
    FS_LABELS,
    IDLE_COLOUR,
    PASS_COLOUR,
    SIDE_COLOUR,
)
from ..bands import value_range

_RAMPS = {
    "elevation": ("#3b528b", "#21918c", "#5ec962", "#fde725"),
    "change": ("#b2182b", "#f7f7f7", "#2166ac"),
    "amount": ("#ffffd4", "#fed98e", "#fe9929", "#993404"),
}
_FS_TESTS = [f'"fs" >= {low} AND "fs" < {high}' for low, high in zip((0.0, *FS_BREAKS), (*FS_BREAKS, 1e300))]
# By the field that they need: each rule's test, label and colour.
_RULES = {
    "fs": list(zip((*_FS_TESTS, '"fs" IS NULL'), (*FS_LABELS, "No FS"), (*FS_COLOURS, IDLE_COLOUR))),
    "passes": [('"passes" = 1', "Passes", PASS_COLOUR), ('"passes" = 0', "Fails", FAIL_COLOUR)],
    "limit": [
        ("\"limit\" = 'capacity'", "At its capacity", FS_COLOURS[-1]),
        ("\"limit\" NOT IN ('capacity', '')", "Limited by the ground or its head", SIDE_COLOUR),
        ("coalesce(\"limit\", '') = ''", "Does nothing", IDLE_COLOUR),
    ],
}


def apply_style(layer: Any, style: str) -> None:
    """`style` is "hillshade", or a key of CLASSES or _RAMPS; for vectors, a colour or a key of _RULES."""
    if isinstance(layer, QgsRasterLayer):
        layer.setRenderer(_raster_renderer(layer, style))
    elif isinstance(layer, QgsVectorLayer) and layer.isSpatial():
        field = style.removesuffix(" outline")
        layer.setRenderer(
            _by_rules(layer, _RULES[field], 110 * (field == style))
            if field in _RULES and layer.fields().lookupField(field) >= 0
            else QgsSingleSymbolRenderer(_symbol(layer, style if style.startswith("#") else "#333333", 30))
        )
    layer.triggerRepaint()


def _raster_renderer(layer: QgsRasterLayer, style: str) -> Any:
    provider = layer.dataProvider()
    if style == "hillshade":
        # Shading enlarged cells without smoothing them draws stripes.
        layer.resampleFilter().setZoomedInResampler(QgsBilinearRasterResampler())
        return QgsHillshadeRenderer(provider, 1, 315, 45)
    ramp, item = QgsColorRampShader(), QgsColorRampShader.ColorRampItem
    if (classes := CLASSES.get(style)) is not None:
        low, high = 0.0, 2.0 if style == "fs" else float(classes.breaks[-1])
        # A discrete class holds values up to and including its limit.
        limits = [*(limit - 1e-9 for limit in classes.breaks), math.inf]
        items = [item(*each) for each in zip(limits, map(QColor, classes.colours), classes.labels)]
        ramp.setColorRampType(QgsColorRampShader.Type.Discrete)
    else:
        (low, high), colours = value_range(layer.source()), _RAMPS[style]
        low, high = (-max(-low, high), max(-low, high)) if style == "change" else (low, high)
        levels = [low + (high - low) * number / (len(colours) - 1) for number in range(len(colours))]
        items = [item(level, QColor(colour), f"{level:.4g}") for level, colour in zip(levels, colours)]
    ramp.setMinimumValue(low)
    ramp.setMaximumValue(high)
    ramp.setColorRampItemList(items)
    shader = QgsRasterShader(low, high)
    shader.setRasterShaderFunction(ramp)
    renderer = QgsSingleBandPseudoColorRenderer(provider, 1, shader)
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)
    renderer.setOpacity(0.8)
    return renderer


def _symbol(layer: QgsVectorLayer, colour: str, fill_opacity: int) -> Any:
    if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
        red, green, blue, _ = QColor(colour).getRgb()
        return QgsFillSymbol.createSimple(
            {
                "color": f"{red},{green},{blue},{fill_opacity}",
                "outline_color": colour,
                "outline_width": "0.5" if fill_opacity else "1",
            }
        )
    if layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry:
        return QgsLineSymbol.createSimple({"line_color": colour, "line_width": "0.8"})
    return QgsMarkerSymbol.createSimple({"color": colour, "outline_style": "no", "size": "1.8"})


def _by_rules(layer: QgsVectorLayer, rules: list[tuple[str, str, str]], fill_opacity: int) -> QgsRuleBasedRenderer:
    root = QgsRuleBasedRenderer.Rule(None)
    for test, label, colour in rules:
        root.appendChild(QgsRuleBasedRenderer.Rule(_symbol(layer, colour, fill_opacity), 0, 0, test, label))
    return QgsRuleBasedRenderer(root)
