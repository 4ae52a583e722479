"""Runs inside a QGIS window: installs the ZIP, opens every dialog, runs one and a batch, and reloads the plugin.

What it sees goes to seen.json in the folder SLOPE3D_DESKTOP, with screenshots.
"""

import faulthandler
import json
import os
import sys
import traceback
from pathlib import Path

import processing
import pyplugin_installer
from processing.core.ProcessingResults import resultsList
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis import utils
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QComboBox

sys.path.append(os.environ["SLOPE3D_SCRIPTS"])
from drive_widgets import drive_widgets
from in_window import FOLDER, algorithms, layer, results_of, wait

PATIENCE = 200  # seconds


def drive(seen):
    pyplugin_installer.instance().installFromZipFile(os.environ["SLOPE3D_ZIP"])
    seen["installed"] = len(algorithms())
    dialog = processing.createAlgorithmDialog("slope3d:examplesite", {"OUTPUT": str(FOLDER / "site")})
    results_of(dialog)
    project = QgsProject.instance()
    project.read(dialog.results()["PROJECT"])
    dialog.close()
    utils.iface.mainWindow().resize(1400, 900)

    site = {
        "DEM": layer("dem"),
        "SLIP_SURFACE": layer("slip_surface"),
        "MATERIALS": layer("materials"),
        "WATER_TABLE": layer("water_table"),
    }
    site["LAYER_BASES"] = [layer("base_1_colluvium"), layer("base_2_claystone")]
    before = set(project.mapLayers())
    dialog = processing.createAlgorithmDialog("slope3d:hovland3d", site)
    results_of(dialog)
    wait(seconds=2)
    seen["fs"] = dialog.results()["FS"]
    dialog.grab().save(str(FOLDER / "log.png"))
    dialog.close()
    seen["layers"] = {
        each.name(): each.renderer().type() for key, each in project.mapLayers().items() if key not in before
    }
    seen["reports"] = [Path(result.filename).is_file() for result in resultsList.getResults()]
    wait(seconds=1)
    utils.iface.mainWindow().grab().save(str(FOLDER / "window.png"))

    model = QgsApplication.processingRegistry().providerById("project").algorithms()[0]
    dialog = processing.createAlgorithmDialog(model.id())
    results_of(dialog)
    wait(seconds=1)
    seen["project model"] = [each.renderer().type() for each in project.mapLayersByName("Example bodies")]
    dialog.close()

    batch = BatchAlgorithmDialog(
        QgsApplication.processingRegistry().createAlgorithmById("slope3d:hovland3d"), utils.iface.mainWindow()
    )
    batch.show()
    panel = batch.mainWidget()
    panel.addRow()
    for row, kh in enumerate((0.0, 0.1)):
        values = {**site, "KH": kh}
        for key, column in panel.parameter_to_column.items():
            if key in values:
                panel.wrappers[row][column].setParameterValue(values[key], processing.tools.dataobjects.createContext())
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"]).setValue(
            str(FOLDER / f"batch{row}.csv")
        )
    batch.runButton().click()
    wait((FOLDER / "batch1.csv").exists, 30)
    wait(seconds=1)
    batch.grab().save(str(FOLDER / "batch.png"))
    batch.close()

    drive_widgets(seen.setdefault("widgets", {}))

    utils.unloadPlugin("slope3d")
    seen["unloaded"] = len(algorithms())
    utils.loadPlugin("slope3d")
    utils.startPlugin("slope3d")
    utils.reloadPlugin("slope3d")
    seen["reloaded"] = processing.run("slope3d:hovland3d", {**site, "OUTPUT": "TEMPORARY_OUTPUT"})["FS"]
    dialog = processing.createAlgorithmDialog("slope3d:hovland3d", {"Z_UNIT": "us_feet"})
    seen["reloaded choice"] = dialog.mainWidget().wrappers["Z_UNIT"].wrappedWidget().findChild(QComboBox).currentText()


def finish(seen):
    (FOLDER / "seen.json").write_text(json.dumps(seen, default=str))
    os._exit(0)


def main():
    # An error in a widget's own code would otherwise wait in a message box.
    sys.excepthook = lambda *error: finish({"error": "".join(traceback.format_exception(*error))})
    faulthandler.enable(sys.__stderr__)
    faulthandler.dump_traceback_later(PATIENCE, exit=True, file=sys.__stderr__)
    seen = {}
    drive(seen)
    finish(seen)


QTimer.singleShot(500, main)
