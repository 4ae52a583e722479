"""A choice as QGIS holds it: a list of keys, which asks for the plugin's own widget where there is one.

QGIS's widget shows the keys themselves, and blank rows if several may be chosen. Given words instead, it stores their
positions, and opens a key from a saved model as the first option.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingParameterEnum

from ...layers.compat import WIDGET_BY_METADATA

WIDGET_TYPE = "slope3d_choice"
installed_widgets: set[str] = set()  # empty where QGIS has no window, as in qgis_process


class _Keys(QgsProcessingParameterEnum):
    def valueAsPythonString(self, value: Any, context: QgsProcessingContext) -> str:
        """QGIS writes a list of keys as a blank, in the history, a saved batch and a model's script."""
        return repr(value) if isinstance(value, list) else str(super().valueAsPythonString(value, context))


class _OwnType(_Keys):
    def type(self) -> str:
        return WIDGET_TYPE


def choice_definition(
    key: str, title: str, options: Sequence[str], default: Any, *, several: bool
) -> QgsProcessingParameterEnum:
    has_widget = WIDGET_TYPE in installed_widgets
    kind = _OwnType if has_widget and not WIDGET_BY_METADATA else _Keys
    definition = kind(key, title, list(options), several, list(default) if several else default)
    definition.setUsesStaticStrings(True)
    definition.setMetadata(
        {"widget_wrapper": {"widget_type": WIDGET_TYPE} if has_widget else {"useCheckBoxes": several}}
    )
    return definition
