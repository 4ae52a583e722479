"""The calls that a release is asked to make, beyond the example of each algorithm that its own tests give."""

# Algorithms and models whose result comes of a search, and the numbers of theirs that are held.
SEARCHES = ("criticalcircle", "criticalsurface", "stabilitymap", "endeffects", "geotextile", "search_to_spencer")
HELD_OF_A_SEARCH = ("FS", "FS_2D", "FS_3D", "RATIO", "LAYERS_?D", "ALLOWABLE_STRENGTH", "BODIES.fs")

# Smaller jobs, for the examples that have these keys.
LIGHT = {
    "SLICES": 30,
    "MIN_VOLUME": 30_000,
    "MINIMA": 2,
    "SLOPES": "3",
    "WIDTH_RATIOS": "2, 5",
    "SPACING": 1,
    "SAMPLES": 40,
}
# Reports and tables of columns take most of the time. The models write reports, and the examples columns.
HEAVY_OUTPUTS = ("REPORT", "OUTPUT_COLUMNS")

# An output of one example, the example that takes it as an input, and the key.
REUSES = [
    ("groundmodel/OUTPUT.tif", "infiniteslope", "DEM"),
    ("ellipsoidsurface/OUTPUT.tif", "hovland3d", "SLIP_SURFACE"),
    ("planarsurface/OUTPUT.tif", "sideresistance", "SLIP_SURFACE"),
    ("planarsurface/OUTPUT_OUTLINE.gpkg", "sideresistance", "OUTLINE"),
    ("profilesurface/OUTPUT.tif", "hovland3d", "SLIP_SURFACE"),
    ("outlinesurface/OUTPUT_OUTLINE.gpkg", "hovland3d", "OUTLINE"),
    ("crosssections/OUTPUT.gpkg", "stability2d", "SECTIONS"),
    ("deposit/OUTPUT.tif", "infiniteslope", "DEPTH_RASTER"),
    ("deposit/OUTPUT_GROUND.tif", "infiniteslope", "DEM"),
    ("hovland3d/OUTPUT.gpkg", "outlinesurface", "OUTLINE"),
    ("hovland2d/OUTPUT.gpkg", "mstab3d", "SECTIONS"),
    ("criticalcircle/OUTPUT.gpkg", "hovland2d", "SECTIONS"),
    ("criticalsurface/OUTPUT.tif", "perturbations3d", "SLIP_SURFACE"),
    ("criticalsurface/OUTPUT_BODIES.gpkg", "stabilitymap", "AREA"),
]

# A value for keys that have no default, each with what it needs or replaces.
_ONE_SOIL = {"MATERIALS": None, "LAYER_BASES": None, "COHESION": 10, "FRICTION": 25, "UNIT_WEIGHT": 19}
_SITE = "$STORED/site"
SETTINGS = [
    {"SAT_UNIT_WEIGHT": 21, **_ONE_SOIL},
    {"WATER_DEPTH": 4, "WATER_TABLE": None},
    {"RU": 0.2, "WATER_TABLE": None},
    {"LOADS": [f"{_SITE}/anchors.gpkg", f"{_SITE}/traffic.gpkg"]},
    {"SLIP_COHESION": 4, "SLIP_FRICTION": 18},
    {"DIRECTION": 170},
    {"CELL_SIZE": 3},
    {"SIDE_K_VALUE": 0.6, "SIDE_K": "k0", "SIDE_COHESION": True, "OUTLINE": f"{_SITE}/block.gpkg"},
    {"SECTION_SPACING": 15, "SECTIONS": None},
    {"ELEMENTS": "5-12"},
    {"OVERALL_ANGLE": 20},
    {"SHEAR_EXPONENT": 1},
    {"END_LENGTH": 45},
    {"FLOOR": f"{_SITE}/base_2_claystone.tif"},
    {"BOUNDARY": f"{_SITE}/block.gpkg"},
    {"MAX_DEPTH": 10, "BOREHOLES": None},
    {"TARGET_VOLUME": 30_000, "BOREHOLES": None},
    {"MATERIAL": "Weathered claystone"},
    {"UNIT_WEIGHT_SD": 1},
    {"MIN_DEPTH": 3},
    {"SUBSOIL_DEPTH": 3, "SUBSOIL_UNIT_WEIGHT": 17, "CREST_WIDTH": 12, "WATER_LEVEL": 1, "SURCHARGE": 10},
    {"MAX_LENGTH": 15, "FIRST_LEVEL": 0.2},
    {"SCARP_ANGLE": 55},
]


def changed(example, change):
    outputs = [key for key in example["outputs"] if key not in HEAVY_OUTPUTS]
    return {"run": example["run"], "given": example["given"] | change, "outputs": outputs}


def reuses(examples):
    """By name, the calls that take a stored output as an input."""
    replaced = {"DEPTH_RASTER": {"DEPTH": None}, "SLIP_SURFACE": {"OUTLINE": None}}
    for file, name, key in REUSES:
        yield f"{name} {key}={file}", changed(examples[name], {**replaced.get(key, {}), key: f"$STORED/outputs/{file}"})


def too_slow(name, change, tried):
    """A search takes seconds: it tries one other method, no greater effort, and no change that another has tried."""
    if name not in SEARCHES:
        return False
    return change["METHOD"] != "janbu" if "METHOD" in change else "EFFORT" in change or change in tried


def changes(example, keys):
    """Changes to an algorithm's example that try its keys one at a time; the first key of each names it."""
    for key, facts in keys.items():
        usual = example.get(key, facts.get("default"))
        if facts["kind"] == "choice" or isinstance(usual, bool):
            yield from ({key: given} for given, used in facts["takes"] if usual not in (given, used))
        elif isinstance(usual, (int, float)):
            whole = len(facts["takes"]) == 2
            yield {key: usual + 2 if whole else round(0.9 * usual, 6) or 0.1}
    for setting in SETTINGS:
        if next(iter(setting)) in keys:
            yield {key: value for key, value in setting.items() if key in keys}
