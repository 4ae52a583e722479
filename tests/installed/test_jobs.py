"""The manual's five jobs, as models in qgis_process. Each gives the figures that its page has in bold."""

import re
from pathlib import Path

import pytest
from support.jobs import INPUTS, job_parameters, model_path, page_path
from support.sweeps import sweep

FIRST, *OTHERS = INPUTS


@pytest.mark.parametrize("name", [FIRST, *sweep(OTHERS, 0)])
def test_a_job_runs_and_gives_the_figures_of_its_page(name, profile, tmp_path):
    profile.run("examplesite", {"OUTPUT": tmp_path})
    _, parameters = job_parameters(name, tmp_path)
    profile.run(str(model_path(name)), parameters)
    assert all(Path(path).stat().st_size for path in parameters.values() if isinstance(path, str))
    reports = " ".join(path.read_text(encoding="utf-8") for path in tmp_path.glob("*.html"))
    shown = [float(each) for each in re.findall(r'(?:<b>|"number">)([0-9]+\.[0-9]+)', reports)]
    quoted = re.findall(r"\*\*([0-9]+\.?[0-9]*)", page_path(name).read_text(encoding="utf-8"))
    assert len(quoted) >= 3
    for figure in map(float, quoted):
        assert min(shown, key=lambda each: abs(each - figure)) == pytest.approx(figure, rel=0.01), figure
