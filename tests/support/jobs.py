"""The manual's five jobs: the model of each, and the example's files that it takes."""

from pathlib import Path

from qgis.core import QgsProcessingModelAlgorithm

from . import ROOT

# By model: each input's file, after the job's word.
INPUTS = {
    "job_1_cutting": {
        "SECTION": "section.csv",
        "MATERIALS": "materials.csv",
        "NAILS": "nails.csv",
        "CASES": "cases.csv",
    },
    "job_2_landslide": {
        "DEM": "dem.tif",
        **{name.upper(): f"{name}.csv" for name in ("logs", "materials", "cases")},
        **{name.upper(): f"{name}.gpkg" for name in ("outline", "inclinometers", "stream", "drains", "buttress")},
    },
    "job_3_quarry": {
        **{name.upper(): f"{name}.tif" for name in ("dem", "seam_top", "seam_base")},
        "MATERIALS": "materials.csv",
        "SECTION": "section.gpkg",
    },
    "job_4_dam": {
        name.upper(): f"{name}.csv" for name in ("section", "undrained", "materials", "heads", "drains", "cases")
    },
    "job_5_catchment": {
        "DEM": "dem.tif",
        "SOIL_DEPTH": "soil_depth.tif",
        "STORM": "storm.csv",
        "SLIDES": "slides.gpkg",
    },
}


def model_path(name):
    return ROOT / "models" / f"{name}.model3"


def page_path(name):
    return ROOT / "docs" / f"{name.replace('_', '-')}.md"


def job_parameters(name, folder):
    """The model, and all that it takes. An output is named for its label: Drained site is landslide_drained.json."""
    model, word = QgsProcessingModelAlgorithm(), name.rpartition("_")[2]
    assert model.fromFile(str(model_path(name)))
    files = dict(INPUTS[name])
    for each in model.destinationParameterDefinitions():
        stem = each.description().lower().removesuffix(" site").replace(" ", "_")
        files[each.name()] = f"{stem}.{each.defaultFileExtension()}"
    # QGIS gives a model's defaults to its dialog, but not to a script that leaves them out.
    numbers = {each.name(): each.defaultValue() for each in model.parameterDefinitions() if each.type() == "number"}
    return model, numbers | {key: str(Path(folder) / f"{word}_{file}") for key, file in files.items()}
