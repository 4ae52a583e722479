"""Puts the box of a choice into the dialog, the batch table and the modeler."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingParameterEnum
from qgis.gui import QgsAbstractProcessingParameterWidgetWrapper, QgsGui, QgsProcessingParameterWidgetFactoryInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtWidgets import QHBoxLayout, QWidget

from .choice_boxes import OneChoice, SeveralChoices
from .kinds.choice_definition import WIDGET_TYPE, installed_widgets
from .kinds.value_inputs import chosen_keys


def _hand_over(made: QObject) -> None:
    """Keep an object that QGIS will own for as long as it lives there.

    QGIS passes it on to its Python dialogs as a new one. The bindings then cut ours off from its C++ half and free it,
    although C++ goes on calling its methods. So those methods must not call the inherited ones either.
    """
    made.setProperty("python_half", SimpleNamespace(made=made))


class _Announcer:
    """Sends the signal of a wrapper that was handed over. Only the wrapper holds it, so it cannot outlive that."""

    def __init__(self, wrapper: QgsAbstractProcessingParameterWidgetWrapper) -> None:
        self._address = sip.unwrapinstance(wrapper)

    def announce(self, *_: Any) -> None:
        wrapper = sip.wrapinstance(self._address, QgsAbstractProcessingParameterWidgetWrapper)
        wrapper.widgetValueHasChanged.emit(wrapper)


class _Wrapper(QgsAbstractProcessingParameterWidgetWrapper):
    def __init__(self, parameter: QgsProcessingParameterEnum, place: Any) -> None:
        super().__init__(parameter, place)
        self._parameter, self._announcer = parameter, _Announcer(self)
        _hand_over(self)

    def createWidget(self) -> QWidget:
        kind = SeveralChoices if self._parameter.allowMultiple() else OneChoice
        options = [*([] if chosen_keys(self._parameter.defaultValue()) else [""]), *self._parameter.options()]
        self._choice = kind(options, self._announcer.announce)
        # It is the frame that is handed over, so the box stays ours to call.
        frame = QWidget()
        frame.setToolTip(self._parameter.toolTip())
        layout = QHBoxLayout(frame)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._choice.box)
        _hand_over(frame)
        return frame

    def setWidgetValue(self, value: Any, context: QgsProcessingContext) -> None:
        self._choice.choose(chosen_keys(value) or chosen_keys(self._parameter.defaultValue()) or [""])

    def widgetValue(self) -> Any:
        return self._choice.value()


class ChoiceWidgets(QgsProcessingParameterWidgetFactoryInterface):
    """Install it before the algorithms are made, as their choices ask for it only if it is there."""

    def install(self) -> None:
        if QgsGui.processingGuiRegistry().addParameterWidgetFactory(self):
            installed_widgets.add(WIDGET_TYPE)

    def remove(self) -> None:
        installed_widgets.discard(WIDGET_TYPE)
        QgsGui.processingGuiRegistry().removeParameterWidgetFactory(self)

    def parameterType(self) -> str:
        return WIDGET_TYPE

    def createWidgetWrapper(self, parameter: QgsProcessingParameterEnum, place: Any) -> _Wrapper:
        return _Wrapper(parameter, place)

    def compatibleParameterTypes(self) -> list[str]:
        return ["enum", "string"]

    def compatibleOutputTypes(self) -> list[str]:
        return ["outputString"]
