"""Runs inside a QGIS window with the example project: sets every kind of widget, and looks at what comes back."""

import gc
import json
import os
import re

import processing
import qgis.core
from in_window import FOLDER, algorithms, layer, results_of, wait
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
from qgis import utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProject,
)
from qgis.gui import QgsCheckableComboBox, QgsCollapsibleGroupBox, QgsGui
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractSpinBox, QCheckBox, QComboBox, QLineEdit

# Between them, every kind of widget. A layer or an option is given as the words that the user sees.
FORMS = {
    "stability3d": {
        "DEM": "dem",
        "SLIP_SURFACE": "slip_surface",
        "OUTLINE": "block",
        "MATERIALS": "materials",
        "LAYER_BASES": ["base_1_colluvium", "base_2_claystone"],
        "LOADS": ["traffic", "anchors"],
        "METHODS": ["Spencer", "Morgenstern-Price"],
        "SIDE_K": "At rest (K0)",
        "SIDE_COHESION": True,
        "KH": "0.0625",
        "SLIP_COHESION": "0",
        "CELL_SIZE": "3",
    },
    "boreholesite": {"DEM": "dem", "BOREHOLES": "borehole_logs", "MATERIALS": "materials", "TREND": "Landform"},
    "ellipsoidsurface": {"DEM": "dem", "CENTER": "500165.25,5200095.5", "CENTER_Z": "490", "RADIUS": "65"},
    "outlinesurface": {"DEM": "dem", "OUTLINE": "outline", "BOREHOLES": "boreholes", "DEPTH_FIELD": "slip_depth"},
    "sideresistancechart": {"SLOPES": "2; 3.5", "WIDTH_RATIOS": "2", "SIDE_K": ["Active (Ka)"], "METHOD": "Hovland"},
}
BEYOND_RANGE = {"WATER_DEPTH": "-2", "FRICTION": "95", "KH": "-0.1"}


def context():
    return processing.tools.dataobjects.createContext()


def part(widget, kind):
    return widget if isinstance(widget, kind) else widget.findChild(kind)


def tick(box, words):
    box.showPopup()
    view = box.view()
    for row in range(box.count()):
        if (box.itemText(row) in words) != (box.itemCheckState(row) == Qt.CheckState.Checked):
            place = view.visualRect(box.model().index(row, 0)).center()
            QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=place)
    view.grab().save(str(FOLDER / "ticked.png"))
    box.hidePopup()


def enter(wrapper, value):
    """As a person would, but for a list of layers, whose panel is QGIS's own."""
    widget = wrapper.wrappedWidget()
    if wrapper.parameterDefinition().type() == "multilayer":
        wrapper.setParameterValue([layer(name) for name in value], context())
    elif box := part(widget, QgsCheckableComboBox):
        tick(box, value)
    elif (box := part(widget, QComboBox)) is not None:
        shown = [box.itemText(row).split(" [")[0] for row in range(box.count())]
        box.setCurrentIndex(shown.index("Yes" if value is True else value))
        box.activated.emit(box.currentIndex())
    elif box := part(widget, QCheckBox):
        box.click()
    else:
        box = part(widget, QAbstractSpinBox) or part(widget, QLineEdit)
        box.selectAll()
        QTest.keyClicks(box, value)
        if isinstance(box, QAbstractSpinBox):
            box.interpretText()


def filled(name, form):
    dialog = processing.createAlgorithmDialog(f"slope3d:{name}")
    dialog.show()
    for group in dialog.findChildren(QgsCollapsibleGroupBox):
        group.setCollapsed(False)
    for key, value in form.items():
        enter(dialog.mainWidget().wrappers[key], value)
    if "REPORT" in dialog.mainWidget().wrappers:
        dialog.mainWidget().wrappers["REPORT"].setParameterValue(None, context())
    return dialog


def as_read(algorithm, parameters):
    """The inputs as a run reads them."""
    declared = QgsApplication.processingRegistry().algorithmById(algorithm.id()).inputs
    values = {each: each.read(algorithm.parameterDefinition(each.key), parameters, context()) for each in declared}
    return {each.key: each.show(value) for each, value in values.items() if value is not None}


def run_and_close(dialog):
    given = as_read(dialog.algorithm(), dialog.createProcessingParameters())
    numbers = {key: value for key, value in results_of(dialog).items() if isinstance(value, (int, float))}
    dialog.close()
    return {"given": given, "numbers": numbers}


def last_in_history():
    if hasattr(QgsGui, "historyProviderRegistry"):
        return QgsGui.historyProviderRegistry().queryEntries(providerId="processing")[-1].entry["python_command"]
    from processing.core.ProcessingLog import ProcessingLog

    return ProcessingLog.getLogEntries()[-1].text


def reopened():
    """As a double click in the history does, but without waiting for the dialog to close."""
    command = re.sub(r"^processing\.run\(", "processing.createAlgorithmDialog(", last_in_history())
    dialog = eval(command, {**vars(qgis.core), "processing": processing})
    dialog.setParameters({"REPORT": None})
    return dialog


def in_batch(name, form):
    """A row that is filled in, saved as text and loaded into the next."""
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"slope3d:{name}")
    batch = BatchAlgorithmDialog(algorithm, utils.iface.mainWindow())
    batch.resize(1400, 400)
    batch.show()
    panel = batch.mainWidget()
    panel.btnAdvanced.setChecked(True)
    panel.addRow()
    first, second = ({each.parameterDefinition().name(): each for each in row if each} for row in panel.wrappers)
    for key, value in form.items():
        enter(first[key], value)
    for key, wrapper in first.items():
        saved = wrapper.parameterDefinition().valueAsPythonString(wrapper.parameterValue(), context())
        second[key].setParameterValue(eval(saved, vars(qgis.core)), context())
    batch.grab().save(str(FOLDER / f"batch_{name}.png"))
    given = as_read(algorithm, {key: wrapper.parameterValue() for key, wrapper in second.items()})
    batch.close()
    return given


def fixed_values(step):
    sources = {key: each[0] for key, each in step.parameterSources().items() if len(each) == 1}
    values = {key: each.staticValue() for key, each in sources.items() if each.staticValue() not in (None, "")}
    if "LAYER_BASES" in values:  # which come back as paths, if they were ids
        values["LAYER_BASES"] = as_read(step.algorithm(), values)["LAYER_BASES"]
    return values


def in_modeler(model, **more):
    """Each step's fixed values, before and after its dialog is opened and accepted."""
    seen = []
    for name in model.childAlgorithms():
        step = model.childAlgorithm(name)
        for key, value in more.items():
            if step.algorithm().parameterDefinition(key):
                step.addParameterSources(key, [QgsProcessingModelChildParameterSource.fromStaticValue(value)])
        before, valid = fixed_values(step), model.validateChildAlgorithm(name)[0]
        dialog = ModelerParametersDialog(step.algorithm().create(), model, name, step.configuration())
        dialog.resize(700, 900)
        dialog.show()
        gc.collect()
        wait()
        dialog.grab().save(str(FOLDER / f"modeler_{name}.png"))
        model.setChildAlgorithm(dialog.createAlgorithm())
        dialog.close()
        after = fixed_values(model.childAlgorithm(name))
        changed = {key: [value, after.get(key)] for key, value in before.items() if after.get(key) != value}
        defaults = {each.name(): each.defaultValue() for each in dialog.algorithm().parameterDefinitions()}
        added = {key: value for key, value in after.items() if key not in before and value != defaults[key]}
        seen.append({"valid": valid and model.validate()[0], "changed": changed, "added": added})
    return seen


def saved_models():
    for path in sorted((FOLDER / "models").iterdir()):
        model = QgsProcessingModelAlgorithm()
        model.fromFile(str(path))
        yield model
    yield QgsApplication.processingRegistry().providerById("project").algorithms()[0].create()


def untouched():
    """What each dialog holds before it is touched, where that is not the default; and the words of its choices."""
    preset, words = {}, set()
    utils.iface.setActiveLayer(QgsProject.instance().mapLayer(layer("outline")))
    for algorithm in algorithms():
        dialog = processing.createAlgorithmDialog(algorithm.id())
        dialog.show()
        wait()
        dialog.grab().save(str(FOLDER / f"{algorithm.name()}.png"))
        assert dialog.isVisible() and not algorithm.icon().isNull()
        for each in algorithm.inputs:
            wrapper = dialog.mainWidget().wrappers[each.key]
            value = wrapper.parameterValue()
            if not each.required and value not in (None, "", [], wrapper.parameterDefinition().defaultValue()):
                preset[f"{algorithm.name()} {each.key}"] = str(value)
            if hasattr(each, "options"):
                box = part(wrapper.wrappedWidget(), QComboBox)
                words |= {box.itemText(row) for row in range(box.count())}
        dialog.close()
    return {"preset": preset, "words": sorted(words)}


def refusals():
    messages = {}
    for key, typed in BEYOND_RANGE.items():
        dialog = filled("infiniteslope", {"DEM": "dem", key: typed})
        values = {name: wrapper.parameterValue() for name, wrapper in dialog.mainWidget().wrappers.items()}
        messages[key] = dialog.algorithm().checkParameterValues(values, context())[1]
        dialog.close()
    return messages


def with_site():
    """Each algorithm's numbers from its dialog, given a site whose every default differs; and from separate keys."""
    shaken = {"KH": 0.05, "KV": 0.02, "WATER_UNIT_WEIGHT": 10}
    saved = {"SITE": str(FOLDER / "site" / "site.json"), "OUTPUT": str(FOLDER / "shaken.json")}
    site, seen = processing.run("slope3d:definesite", saved | shaken)["OUTPUT"], {}
    section = processing.run(
        "native:extractbyexpression",
        {"INPUT": layer("sections"), "EXPRESSION": "name = 'B'", "OUTPUT": str(FOLDER / "b.gpkg")},
    )["OUTPUT"]
    for name, job in json.loads(os.environ["SLOPE3D_WITH_SITE"]).items():
        declared = QgsApplication.processingRegistry().algorithmById(f"slope3d:{name}")
        if "HEIGHT" in job:
            job = {
                "DEM": layer("dem"),
                "SECTIONS": section,
                "ULTIMATE_STRENGTH": 200,
                "TARGET_FS": 0.9,
                "LS_RATIOS": "1",
            }
        own = {
            key: value for key, value in job.items() if key not in ("DEM", "MATERIALS", "LAYER_BASES", "WATER_TABLE")
        }
        dialog = processing.createAlgorithmDialog(declared.id(), own | {"REPORT": None})
        enter(dialog.mainWidget().wrappers["SITE"], site)
        layers = {"MATERIALS": layer("materials"), "WATER_TABLE": layer("water_table")}
        layers["LAYER_BASES"] = [layer("base_1_colluvium"), layer("base_2_claystone")]
        keys = {key: value for key, value in (job | layers | shaken).items() if declared.parameterDefinition(key)}
        separate = processing.run(declared.id(), keys | {"OUTPUT": "TEMPORARY_OUTPUT"})
        numbers = {key: value for key, value in separate.items() if isinstance(value, (int, float))}
        seen[name] = run_and_close(dialog)["numbers"], numbers
    return seen


def drive_widgets(seen):
    seen |= untouched()
    seen["refusals"] = refusals()
    project = QgsProject.instance()
    own_crs = project.crs()
    for name, form in FORMS.items():
        dialog = filled(name, form)
        wait()
        dialog.grab().save(str(FOLDER / f"filled_{name}.png"))
        seen[name] = {"first": run_and_close(dialog), "batch": in_batch(name, form)}
        # A point that was typed without a CRS must not take the project's when it comes back.
        project.setCrs(QgsCoordinateReferenceSystem("EPSG:25833"))
        seen[name]["again"] = run_and_close(reopened())
        project.setCrs(own_crs)
    seen["site"] = with_site()
    more = {"KH": 0.0625, "Z_UNIT": "us_feet", "SLIP_FRICTION": 12.34567, "SIDE_COHESION": True}
    seen["modeler"] = [step for model in saved_models() for step in in_modeler(model, **more)]
