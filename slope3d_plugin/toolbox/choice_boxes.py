"""The boxes in which one or several options are chosen. They show words, and hold keys."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Callable

from qgis.gui import QgsCheckableComboBox
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox

from .kinds.choice_words import words_for
from .kinds.value_inputs import tr


class OneChoice:
    def __init__(self, options: Sequence[str], changed: Callable[..., None]) -> None:
        self.box = self._empty_box(changed)
        self.given: list[str] = []
        for key in options:
            self.box.addItem(tr(words_for(key)), key)

    def choose(self, keys: list[str]) -> None:
        for key in keys:
            # A key that is no option stays in sight, to be refused, rather than turn into another.
            if self.box.findData(key) < 0:
                self.box.addItem(key, key)
        self.given = keys
        self._show_given()

    def value(self) -> Any:
        return self.box.currentData() or None

    def _empty_box(self, changed: Callable[..., None]) -> QComboBox:
        box = QComboBox()
        box.currentIndexChanged.connect(changed)
        return box

    def _show_given(self) -> None:
        self.box.setCurrentIndex(self.box.findData(self.given[0]))


class SeveralChoices(OneChoice):
    def value(self) -> Any:
        """In the order in which they were given, which is that of the rows in the results."""
        ticked = self.box.checkedItemsData()
        return [key for key in dict.fromkeys([*self.given, *ticked]) if key in ticked]

    def _empty_box(self, changed: Callable[..., None]) -> QComboBox:
        box = QgsCheckableComboBox()
        box.checkedItemsChanged.connect(changed)
        return box

    def _show_given(self) -> None:
        for row in range(self.box.count()):
            ticked = self.box.itemData(row) in self.given
            self.box.setItemCheckState(row, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
