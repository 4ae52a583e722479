"""What a user sees of a call. The same code observes a release when it is recorded, and this checkout in the tests."""

import contextlib
import io
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr
from qgis.core import QgsProcessingContext, QgsProcessingModelAlgorithm, QgsProject, QgsXmlUtils
from support.qgis_run import algorithm, read, run

SUFFIXES = {"sink": ".gpkg", "rasterDestination": ".tif", "folderDestination": ""}


def value_used(made, key, given):
    """The value with which an algorithm runs when a script gives it `given`, or with None leaves the key out."""
    (declared,) = (each for each in made.inputs if each.key == key)
    return declared.read(made.parameterDefinition(key), {key: given}, QgsProcessingContext())


def observe(call, stored, folder):
    """Make a call on the files in `stored`, with its outputs in `folder`. Gives its numbers and its outputs' forms."""
    project = QgsProject()
    context = QgsProcessingContext()
    context.setProject(project)
    made = _load(call["run"], stored, project)
    folder.mkdir(parents=True, exist_ok=True)
    paths = {
        each.name(): folder / (_plain(each.name()) + SUFFIXES.get(each.type(), "." + each.defaultFileExtension()))
        for each in made.destinationParameterDefinitions()
        if "outputs" not in call or each.name() in call["outputs"]
    }
    given = {key: _placed(value, stored) for key, value in call["given"].items()}
    results = run(made, {"OUTPUT": None}, given, paths, context=context)
    numbers, forms = {}, {}
    for key, value in results.items():
        name = _plain(key)
        if isinstance(value, (int, float)):
            numbers[name] = value
        elif key in paths:
            forms[name], figures = _described(Path(value))
            numbers |= {f"{name}.{figure}": number for figure, number in figures.items()}
    project.clear()
    return numbers, forms


def _plain(key):
    """Newer versions of QGIS name a model's outputs without the step, and without spaces."""
    return key.split(":")[-1].upper().replace(" ", "_")


def _placed(value, stored):
    if isinstance(value, list):
        return [_placed(each, stored) for each in value]
    return value.replace("$STORED", str(stored)) if isinstance(value, str) else value


def _load(name, stored, project):
    """An algorithm by its id, a saved model, or the model in a saved project."""
    if not name.endswith((".model3", ".qgz")):
        made = algorithm(name)
        assert made is not None, f"{name} is gone"
        return made
    model = QgsProcessingModelAlgorithm()
    if name.endswith(".model3"):
        assert model.fromFile(str(stored / name))
    else:
        saved = []
        project.readProject.connect(
            lambda document: saved.append(
                QgsXmlUtils.readVariant(document.elementsByTagName("projectModels").at(0).firstChildElement())
            )
        )
        assert project.read(str(stored / name)) and all(layer.isValid() for layer in project.mapLayers().values())
        assert model.loadVariant(saved[0])
    valid, faults = model.validate()
    assert valid, faults
    return model


def _described(path):
    """The form of an output file, and figures that sum up its values."""
    if path.suffix == ".gpkg":
        return _described_layer(path)
    if path.suffix == ".tif":
        values, dataset = read(path)[0], gdal.Open(str(path))
        values = values[np.isfinite(values)]
        figures = {"cells": values.size, "median": float(np.median(values))} if values.size else {}
        return {"band": gdal.GetDataTypeName(dataset.GetRasterBand(1).DataType)}, figures
    if path.is_dir():
        return {f"file {each.name}": "written" for each in sorted(path.iterdir())}, {}
    return {"file": "written" if path.stat().st_size else "empty"}, {}


def _described_layer(path):
    dataset = ogr.Open(str(path))
    layer = dataset.GetLayer(0)
    rows = [feature.items() for feature in layer]
    form, figures = {"geometry": ogr.GeometryTypeToName(layer.GetGeomType())}, {"rows": len(rows)}
    for field in layer.schema:
        name, kind = field.GetName(), ogr.GetFieldTypeName(field.GetType()).removesuffix("64")
        form[f"field {name}"] = kind
        values = [row[name] for row in rows if row[name] is not None]
        if values and kind != "String":
            figures[name] = float(np.mean(np.abs(values)))
    return form, figures


def observe_python(example, expressions):
    """The numbers that the manual's example prints, and those of expressions that use its variables."""
    names, printed = {}, io.StringIO()
    with contextlib.redirect_stdout(printed):
        exec(example, names)
    numbers = {expression: float(eval(expression, names)) for expression in expressions}
    for place, word in enumerate(printed.getvalue().split()):
        with contextlib.suppress(ValueError):
            numbers[f"printed word {place}"] = float(word)
    return numbers
