"""Every algorithm with each input left out, empty, or at its bounds: a result or a clear error, and nothing else."""

import math
import re

import numpy as np
import pytest
from qgis.core import QgsApplication, QgsProcessingException
from slope3d.slope3d_plugin.toolbox.kinds.layer_inputs import RasterLayer, VectorLayer
from slope3d.slope3d_plugin.toolbox.kinds.value_inputs import Choice, Number
from support.example import all_outputs, example_parameters
from support.qgis_run import Files, run
from support.sweeps import sweep

# Smaller jobs, so that a thousand runs stay quick.
LIGHT = {
    "CELL_SIZE": 3,
    "SAMPLES": 20,
    "SLICES": 30,
    "WIDTH_RATIOS": "2",
    "SLOPES": "3",
    "LS_RATIOS": "1",
    "SPACING": 2,
    "MINIMA": 1,
    "MIN_VOLUME": 30_000,
}
# These bounds are the stated limits of size, which take minutes; test_limits covers what lies beyond them.
SLOW = {("SAMPLES", "high"), ("SECTION_COUNT", "high"), ("MIN_VOLUME", "low")}
# A run of these takes seconds, and most of their keys are the site's, which the quick tools try in full.
SAMPLED = (
    dict.fromkeys(("geotextile", "seepage", "critical3d", "designcheck"), 12)
    | dict.fromkeys(("critical2d", "criticalcircle", "criticalsurface", "stabilitymap", "rainfallmap"), 20)
    | dict.fromkeys(("stability2d", "stability3d", "mstab3d", "perturbations3d", "sideresistance"), 40)
    | dict.fromkeys(("backanalysis", "sensitivity", "probability", "displacement"), 40)
)


def changes(algorithm, given, files):
    for each in algorithm.inputs:
        if each.key in given:
            yield {each.key: None}
        if isinstance(each, Number):
            yield from ({each.key: getattr(each, end)} for end in ("low", "high") if (each.key, end) not in SLOW)
        elif isinstance(each, Choice):
            yield from ({each.key: option} for option in each.options if option != each.default)
        elif isinstance(each, VectorLayer):
            yield {
                each.key: files.vector(
                    {"any": "point", "none": "polygon"}.get(each.geometry, each.geometry), [], epsg=32632
                )
            }
        elif isinstance(each, RasterLayer):
            yield {each.key: files.raster(lambda x, y: math.nan, (0, 200_000, 320, 200_300), 20, epsg=32632)}


@pytest.mark.parametrize("name", sweep(example_parameters(""), 3))
def test_no_input_ends_in_a_traceback_or_a_nan(name, example, tmp_path):
    algorithm, files = QgsApplication.processingRegistry().createAlgorithmById(f"slope3d:{name}"), Files(tmp_path)
    keys = {each.key for each in algorithm.inputs}
    given = {**example[name], **{key: value for key, value in LIGHT.items() if key in keys}}
    outputs, faults = all_outputs(algorithm, tmp_path), []
    for number, change in [(0, {}), *sweep(enumerate(changes(algorithm, given, files), 1), 2, SAMPLED.get(name))]:
        # Reports are most of the time, so every fourth run writes one.
        try:
            found = run(name, given, outputs, change, {"REPORT": None} if number % 4 else {})
        except QgsProcessingException as error:
            if "Traceback" in str(error) or not change:
                faults.append((change, str(error)[-400:]))
            continue
        if any(
            isinstance(value, np.generic) or (isinstance(value, float) and not math.isfinite(value))
            for value in found.values()
        ):
            faults.append((change, dict(found)))
        if "REPORT" in found and re.search(r"[> ](nan|inf)\b(?![+/])", found.text()):
            faults.append((change, "nan in the report"))
    assert faults == []
