"""The plugin: it adds the provider and the widget of its choices to Processing, and nothing else."""

from __future__ import annotations

from qgis.core import QgsApplication

from .provider import Slope3DProvider
from .toolbox.choice_widget import ChoiceWidgets


class Slope3DPlugin:
    def __init__(self) -> None:
        self.provider: Slope3DProvider | None = None
        self.widgets: ChoiceWidgets | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Slope3DProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        if self.widgets is None:
            self.widgets = ChoiceWidgets()
            self.widgets.install()
        if self.provider is not None:
            self.provider.refreshAlgorithms()
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            # By id, because at exit QGIS may have deleted the provider already.
            QgsApplication.processingRegistry().removeProvider("slope3d")
            self.provider = None
        if self.widgets is not None:
            self.widgets.remove()
            self.widgets = None
