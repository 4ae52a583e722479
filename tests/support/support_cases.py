"""Verification cases of supports and partial factors, on the slab. See verification.py."""

from . import sites
from .qgis_run import run
from .strength_cases import CLOSED, HALF, PLAIN, slab_of

ANCHOR = {"type": "anchor", "plunge": 15, "capacity": 600, "bond": 80, "bond_length": 6}
NAIL = {"type": "nail", "plunge": 15, "length": 14, "capacity": 250, "bond": 30, "plate": 50}
PILE = {"type": "pile", "length": 10, "capacity": 500}


def heads(files, rows, columns, azimuth, **values):
    """A grid of points on the slab, which point straight into the slope."""
    places = [
        (-18 + 45 * row / rows, -15 + 30 * (col + 0.5) / columns) for row in range(rows) for col in range(columns)
    ]
    way = {"azimuth": (azimuth + 180) % 360} if "plunge" in values else {}
    return [files.vector("point", [(place, values | way) for place in sites.turned(places, azimuth)])]


def rows_of(files, rows, spacing, azimuth, **values):
    """Rows that reach beyond both sides of the slab, and find their own way into the slope."""
    lines = [sites.turned([(-18 + 45 * row / rows, side) for side in (-22, 22)], azimuth) for row in range(rows)]
    return [files.vector("line", [(line, values | {"spacing": spacing}) for line in lines])]


def supported_slab(files, azimuth):
    slab = slab_of(files, azimuth, **PLAIN)
    supports = {
        "30 anchors of 7 m": (heads(files, 5, 6, azimuth, **ANCHOR, length=7), 0.8999),
        "30 anchors of 12 m": (heads(files, 5, 6, azimuth, **ANCHOR, length=12), 1.0596),
        "30 anchors of 20 m, as rows": (rows_of(files, 3, 3, azimuth, **ANCHOR, length=20), 1.1747),
        "100 nails": (heads(files, 10, 10, azimuth, **NAIL), 1.1827),
        "100 nails, as rows": (rows_of(files, 5, 1.5, azimuth, **NAIL), 1.1827),
        "20 passive piles": (heads(files, 4, 5, azimuth, **PILE), 1.0709),
        "20 active piles": (
            heads(files, 4, 5, azimuth, **PILE, mode="active"),
            0.8999 / (1 - 1e4 / sites.SLAB_DRIVING),
        ),
    }
    for name, (layers, fs) in supports.items():
        found = run("stability3d", slab, SUPPORTS=layers, METHODS=["janbu"])
        yield f"{name}, janbu", fs, found["FS"], HALF, CLOSED
        yield f"{name}, on the main section", fs, found["FS_2D"], HALF, CLOSED
    needed = run("backanalysis", slab, UNKNOWN="support_force", TARGET_FS=1.3, METHOD="janbu", SUPPORT_PLUNGE=15)
    yield "the active force for FS 1.3 (kN)", 19_200, needed["VALUE"], HALF, CLOSED
    yield "the same in 2D (kN/m)", 640, needed["VALUE_2D"], HALF, CLOSED
    traffic = [files.one("polygon", sites.rectangle(-40, 40, -25, 25, azimuth), magnitude=10, action="variable")]
    cases = files.table({"name": "as it is", "target": 1}, {"name": "DA1 combination 2", "standard": "ec7_da1_c2"})
    for row, fs in zip(run("designcheck", slab, LOADS=traffic, CASES=cases).rows(), (0.8843, 0.7042)):
        yield f"a variable surcharge, {row['name']}", fs, row["fs"], HALF, CLOSED
