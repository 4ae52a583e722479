"""Whatever is given changes a result, or is named as unused."""

import pytest
from qgis.core import QgsProcessingException
from slope3d.algorithms import ALGORITHMS
from slope3d.slope3d_plugin.toolbox.kinds.value_inputs import Choice, Flag
from support.example import all_outputs
from support.faults import (
    HILL_BOX,
    HILL_OUTLINE,
    SITE_TOOLS,
    hill_ground,
    hill_job,
    hill_slip,
    main_output,
    site_tool_job,
    taking,
)
from support.qgis_run import EAST, NORTH, Files, algorithm, run
from support.sites import rectangle
from support.sweeps import sweep

NAMES = [*taking(), *SITE_TOOLS, "sideresistancechart"]
# They change how a run is done or named, and not what it finds.
NO_RESULT = {"THREADS", "SCHEDULER", "TITLE"}
ANCHORS = {"type": "anchor", "spacing": 3, "plunge": 20, "length": 30, "capacity": 200}
VALUES = {
    "CENTER": f"{EAST + 8},{NORTH}",
    "CENTER_Z": 324,
    "RADIUS": 31,
    "END_LENGTH": 25,
    "DIRECTION": 100,
    "MIN_VOLUME": 3500,
    "MAX_VOLUME": 2200,
    "TARGET_VOLUME": 2500,
    "MIN_DEPTH": 14,
    "WIDTH": 24,
    "ELEMENTS": "2-4",
    "MATERIAL": "soil",
    "SLOPES": "2",
    "WIDTH_RATIOS": "3",
    "VALUES": "0.05",
    "LC_RATIOS": "0.2",
    "LS_RATIOS": "0.5",
    "FIRST_LEVEL": 296,
    "WATER_UNIT_WEIGHT": 11,
    "SCARP_ANGLE": 70,
    "UNIT_WEIGHT": 21,
    "SAT_UNIT_WEIGHT": 22,
    "SIDE_ANGLE": 10,
    "SIDE_K_VALUE": 0.7,
    "SAMPLES": 30,
    "DIFFUSIVITY": 3e-5,
    "STEADY_INFILTRATION": 1e-6,
    "POINTS_FIELD": "other",
    "BREAKLINES_FIELD": "other",
    "DEPTH_FIELD": "other",
    "TARGET_FS": 2.5,
    "FILL": "clay",
    "POND_LEVEL": 296,
    "HOLE_CRS": "EPSG:32632",
    "SLIP_CIRCLE": "35; 35; 28",
}


def other_layer(files, key):
    def raster(function):
        return lambda: files.raster(function, HILL_BOX, 1)

    def area():
        return files.one("polygon", rectangle(-18, 30, -12, 14), type="grass")

    def line():
        return files.one("line", [(-45, 6, 299), (45, 6, 289)])

    layers = {
        "WATER_TABLE": raster(lambda x, y: hill_ground(x, y) - 1),
        "FLOOR": raster(lambda x, y: hill_ground(x, y) - 2.5),
        "WEAK_SURFACE": raster(lambda x, y: hill_ground(x, y) - 2.5),
        "PIEZOMETRIC_SURFACES": lambda: [raster(lambda x, y: hill_ground(x, y) - 1)()],
        "HEADS_3D": lambda: files.vector("point", [((x, 0, 280), {"head": hill_ground(x, 0)}) for x in (-40, 0, 40)]),
        "DRAWDOWN_TABLE": raster(lambda x, y: hill_ground(x, y) - 3),
        "HEADS": lambda: [files.one("line", [(-48, -40), (-48, 40)], head=305)],
        "DRAINS": lambda: [files.one("line", [(20, -30), (20, 30)], depth=4)],
        "PIEZOMETERS": lambda: files.vector("point", [((0, 0, 285), {"head": 295})]),
        "START": raster(hill_slip),
        "NEW_GROUND": raster(lambda x, y: hill_ground(x, y) - 1),
        "LAYER_BASES": lambda: [raster(lambda x, y: hill_ground(x, y) - 2)()],
        "LOADS": lambda: [files.one("polygon", rectangle(-20, -5, -30, 30), magnitude=40)],
        "SUPPORTS": lambda: [files.one("line", [(8, -35), (8, 35)], **ANCHORS)],
        "STORM": lambda: files.table({"hours": 3, "intensity": 4}),
        "RECORD": lambda: files.table(
            *({"time": each / 50, "acceleration": 0.7 * (0 < each < 9)} for each in range(20))
        ),
        "MAP": raster(lambda x, y: x + y),
        "INVENTORY": area,
        "CASES": lambda: files.table({"standard": "ec7_da3"}),
        "MATERIALS": lambda: files.materials(("clay", 8, 25, 20)),
        "RIVER": lambda: files.one("line", [(30, -35), (30, 35)]),
        **dict.fromkeys(("OUTLINE", "AREA", "AREAS", "BOUNDARY", "SURFACE_TYPES"), area),
        **dict.fromkeys(("SECTIONS", "PATH", "BREAKLINES", "ALIGNMENT"), line),
    }
    return raster(lambda x, y: 17.0)() if key.endswith("_RASTER") else layers[key]()


def other_value(files, parameter, now):
    if isinstance(parameter, Choice):
        return next(each for each in reversed(parameter.options) if each != now)
    if isinstance(parameter, Flag):
        return not now
    if parameter.key in VALUES:
        return VALUES[parameter.key]
    if not hasattr(parameter, "low"):
        return other_layer(files, parameter.key)
    if parameter.whole:
        return 1 if parameter.key == "MAX_BODIES" else (now or 1) + 2
    return min(1.3 * now if now else 3, 0.3 * parameter.high + 0.7 * (now or 0))


def plain_job(files, name):
    if name == "sideresistancechart":
        return {"SLOPES": "3", "WIDTH_RATIOS": "2", "COHESION": 2}
    if name in SITE_TOOLS:
        return site_tool_job(files, name)
    # A slope that needs no layers would show nothing of their parameters.
    return hill_job(files, name) | ({"TARGET_FS": 1.55, "SPACING": 2} if name == "geotextile" else {})


def found(files, name, job):
    """The run, and all its numbers, rows and cells."""
    folder = Files(files.path("")).folder
    outputs = {
        key: path
        for key, path in all_outputs(algorithm(name), folder).items()
        if path.endswith((".gpkg", ".tif", ".json"))
    }
    results = run(name, job, outputs)
    whole = {key: value for key, value in results.items() if key not in outputs}
    if name in SITE_TOOLS:
        written = {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix not in (".gpkg", ".npz")}
        return results, whole | written
    for key in set(outputs) & set(results):
        rows = [] if outputs[key].endswith(".tif") else results.rows(key)
        whole[key] = [{**row, "geometry": row["geometry"].asWkt()} for row in rows]
        whole[key] = results.array(key).tobytes() if outputs[key].endswith(".tif") else whole[key]
    return results, whole


@pytest.fixture(scope="module")
def plain_run(tmp_path_factory):
    files, runs = Files(tmp_path_factory.mktemp("unused")), {}

    def of(name):
        if name not in runs:
            job = plain_job(files, name)
            runs[name] = job, *found(files, name, job)
        return runs[name]

    return of


# Without the layers that it is built from, an algorithm has no result at all.
# The hill's section has no gap to close, and its logs have no levels: the tests of those tools try both.
NO_RESULT |= {"TOLERANCE", "HOLE_LEVELS"}
SOURCES = {"DEM", "SLIP_SURFACE", "POINTS", "PLANES", "PROFILE", "BOREHOLES", "SITE", "TABLE", "DRAWING", "AGS"}
# The hill has one mode, however many are asked for: the tests of these searches try a site with two.
NOT_ON_THE_HILL = {("critical2d", "MINIMA"), ("critical3d", "MINIMA")}
# Its soil is weakest at the base, which every number of steps tries.
NOT_ON_THE_HILL |= {("rainfallmap", "DEPTH_STEPS")}
EVERY = [
    pytest.param(each.key, parameter, id=f"{each.key} {parameter.key}")
    for each in ALGORITHMS
    for parameter in each.inputs
    if parameter.key not in NO_RESULT | SOURCES
    if (each.key, parameter.key) not in NOT_ON_THE_HILL
]


@pytest.mark.parametrize(("name", "parameter"), sweep(EVERY, 5, most=400))
def test_a_parameter_changes_a_result_or_is_named(plain_run, files, name, parameter):
    job, before, whole = plain_run(name)
    key = parameter.key
    try:
        after, changed = found(
            files, name, {**job, key: other_value(files, parameter, job.get(key, parameter.default))}
        )
    except QgsProcessingException:
        return  # A refusal is not silent.
    said = f"{key} is not used" in after.warnings + after.log
    if said:
        assert {each: changed[each] for each in whole if "FS" in each} == {
            each: whole[each] for each in whole if "FS" in each
        }
    no_sides = key.startswith("SIDE_") and "side resistance adds nothing" in after.warnings
    assert changed != whole or said or no_sides or (key in after.warnings and key not in before.warnings)


@pytest.mark.parametrize("name", sweep(NAMES, 2))
def test_an_ordinary_run_with_a_dialogs_defaults_names_nothing(files, name):
    made = algorithm(name)
    defaults = {each.name(): each.defaultValue() for each in made.parameterDefinitions()}
    job = plain_job(files, name)
    assert "is not used" not in run(name, defaults, job, {main_output(made): "TEMPORARY_OUTPUT"}).warnings


def point_load(files):
    return [files.one("point", (-10, 0), magnitude=100)]


TOGETHER = [
    ("SECTION_COUNT", True, lambda files: {"SECTION_COUNT": 5, "SECTIONS": other_layer(files, "SECTIONS")}),
    ("SECTION_COUNT", True, lambda files: {"SECTION_COUNT": 5, "SECTION_SPACING": 10}),
    ("SECTION_SPACING", True, lambda files: {"SECTION_SPACING": 5, "SECTIONS": other_layer(files, "SECTIONS")}),
    ("COHESION", True, lambda files: {"COHESION_RASTER": other_layer(files, "COHESION_RASTER")}),
    ("COHESION", True, lambda files: {"SLIP_COHESION": 2, "SLIP_KIND": "elevation"}),
    ("FRICTION", False, lambda files: {"SLIP_FRICTION": 20, "SIDE_K": "k0", "SLIP_KIND": "elevation"}),
    ("SIDE_K", True, lambda files: {"SIDE_K": "k0", "SIDE_K_VALUE": 0.5}),
    ("SIDE_MODE", False, lambda files: {"SIDE_MODE": "mobilised", "SIDE_K_VALUE": 0.5}),
    ("SAT_UNIT_WEIGHT", True, lambda files: {"SAT_UNIT_WEIGHT": 21, "RU": 0.1}),
    ("SAT_UNIT_WEIGHT", False, lambda files: {"SAT_UNIT_WEIGHT": 21, "WATER_DEPTH": 2}),
    ("LOAD_WIDTH", True, lambda files: {"LOAD_WIDTH": 5, "LOADS": other_layer(files, "LOADS")}),
    ("LOAD_WIDTH", False, lambda files: {"LOAD_WIDTH": 5, "LOADS": point_load(files)}),
    ("OVERALL_ANGLE", False, lambda files: {"OVERALL_ANGLE": 15, "METHODS": ["bishop", "mstab"]}),
    ("PROFILE", True, lambda files: {"MAX_DEPTH": 5, "PROFILE_KIND": "elevation"}),
    ("DEPTH_FIELD", True, lambda files: {"DEPTH_FIELD": "depth", "BOREHOLES": None, "MAX_DEPTH": 5}),
    ("SURFACE_TYPES", True, lambda files: {"SURFACE_TYPES": files.one("polygon", HILL_OUTLINE)}),
    ("MAX_BODIES", True, lambda files: {"MAX_BODIES": 3}),
    ("FLAT_SHARE", False, lambda files: {"FLAT_SHARE": 0.2, "SECTION_SHAPE": "trapezoid"}),
    (
        "DISTRIBUTION",
        True,
        lambda files: {"DISTRIBUTION": "lognormal", "FRICTION_SD": None, "WATER_SD": 1, "WATER_DEPTH": 3},
    ),
]


# A storm refuses ru, and the hill's design check is on a given body, with no section.
OTHERWISE = {("rainfallmap", "SAT_UNIT_WEIGHT"), ("designcheck", "LOAD_WIDTH")}


@pytest.mark.parametrize(("key", "named", "change"), sweep(TOGETHER, 6))
def test_one_parameter_beside_another(files, key, named, change):
    given = change(files)
    for name in sweep([each for each in taking(*given) if (each, key) not in OTHERWISE], 1):
        assert (f"{key} is not used: " in run(name, hill_job(files, name), given).warnings) == named, name


@pytest.mark.parametrize("name", sweep(taking("WATER_DEPTH"), 1))
def test_a_misspelt_key_is_named_with_the_likely_one(files, name):
    warnings = run(name, hill_job(files, name), WATER_DEPT=1, kh=0.1).warnings
    assert "WATER_DEPT is not used: this algorithm has no such parameter. Did you mean WATER_DEPTH?" in warnings
    assert "kh is not used" in warnings
