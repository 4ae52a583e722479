"""The verification cases, run through files and Processing. The tests assert them, and the manual tabulates them.

Each case yields rows of (what, expected, ours, tolerance, source). A tolerance of None is a comparison only.
"""

from functools import partial

from . import map_cases, seam_site, sites, strength_cases, support_cases, water_cases
from .chart_solver import chart_ratio
from .qgis_run import run

CLOSED, REFERENCE, PUBLISHED, SCOOPS = "closed form", "reference solver", "Fredlund and Krahn 1977", "Scoops3D 1.0"
COLUMN_METHODS = ["hovland", "bishop", "janbu", "spencer", "morgenstern_price", "perturbations"]
HALF, ONE, WIDE = 0.005, 0.01, 0.015


def by_method(label, results, expected, tolerance, source):
    for method, value in expected.items():
        yield f"{label}, {method}", value, results[f"FS_{method.upper()}"], tolerance, source


def slab(files, azimuth):
    site = sites.slab(files, azimuth)
    dry = run("hovland3d", site)
    yield "volume", 9000, dry["VOLUME"], HALF, CLOSED
    yield "direction", azimuth, dry["AZIMUTH"], 0.1 / azimuth, CLOSED
    yield "dry, hovland on sections", 0.8999, run("hovland2d", site)["FS"], HALF, CLOSED
    for label, more, fs, mstab in (("dry", {}, 0.8999, 0.8901), ("water 2 m down", {"WATER_DEPTH": 2}, 0.6417, 0.6620)):
        found = run("stability3d", site, more, METHODS=COLUMN_METHODS)
        yield from by_method(label, found, dict.fromkeys(COLUMN_METHODS, fs), HALF, CLOSED)
        yield (
            f"{label}, perturbations on triangles",
            fs,
            run("perturbations3d", site, more, PRISMS="triangles")["FS"],
            HALF,
            CLOSED,
        )
        yield f"{label}, mstab on the width", mstab, run("mstab3d", site, more)["FS"], HALF, CLOSED
    yield "dry, mstab on the base", 0.8999, run("mstab3d", site, COHESION_ON="base")["FS"], HALF, CLOSED
    both = ["hovland", "janbu"]
    yield from by_method(
        "KH 0.1", run("stability3d", site, KH=0.1, METHODS=both), dict.fromkeys(both, 0.6850), HALF, CLOSED
    )
    for mode, values in (("external", (1.0473, 1.0195, 0.9931)), ("mobilised", (1.0406, 1.0172, 0.9937))):
        for k, fs in zip(("k0", "ktau", "ka"), values):
            yield (
                f"sides {k} {mode}, janbu",
                fs,
                run("sideresistance", site, SIDE_K=k, SIDE_MODE=mode)["FS"],
                WIDE,
                CLOSED,
            )
        yield (
            f"sides ktau {mode}, hovland",
            values[1],
            run("hovland3d", site, SIDE_K="ktau", SIDE_MODE=mode)["FS"],
            WIDE,
            CLOSED,
        )
    janbu = {**site, "METHOD": "janbu"}
    yield "back-analysed φ", 16.93, run("backanalysis", janbu)["VALUE"], HALF, CLOSED
    yield "back-analysed φ with sides", 14.67, run("backanalysis", janbu, SIDE_K="ktau")["VALUE"], HALF, CLOSED
    yield (
        "yield KH for c = 15",
        0.0754,
        run("backanalysis", janbu, UNKNOWN="kh", SLIP_COHESION=15)["VALUE"],
        HALF,
        CLOSED,
    )
    yield (
        "probability of failure",
        0.1654,
        run("probability", janbu, SLIP_COHESION=10, COHESION_SD=2)["PROBABILITY"],
        HALF,
        CLOSED,
    )


FK_PUBLISHED = {
    ("dry", False): (1.928, 2.080, 2.073, 2.076),
    ("ru", False): (1.607, 1.766, 1.761, 1.764),
    ("piezometric", False): (1.693, 1.834, 1.830, 1.832),
    ("dry", True): (None, 1.377, 1.373, 1.370),
    ("ru", True): (None, 1.124, 1.118, 1.118),
}
# Hovland, Bishop, Janbu, Spencer, and perturbations from Mohr's and from Fellenius's stress.
FK_REFERENCE = {
    ("2d", "dry", False): (1.9277, 2.0756, 1.8770, 2.0719, 2.0757, 2.0595),
    ("2d", "piezometric", False): (1.6934, 1.8290, 1.6777, 1.8276, 1.8302, 1.8162),
    ("2d", "dry", True): (1.3131, 1.3800, 1.3294, 1.3798, 1.3792, 1.3676),
    ("3d", "dry", False): (2.0803, 2.2663, 2.1067, 2.2621, 2.2709, 2.2551),
    ("3d", "piezometric", False): (1.9151, 2.0866, 1.9645, 2.0839, 2.0916, 2.0779),
    ("3d", "dry", True): (1.7094, 1.8280, 1.7716, 1.8263, 1.8268, 1.8159),
    ("3d", "piezometric", True): (1.6042, 1.7135, 1.6791, 1.7130, 1.7134, 1.7028),
}
# On the width, on the base, and STAB-3D: for the main section, and for the whole body.
FK_MSTAB = {
    "dry": ((1.1324, 1.2810, 1.1455), (1.4676, 1.6364, 1.4694)),
    "piezometric": ((1.0118, 1.1600, 1.0232), (1.3723, 1.5410, 1.3718)),
}


def fredlund_krahn(files, water, seam):
    site = sites.fredlund_krahn(files, water, seam)
    loose = ONE if seam else HALF
    for space, more in (("2d", {"SECTION_COUNT": 1}), ("3d", {})):
        found = run(f"stability{space}", site, more, METHODS=COLUMN_METHODS)
        if space == "2d" and (water, seam) in FK_PUBLISHED:
            published = zip(("hovland", "bishop", "spencer", "morgenstern_price"), FK_PUBLISHED[water, seam])
            yield from by_method("2D", found, {method: fs for method, fs in published if fs}, loose, PUBLISHED)
        if (space, water, seam) not in FK_REFERENCE:
            continue
        *expected, fellenius = FK_REFERENCE[space, water, seam]
        label, tolerance = space.upper(), HALF if space == "2d" else loose
        yield from by_method(
            label,
            found,
            dict(zip(("hovland", "bishop", "janbu", "spencer", "perturbations"), expected)),
            tolerance,
            REFERENCE,
        )
        other = run(f"stability{space}", site, more, METHODS=["perturbations"], INITIAL_STRESS="fellenius")
        yield f"{label}, perturbations from fellenius", fellenius, other["FS"], tolerance, REFERENCE
        if space == "3d":
            yield (
                "3D, perturbations on triangles",
                expected[-1],
                run("perturbations3d", site, PRISMS="triangles")["FS"],
                tolerance,
                REFERENCE,
            )
    if (water, seam) == ("dry", False):
        yield "volume", 153_842, found["VOLUME"], HALF, REFERENCE
    if seam and water in FK_MSTAB:
        for label, count, expected in zip(("main section", "whole body"), (1, None), FK_MSTAB[water]):
            found = run("mstab3d", site, SECTION_COUNT=count)
            for key, fs in zip(("FS_WIDTH", "FS_BASE", "FS_STAB"), expected):
                yield f"mstab, {label}, {key}", fs, found[key], ONE, REFERENCE
        yield "βg", 19.51, found["BETA_G"], ONE, REFERENCE


def cohesive_sphere(files):
    site = sites.cohesive_sphere(files)
    found = run("stability3d", site, METHODS=["hovland", "bishop", "spencer", "perturbations"])
    yield "volume", 0.6545, found["VOLUME"], HALF, CLOSED
    yield from by_method("3D", found, {"bishop": 1.402, "perturbations": 1.402}, HALF, CLOSED)
    yield "3D, perturbations on triangles", 1.402, run("perturbations3d", site, PRISMS="triangles")["FS"], HALF, CLOSED
    yield "3D, hovland", 1.4687, found["FS_HOVLAND"], HALF, REFERENCE
    # Spencer's equations have no admissible root here; any number but the closed form would be a false one.
    yield (
        "3D, spencer (may have no solution)",
        1.402,
        found["FS_SPENCER"],
        HALF if found["FS_SPENCER"] else None,
        CLOSED,
    )


def wedge(files):
    site = sites.wedge(files)
    found = run("stability3d", site, METHODS=["janbu"])
    yield "volume", 10_866, found["VOLUME"], WIDE, CLOSED
    yield "direction", 157.7, found["AZIMUTH"], 1 / 157.7, CLOSED
    methods = ["janbu", "spencer", "morgenstern_price", "perturbations"]
    yield from by_method("3D", run("stability3d", site, METHODS=methods), dict.fromkeys(methods, 1.757), WIDE, CLOSED)


def scoops(files, name):
    _, _, centre, volume, bishop, hovland, (least, most), lowest = sites.SCOOPS[name]
    site = sites.scoops_site(files, name)
    found = run(
        "stability3d", site, SLIP_SURFACE=sites.sphere(files, site["DEM"], *centre), METHODS=["hovland", "bishop"]
    )
    yield "volume", volume, found["VOLUME"], ONE, SCOOPS
    yield "given sphere, bishop", bishop, found["FS_BISHOP"], ONE, SCOOPS
    if hovland:
        yield "given sphere, hovland", hovland, found["FS_HOVLAND"], ONE, REFERENCE
    best = run("criticalsurface", site, MIN_VOLUME=least, MAX_VOLUME=most, METHOD="bishop")
    confirmed = run("stability3d", site, SLIP_SURFACE=best["OUTPUT"], METHODS=["bishop"])
    yield "search, against its own raster analysed again", confirmed["FS"], best["FS"], HALF, "the ordinary path"
    # A search may find less than Scoops3D's lattice does, as long as the ordinary path confirms it.
    yield "search, lowest FS", lowest, best["FS"], ONE if best["FS"] > lowest else None, SCOOPS


def weak_seam(files):
    """A search may find less than the reference solver's one shape does, as long as the ordinary path confirms it."""
    site, section = seam_site.site(files), seam_site.section(files)
    line = run("critical2d", site, section, OUTPUT_SLIP=files.path(".tif"))
    body = run("critical3d", site, seam_site.VOLUMES, MINIMA=1)
    for name, found, fs, again in (
        (
            "2D",
            line,
            seam_site.FS_2D,
            run("stability2d", site, section, SLIP_SURFACE=line["OUTPUT_SLIP"], METHODS=["spencer"]),
        ),
        ("3D", body, seam_site.FS_3D, run("stability3d", site, SLIP_SURFACE=body["OUTPUT"], METHODS=["spencer"])),
    ):
        yield f"{name}, lowest FS", fs, found["FS"], ONE if found["FS"] > fs else None, REFERENCE
        yield f"{name}, against its own surface analysed again", again["FS"], found["FS"], HALF, "the ordinary path"
        yield f"{name}, against Morgenstern-Price on it", found["FS_CHECK"], found["FS"], 0.05, "the ordinary path"


def embankments(files):
    paper = "Sari and others 2022"
    for soil, strength, circles, printed in (
        ("B", (14.4, 25), (1.776, 2.935, 4.086), (1.873, 3.079, 4.300)),
        ("C", (28.7, 15), (2.136, 3.530, 4.920), (2.173, 3.601, 5.046)),
    ):
        for height, slope, fs, theirs in zip((7, 4.2, 3), (1.5, 2.5, 3.5), circles, printed):
            found = run(
                "endeffects", HEIGHT=height, SLOPE=slope, COHESION=strength[0], FRICTION=strength[1], UNIT_WEIGHT=18
            )
            yield f"soil {soil}, 1:{slope}, critical circle", fs, found["FS_2D"], ONE, REFERENCE
            yield f"soil {soil}, 1:{slope}, critical circle", theirs, found["FS_2D"], None, paper
    for row, ratio, theirs in zip(found.rows(), (1.357, 1.185, 1.100), (1.365, 1.128, 1.038)):
        yield f"soil C, 1:3.5, 3D/2D at ls/H = {row['ls_over_h']:g}", ratio, row["ratio"], ONE, REFERENCE
        yield f"soil C, 1:3.5, 3D/2D at ls/H = {row['ls_over_h']:g}", theirs, row["ratio"], None, paper


def side_chart(files):
    ratios = {(row["slope"], row["k"]): row["ratio"] for row in run("sideresistancechart", WIDTH_RATIOS="1").rows()}
    for slope, k, approximate, theirs in ((5, "k0", 3.7, 3.2), (5, "ktau", 2.7, 2.10), (1, "k0", 1.15, 1.30)):
        label, ours = f"3D/2D at W/H = 1 on {slope}:1, {k}", ratios[slope, k]
        yield label, chart_ratio(slope, k), ours, HALF, "Janbu on plain slices, in the tests"
        yield label, approximate, ours, None, f"{REFERENCE}, approximate"
        yield label, theirs, ours, None, "Akhtar and Stark"


CASES = {
    "Slab with vertical sides, along the grid": partial(slab, azimuth=90),
    "Slab with vertical sides, turned to 217°": partial(slab, azimuth=217),
    **{
        f"Fredlund and Krahn, {water}{', with the seam' if seam else ''}": partial(
            fredlund_krahn, water=water, seam=seam
        )
        for seam in (False, True)
        for water in ("dry", "ru", "piezometric")
    },
    "The slab with other strengths and water": partial(strength_cases.slab_strengths, azimuth=90),
    "The same, turned to 217°": partial(strength_cases.slab_strengths, azimuth=217),
    "The slab with supports and partial factors": partial(support_cases.supported_slab, azimuth=90),
    "The supported slab, turned to 217°": partial(support_cases.supported_slab, azimuth=217),
    "The supported slab, turned to 338°": partial(support_cases.supported_slab, azimuth=338),
    "A rock slope": partial(strength_cases.rock_slope, azimuth=90),
    "The rock slope, turned to 323°": partial(strength_cases.rock_slope, azimuth=323),
    "The critical circle in weak rock": strength_cases.weak_rock_slope,
    "A plane with a tension crack": partial(strength_cases.cracked_plane, azimuth=180),
    "The plane, turned to 58°": partial(strength_cases.cracked_plane, azimuth=58),
    "Sphere in a cohesive slope": cohesive_sphere,
    "Asymmetric wedge": wedge,
    **{name: partial(scoops, name=name) for name in sites.SCOOPS},
    "The true minimum on a weak seam": weak_seam,
    "Seepage through a rectangular dam": partial(water_cases.rectangular_dam, azimuth=90),
    "The dam, turned to 215°": partial(water_cases.rectangular_dam, azimuth=215),
    "A well in an unconfined aquifer": water_cases.well,
    "Recharge between two ditches": partial(water_cases.ditches, azimuth=90),
    "The ditches, turned to 35°": partial(water_cases.ditches, azimuth=35),
    "A pipe drain under a pond": water_cases.pipe_under_pond,
    "A layered slope with a trench, in 3D": water_cases.layered_slope,
    "A storm on an even slope": map_cases.storm_on_a_slope,
    "A wide body in a metre of soil": map_cases.sheet_in_thin_soil,
    "Embankments and end effects": embankments,
    "Side resistance chart": side_chart,
}
