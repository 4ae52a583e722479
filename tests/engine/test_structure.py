import ast
import configparser
import re

import pytest
import slope3d
from support import ROOT

SOURCES = sorted([*(ROOT / "algorithms").rglob("*.py"), *(ROOT / "slope3d_plugin").rglob("*.py")])
MAY_IMPORT = {
    "engine": {"engine", "numpy"},
    "report": {"report", "engine", "palette", "numpy"},
    "layers": {"layers", "engine", "palette", "numpy", "qgis", "osgeo"},
    "toolbox": {"toolbox", "layers", "report", "engine", "palette", "numpy", "qgis", "osgeo"},
}
# Each imports only from those before it. The modules in the engine's root serve them all.
ROOMS = [
    "parallel",
    "geometry",
    "site",
    "files",
    "body",
    "methods",
    "analysis",
    "surfaces",
    "groundwater",
    "search",
    "studies",
    "hazard",
]
SEARCHES = ["free_form", "section", "volume", "landscape", "free_section", "free_volume", "one_call"]
LONGEST_FUNCTION = 40
GOVERNED = {
    "algorithms",
    "toolbox",
    "layers",
    "report",
    "engine",
    "palette",
    "qgis",
    "osgeo",
    "PyQt5",
    "PyQt6",
    "matplotlib",
    "scipy",
    "shapely",
    "slope3d",
}


def imported(path):
    """The full name of all that a file imports, in parts."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else ()
            yield from ([*start, *filter(None, (node.module or "").split(".")), each.name] for each in node.names)


def imports(path):
    """The layer or package that each import of a file comes from."""
    return [parts[parts[0] == "slope3d_plugin"] for parts in imported(path)]


@pytest.mark.parametrize(("inside", "order"), [("engine", ROOMS), ("engine/search", SEARCHES)])
def test_a_room_imports_only_from_those_before_it(inside, order):
    folder, prefix = ROOT / "slope3d_plugin" / inside, ["slope3d_plugin", *inside.split("/")]
    assert {path.parent.name for path in folder.glob("*/__init__.py")} <= set(order)

    def rank(parts):
        room = parts[len(prefix)] if list(parts[: len(prefix)]) == prefix else None
        return order.index(room) if room in order else -1

    backward = [
        (path.name, ".".join(parts))
        for path in folder.rglob("*.py")
        for parts in imported(path)
        if rank(parts) > rank(path.relative_to(ROOT).with_suffix("").parts)
    ]
    assert backward == []


def test_the_wheel_lists_every_room():
    packages = [path.parent.relative_to(ROOT) for path in (ROOT / "slope3d_plugin" / "engine").rglob("__init__.py")]
    project = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    assert [each for each in packages if f'"slope3d.{".".join(each.parts)}"' not in project] == []


def test_functions_fit_on_a_screen():
    long = [
        (path.name, node.name)
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef) and node.end_lineno - node.lineno >= LONGEST_FUNCTION
    ]
    assert long == []


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    files = list((ROOT / "slope3d_plugin" / layer).rglob("*.py"))
    assert (
        files
        and [(path.name, name) for path in files for name in imports(path) if name in GOVERNED - MAY_IMPORT[layer]]
        == []
    )


def test_the_source_is_fit_for_qt_6_and_qgis_4():
    unscoped = re.compile(
        r"PyQt[56]|\.exec_\(|pyplot|\bQt\.[A-Z]\w+\b(?!\.)|\bQVariant\.[A-Z]|\bQgsProcessing\.Type"
        r"|\bQgs\w+\.(Flag[A-Z]\w+|Double|Integer|Discrete|Min|Max|\w+Geometry|Multi\w+|Point\w*|WKT_\w+)\b(?![.(])"
    )
    found = [(path.name, match[0]) for path in SOURCES for match in unscoped.finditer(path.read_text(encoding="utf-8"))]
    assert found == []


def test_the_source_is_python_3_9():
    assert all(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 9)) for path in SOURCES)


def test_the_metadata_has_the_engines_version():
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    assert metadata["general"]["version"] == slope3d.__version__
