from pathlib import Path

import numpy as np
import pytest
from support.example import all_outputs, example_parameters
from support.qgis_run import Feedback, algorithm, contents, run


@pytest.mark.parametrize("name", example_parameters(""))
def test_a_cancelled_run_stops_and_leaves_earlier_results(name, example, tmp_path):
    outputs = all_outputs(algorithm(name), tmp_path)
    for path in outputs.values():
        Path(path).write_text("earlier") if Path(path).suffix else None
    before, feedback = contents(tmp_path), Feedback()
    feedback.progressChanged.connect(feedback.cancel)
    if name in ("examplesite", "ellipsoidsurface", "planarsurface", "profilesurface", "outlinesurface"):
        feedback.cancel()
    assert not run(name, example[name], outputs, feedback=feedback) and contents(tmp_path) == before


@pytest.mark.parametrize("name", ["stabilitymap", "probability", "infiniteslope"])
def test_progress_rises_in_small_steps(name, example):
    feedback, seen = Feedback(), [0]
    feedback.progressChanged.connect(seen.append)
    more = {"MIN_VOLUME": 2000, "MAX_VOLUME": 9000} if name == "stabilitymap" else {"CELL_SIZE": 0.25}
    run(name, example[name], more, feedback=feedback)
    assert np.diff(seen).min() >= 0 and np.diff(seen).max() <= 20 and seen[-1] >= 85
