"""The fixtures of the tests that run inside QGIS."""

import gc
import tempfile

import pytest

from . import hillside, qgis_run, sites
from .example import example_parameters


@pytest.fixture(scope="session", autouse=True)
def plugin(qgis_app, tmp_path_factory):
    # Failed runs keep their results there.
    tempfile.tempdir = str(tmp_path_factory.mktemp("temporary"))
    qgis_run.start()
    yield
    # Layers that the tests hold must go before QGIS does.
    gc.collect()


@pytest.fixture
def files(tmp_path):
    return qgis_run.Files(tmp_path)


@pytest.fixture
def slab(files):
    return sites.slab(files)


@pytest.fixture(scope="session")
def example_folder(plugin, tmp_path_factory):
    return qgis_run.run("examplesite", OUTPUT=tmp_path_factory.mktemp("example") / "site")["OUTPUT"]


@pytest.fixture(scope="session")
def example(example_folder):
    return example_parameters(example_folder)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return qgis_run.run("hovland3d", hillside.site(qgis_run.Files(tmp_path_factory.mktemp("clean"))))
