"""Parameters that run every algorithm on the example site."""

from pathlib import Path


def example_parameters(folder):
    def file(name):
        return str(Path(folder) / name)

    dem, outline, sections = (
        {"DEM": file("dem.tif")},
        {"OUTLINE": file("outline.gpkg")},
        {"SECTIONS": file("sections.gpkg")},
    )
    site = {
        **dem,
        "MATERIALS": file("materials.csv"),
        "LAYER_BASES": [file("base_1_colluvium.tif"), file("base_2_claystone.tif")],
        "WATER_TABLE": file("water_table.tif"),
    }
    shape = {**dem, **outline, "SLIP_SURFACE": file("slip_surface.tif")}
    body = {**site, **shape}
    embankment = {
        "HEIGHT": 6,
        "SLOPE": 1.5,
        "COHESION": 5,
        "FRICTION": 28,
        "UNIT_WEIGHT": 19,
        "SUBSOIL_COHESION": 22,
        "SUBSOIL_FRICTION": 5,
    }
    volumes = {"MIN_VOLUME": 8000, "MAX_VOLUME": 40000}
    return {
        "examplesite": {},
        "definesite": site,
        "sectionsite": {"TABLE": file("section.csv"), "MATERIALS": file("materials.csv")},
        "boreholesite": {
            **dem,
            "BOREHOLES": file("borehole_logs.csv"),
            "TREND": "landform",
            "MATERIALS": file("materials.csv"),
        },
        "earthworks": {
            "SITE": file("site.json"),
            "AREAS": file("buttress.gpkg"),
            "FILL": "Rockfill",
            "FILL_COHESION": 0,
            "FILL_FRICTION": 42,
            "FILL_UNIT_WEIGHT": 20,
        },
        "seepage": {
            **site,
            "FLOOR": file("floor.tif"),
            "HEADS": [file("heads.gpkg")],
            "DRAINS": [file("drains.gpkg")],
            "RECHARGE": 250,
            "CELL_SIZE": 10,
        },
        "groundmodel": {"POINTS": file("spot_heights.gpkg"), "BREAKLINES": file("breaklines.gpkg")},
        "ellipsoidsurface": {**dem, "CENTER": "500165,5200095", "CENTER_Z": 490, "RADIUS": 65},
        "planarsurface": {**dem, "PLANES": file("planes.gpkg"), "OUTLINE": file("block.gpkg")},
        "profilesurface": {**dem, "PROFILE": file("profile.gpkg"), "WIDTH": 60},
        "outlinesurface": {**dem, **outline, "BOREHOLES": file("boreholes.gpkg")},
        "crosssections": body,
        "bodymesh": shape,
        "deposit": {**shape, "PATH": file("deposit_path.gpkg"), "RIVER": file("river.gpkg")},
        "hovland3d": {**body, "LOADS": [file("anchors.gpkg")]},
        "hovland2d": body,
        "mstab3d": body,
        "perturbations3d": {**body, "PRISMS": "triangles"},
        "sideresistance": {**body, "OUTLINE": file("block.gpkg")},
        "stability3d": {
            **body,
            "METHODS": ["hovland", "bishop", "janbu", "spencer", "morgenstern_price", "mstab", "perturbations"],
        },
        "stability2d": {**body, **sections},
        "designcheck": {**body, "SUPPORTS": [file("supports.gpkg")], "CASES": file("cases.csv"), "METHOD": "janbu"},
        "backanalysis": {**body, "METHOD": "janbu"},
        "sensitivity": body,
        "probability": {**body, "COHESION_SD": 3, "FRICTION_SD": 2, "WATER_SD": 1, "SAMPLES": 300},
        "sideresistancechart": {},
        "endeffects": embankment,
        "geotextile": {**embankment, "ULTIMATE_STRENGTH": 200},
        "critical2d": {**site, **sections, "EFFORT": "quick"},
        "critical3d": {**site, **volumes, "EFFORT": "quick"},
        "criticalcircle": {**site, **sections},
        "criticalsurface": {**site, **volumes, "EFFORT": "quick"},
        "stabilitymap": {**site, **volumes, "EFFORT": "quick"},
        "infiniteslope": {**site, "DEPTH": 3},
        "rainfallmap": {**site, "DEPTH": 2, "STORM": file("storm.csv"), "DIFFUSIVITY": 1e-4},
        "displacementmap": {**site, "DEPTH": 2, "PGA": 0.3, "PGV": 25},
        "displacement": {**body, "RECORD": file("record.csv")},
        "scoremap": {**dem, "MAP": file("water_table.tif"), "INVENTORY": file("outline.gpkg")},
    }


def all_outputs(algorithm, folder):
    """A path in `folder` for each file that an algorithm can write."""
    suffixes = {"sink": ".gpkg", "rasterDestination": ".tif", "folderDestination": ""}
    return {
        each.name(): str(
            Path(folder) / (each.name().lower() + suffixes.get(each.type(), "." + each.defaultFileExtension()))
        )
        for each in algorithm.destinationParameterDefinitions()
    }
