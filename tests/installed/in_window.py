"""What the scripts share that run inside a QGIS window."""

import os
import time
from pathlib import Path

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtWidgets import QTextEdit

FOLDER = Path(os.environ["SLOPE3D_DESKTOP"])


def wait(until=lambda: False, seconds=0.15):
    end = time.monotonic() + seconds
    while time.monotonic() < end and not until():
        QgsApplication.processEvents()
        time.sleep(0.01)


def algorithms():
    provider = QgsApplication.processingRegistry().providerById("slope3d")
    return [] if provider is None else provider.algorithms()


def layer(name):
    return QgsProject.instance().mapLayersByName(name)[0].id()


def results_of(dialog):
    dialog.show()
    dialog.runButton().click()
    wait(dialog.runButton().isEnabled, 60)
    assert dialog.results(), [each.toPlainText() for each in dialog.findChildren(QTextEdit)]
    return dialog.results()
