"""Shared by tests, benchmarks and the scripts that write the manual. Importing it loads the checkout as `slope3d`."""

import importlib.util
import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("SLOPE3D_DATA", ROOT.parent / "shared" / "data"))

if "slope3d" not in sys.modules:
    spec = importlib.util.spec_from_file_location(
        "slope3d", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
    )
    sys.modules["slope3d"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["slope3d"])


def data(name, suffix=".asc"):
    """The path of one of the Scoops3D example grids or of the published sections, which are not part of the project."""
    path = DATA / f"{name}{suffix}"
    if not path.exists():
        import pytest

        reason = f"{path.name} is absent: set SLOPE3D_DATA to the folder that holds it"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    return str(path)
