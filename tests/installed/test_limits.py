"""A job past a limit is refused before anything of its size is allocated: here, under a cap on memory and time."""

import resource
import subprocess
from functools import partial

import pytest
from support.example import example_parameters
from support.sweeps import sweep

TOO_LARGE = [
    ("hovland3d", {"CELL_SIZE": 0.001}, "CELL_SIZE to"),
    ("ellipsoidsurface", {"CELL_SIZE": 0.001}, "CELL_SIZE to"),
    ("outlinesurface", {"CELL_SIZE": 0.001}, "CELL_SIZE to"),
    ("groundmodel", {"CELL_SIZE": 0.001}, "CELL_SIZE to"),
    ("infiniteslope", {"CELL_SIZE": 0.001}, "CELL_SIZE to"),
    ("hovland2d", {"SECTION_SPACING": 0.001}, "2,000"),
    ("mstab3d", {"SECTION_COUNT": 10**9}, "2,000"),
    ("probability", {"SAMPLES": 10**9}, "1,000,000"),
    ("sensitivity", {"VALUES": "0:1e6:0.001"}, "1,000"),
    ("stabilitymap", {"MIN_VOLUME": 0.001, "MAX_VOLUME": 0.01}, "MAX_VOLUME"),
]


def cap():
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.parametrize(("name", "change", "remedy"), sweep(TOO_LARGE, 3))
def test_refused_under_a_cap(profile, site, tmp_path, monkeypatch, name, change, remedy):
    monkeypatch.setattr(subprocess, "run", partial(subprocess.run, preexec_fn=cap))
    monkeypatch.setitem(profile.environment, "OPENBLAS_NUM_THREADS", "1")
    done = profile.attempt(name, {**example_parameters(site)[name], **change, "OUTPUT": tmp_path / "out.gpkg"})
    assert done.returncode == 1 and remedy in done.stderr and "Traceback" not in done.stderr
