"""Runs a release, which scripts/record-release has loaded as `slope3d`, and writes its folder of promises."""

import io
import json
import runpy
import shutil
import tarfile
from fnmatch import fnmatchcase
from pathlib import Path

import slope3d
from osgeo import gdal
from qgis.core import QgsApplication, QgsProcessingException
from support.qgis_run import run, start

from ..observing import observe
from ..release import FOLDER, STORED
from .calls import HELD_OF_A_SEARCH, LIGHT, REUSES, SEARCHES, changed, changes, reuses, too_slow
from .keys import record_algorithm
from .python_names import record_python

SOURCE = Path(slope3d.__file__).parent
CELL = 4  # metres; the example's own rasters take megabytes
# The example whose inputs each saved model takes, and what else it needs.
MODEL_INPUTS = {"outline_to_methods": ("hovland2d", {"MAX_DEPTH": 14}), "search_to_spencer": ("criticalsurface", {})}


def record(commit, work):
    start()
    stored, outputs = Path(work) / "stored", Path(work) / "outputs"
    _write_site(Path(work) / "site", stored / "site")
    shutil.copytree(SOURCE / "models", stored / "models")
    provider = QgsApplication.processingRegistry().providerById("slope3d")
    algorithms = {name: record_algorithm(name) for name in sorted(each.name() for each in provider.algorithms())}
    examples = runpy.run_path(str(SOURCE / "tests" / "support" / "example.py"))["example_parameters"]("$STORED/site")
    calls = {
        name: _made(_example(name, examples[name], facts), stored, outputs / name) for name, facts in algorithms.items()
    }
    for file, _, _ in REUSES:
        _store(outputs / file, stored / "outputs" / file, CELL / 2)
    archive = _packed(stored)
    for name, call in (*reuses(calls), *_models(stored, calls)):
        calls[name] = _made(call, stored, outputs / str(len(calls)))
    variations = dict(_variations(algorithms, calls, stored, outputs / "variation"))
    python = record_python((SOURCE / "docs" / "python.md").read_text(encoding="utf-8"))

    target = FOLDER / commit
    target.mkdir(parents=True, exist_ok=True)
    (target / STORED).write_bytes(archive)
    for name, content, depth in (
        ("algorithms", algorithms, 3),
        ("calls", calls, 2),
        ("variations", variations, 1),
        ("python", python, 2),
    ):
        (target / f"{name}.json").write_text(_in_lines(content, depth) + "\n", encoding="utf-8")
    print(f"Recorded {len(algorithms)} algorithms and {len(calls) + len(variations)} calls in {target}")


def _store(source, target, cell):
    """Copy a file as it is, unless it is a raster of finer cells than `cell`."""
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.suffix == ".tif" and gdal.Open(str(source)).GetGeoTransform()[1] < cell:
        gdal.Translate(str(target), str(source), xRes=cell, yRes=cell, resampleAlg="average")
    else:
        shutil.copy(source, target)


def _write_site(original, folder):
    run("examplesite", OUTPUT=original)
    for path in original.iterdir():
        if not path.name.endswith(".aux.xml"):
            _store(path, folder / path.name, CELL)
    # A slip surface must meet the coarser ground.
    bowl = {"DEM": folder / "dem.tif", "OUTLINE": folder / "outline.gpkg", "MAX_DEPTH": 14, "CELL_SIZE": CELL / 2}
    run("outlinesurface", bowl, OUTPUT=folder / "slip_surface.tif")


def _example(name, given, facts):
    """An algorithm's example, made light, and without keys that the algorithm lacks, which a later release may add."""
    keys = facts["keys"]
    coarse = {"CELL_SIZE": CELL} if name == "deposit" or "SLIP_SURFACE" not in keys else {}
    return {
        "run": name,
        "given": {key: value for key, value in (given | LIGHT | coarse).items() if key in keys},
        "outputs": [key for key in facts["outputs"] if key in keys and key != "REPORT"],
    }


def _models(stored, examples):
    for path in sorted((stored / "models").glob("*.model3")):
        example, more = MODEL_INPUTS[path.stem]
        yield path.name, {"run": f"models/{path.name}", "given": examples[example]["given"] | more}
    yield "example.qgz", {"run": "site/example.qgz", "given": {}}


def _made(call, stored, folder):
    shutil.rmtree(folder, ignore_errors=True)
    numbers, forms = observe(call, stored, folder)
    if Path(call["run"]).stem in SEARCHES:
        call = {**call, "search": True}
        numbers = {name: numbers[name] for name in numbers if any(fnmatchcase(name, each) for each in HELD_OF_A_SEARCH)}
    return {**call, "numbers": {name: float(f"{value:.8g}") for name, value in numbers.items()}, "forms": forms}


def _variations(algorithms, calls, stored, folder):
    """Each change that the release accepts, with its numeric outputs and the forms that its example lacks.

    A change to keys that several algorithms share is kept for the first whose results it changes. Methods differ
    between algorithms, so each has its own.
    """
    tried, settled = [], []
    for name in sorted(algorithms, key=lambda name: (name in SEARCHES, name != "hovland3d")):
        example = calls[name]
        for change in changes(example["given"], algorithms[name]["keys"]):
            key, value = next(iter(change.items()))
            if change in settled or too_slow(name, change, tried):
                continue
            tried.append(change)
            try:
                made = _made(changed(example, change), stored, folder)
            except QgsProcessingException as error:
                if "Traceback" in str(error):
                    raise
                continue
            numbers = {each: number for each, number in made["numbers"].items() if "." not in each}
            forms = {
                output: news
                for output, form in made["forms"].items()
                if (news := dict(sorted(form.items() - example["forms"].get(output, {}).items())))
            }
            if not key.startswith("METHOD"):
                if not forms and numbers.items() <= example["numbers"].items():
                    continue
                settled.append(change)
            label = f"{name} {key}={','.join(value) if isinstance(value, list) else value}".replace("$STORED/", "")
            yield label, {"example": name, "change": change, "numbers": numbers, "forms": forms}


def _packed(folder):
    """An archive without dates, owners or paths of this machine."""
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:xz") as archive:
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            content, member = path.read_bytes(), tarfile.TarInfo(path.relative_to(folder).as_posix())
            assert str(folder).encode() not in content, f"{path} holds its own path"
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def _in_lines(value, depth, indent=""):
    """JSON with a line for each entry down to `depth`."""
    if not depth or not isinstance(value, dict) or not value:
        return json.dumps(value, ensure_ascii=False)
    lines = [f"{indent} {json.dumps(key)}: {_in_lines(each, depth - 1, indent + ' ')}" for key, each in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
