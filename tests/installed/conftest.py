"""These tests use the product as it is installed, in other processes and outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from support import ROOT


class Profile:
    """A QGIS profile of its own, with qgis_process and no display."""

    def __init__(self, folder):
        self.folder = folder
        self.plugins = folder / "profiles" / "default" / "python" / "plugins"
        self.plugins.mkdir(parents=True)
        dropped = ("DISPLAY", "WAYLAND_DISPLAY", "PYTHONPATH", "QGIS_PLUGINPATH", "QT_QPA_PLATFORM")
        # As in a user's profile, the plugin is compiled once rather than at each start.
        dropped += ("PYTHONDONTWRITEBYTECODE",)
        self.environment = {key: value for key, value in os.environ.items() if key not in dropped}
        self.environment |= {"QGIS_CUSTOM_CONFIG_PATH": str(folder), "PATH": "/usr/bin:/bin"}

    def call(self, *words):
        program = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
        environment = {**self.environment, "QT_QPA_PLATFORM": "offscreen"}
        return subprocess.run(
            [program, *words], env=environment, cwd=self.folder, capture_output=True, text=True, timeout=300
        )

    def attempt(self, name, parameters):
        pairs = [
            f"{key}={each}"
            for key, value in parameters.items()
            for each in (value if isinstance(value, list) else [value])
        ]
        return self.call("run", name if "/" in name else f"slope3d:{name}", "--json", "--", *pairs)

    def run(self, name, parameters):
        done = self.attempt(name, parameters)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)["results"]


@pytest.fixture(scope="session")
def package(tmp_path_factory):
    command = [sys.executable, ROOT / "scripts" / "package", tmp_path_factory.mktemp("dist")]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


@pytest.fixture
def empty_profile(tmp_path):
    return Profile(tmp_path / "profile")


@pytest.fixture(scope="module")
def module_profile(tmp_path_factory):
    return Profile(tmp_path_factory.mktemp("desktop") / "profile")


@pytest.fixture(scope="session")
def profile(package, tmp_path_factory):
    profile = Profile(tmp_path_factory.mktemp("profile"))
    with zipfile.ZipFile(package) as archive:
        archive.extractall(profile.plugins)
    profile.call("plugins", "enable", "slope3d")
    return profile


@pytest.fixture(scope="session")
def site(profile, tmp_path_factory):
    return profile.run("examplesite", {"OUTPUT": tmp_path_factory.mktemp("site")})["OUTPUT"]


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """A git repository of the checkout as it stands, committed or not."""
    folder = tmp_path_factory.mktemp("git") / "source"
    shutil.copytree(
        ROOT,
        folder,
        ignore=shutil.ignore_patterns(".git", ".qgis-settings", "build", "dist", "__pycache__", ".*_cache"),
    )
    for words in (
        ["init", "-q"],
        ["add", "-A"],
        ["-c", "user.name=test", "-c", "user.email=test", "commit", "-qm", "test"],
    ):
        subprocess.run(["git", *words], cwd=folder, check=True)
    return folder
