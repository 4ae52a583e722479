"""Outputs get the permissions of any new file in their folder, and nothing else is left there."""

import os
import tempfile
from pathlib import Path

import pytest
from support import ROOT
from support.example import all_outputs
from support.outputs import EVERY_ALGORITHM, coarse_slab, quick_job, refusal
from support.qgis_run import algorithm, run
from support.sweeps import exhaustive_only, sweep

COLLEAGUES = 4321


@pytest.mark.parametrize("name", sweep(EVERY_ALGORITHM, 1))
@exhaustive_only
def test_colleagues_can_open_every_output(files, name):
    shared = files.folder / "shared"
    shared.mkdir()
    if os.geteuid() == 0:
        os.chown(shared, -1, COLLEAGUES)
    shared.chmod(0o2775)
    job, working = quick_job(files, name), set(Path(tempfile.gettempdir()).iterdir())
    mask = os.umask(0o002)
    try:
        run(name, job, all_outputs(algorithm(name), shared))
    finally:
        os.umask(mask)
    found = {(path.stat().st_mode & 0o666, path.stat().st_gid) for path in shared.rglob("*")}
    assert found == {(0o664, shared.stat().st_gid)}
    assert not list(shared.rglob(".*")) and set(Path(tempfile.gettempdir()).iterdir()) == working


def test_no_folder_at_the_destination_is_private(files, monkeypatch):
    """Windows turns mode 700 into a list of rights that the files inside inherit, and keep when they are renamed."""
    job, make, modes = coarse_slab(files), os.mkdir, set()

    def noting(path, mode=0o777, **options):
        modes.update([mode] if files.folder in Path(path).parents else [])
        make(path, mode, **options)

    monkeypatch.setattr(os, "mkdir", noting)
    run("hovland3d", job, OUTPUT=files.path(".shp"))
    assert modes == {0o777}


def test_a_folder_that_denies_access_is_asked_once(files, monkeypatch):
    """Simulated: on Windows, `os.access` calls such a folder writable."""
    job, tries = coarse_slab(files), []

    def denying(path, *_):
        tries.append(path)
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(os, "mkdir", denying)
    assert "choose a path where you may write" in refusal("hovland3d", job, OUTPUT=files.path(".gpkg"))
    assert len(tries) == 1


def test_the_source_does_not_use_mkdtemp():
    sources = [path for folder in ("algorithms", "slope3d_plugin") for path in (ROOT / folder).rglob("*.py")]
    calls = ("mkdtemp(", "mkstemp(", "TemporaryDirectory(", "TemporaryFile(")
    assert [path.name for path in sources if any(call in path.read_text(encoding="utf-8") for call in calls)] == []
