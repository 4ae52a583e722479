"""Runs the site files in published/ through Processing. As a script, it prints each FS beside the published one."""

import csv
import math
import sys
from functools import cache
from typing import NamedTuple

from . import ROOT
from .qgis_run import run, start

FOLDER = ROOT / "published"
TOLERANCES = {"printed": 0.01, "traced": 0.025}
FREE_FORM, FREE_ABOVE, FREE_BELOW = "free-form search", 0.02, 0.03
SLICE_COUNTS = (200, 50, 73, 100, 195, 500, 2000)


class Miss(NamedTuple):
    """`check` is the FS of the same surface by XSLOPE 1.1.1 on 200 slices, where it has the same method; or by a plain
    sum of 2,000 slices, `by_hand`.

    `instead` is the method that stands in for one that has no solution.
    """

    reason: str
    check: float | None = None
    instead: str | None = None
    by_hand: bool = False


LOWER_CIRCLE = "Our search finds a lower circle than the published one"
LOWER_SURFACE = "Our search finds a lower surface along the seam, which has {} by Spencer's method"
COMPOSITE = "On a composite surface the source takes moments, and we sum forces along the base"
AS_TRANSCRIBED = "The section as transcribed has a lower FS than its source gives"
PASSIVE = "With these passive sheets, another program agrees with us and not with the source"
UNCHECKED = "The transcription is unchecked, and as it stands gives another FS"
SUMMED_GRIP = (
    "We sum each sheet's grip along it, where the source has one rate. With that rate XSLOPE misses too, at {}"
)
IN_SOFT_CLAY = (
    "Our search finds a lower circle, in the soft clay under the fill. The published one is deep, and with a MIN_DEPTH "
    "of 7 m we find {}"
)
HEAVING = (
    "The water lifts the ground at the toe, so ever smaller circles there have ever less FS. On one 3 m deep, we have "
    "1.191 by Bishop's method, and XSLOPE has 1.220"
)
MISSES = {
    ("vp007", "morgenstern_price"): Miss(LOWER_SURFACE.format(1.224)),
    ("vp007", "bishop"): Miss(LOWER_SURFACE.format(1.224)),
    ("vp008", "bishop"): Miss("The surface is no circle, so Bishop's FS depends on the axis. We fit one, and warn"),
    ("vp009", "bishop"): Miss(LOWER_SURFACE.format(0.694)),
    ("vp022a", "hovland"): Miss(COMPOSITE),
    ("vp022b", "hovland"): Miss(COMPOSITE),
    ("vp039b", "spencer"): Miss(AS_TRANSCRIBED, 1.3328),
    ("vp039d", "spencer"): Miss(
        "The sheet lies on a contact, and we let it press on the side with less friction. On the other side FS is 1.343"
    ),
    ("vp040", "janbu"): Miss(AS_TRANSCRIBED, 1.002 / 1.0782),
    ("vp040", "spencer"): Miss(AS_TRANSCRIBED, 1.0606),
    ("vp040", "morgenstern_price"): Miss(AS_TRANSCRIBED, 1.0379),
    ("vp042b", "spencer"): Miss(AS_TRANSCRIBED, 1.8813),
    ("vp044b", "spencer"): Miss(LOWER_CIRCLE, 1.5189),
    ("vp044b", "janbu"): Miss(LOWER_CIRCLE, 1.5472 / 1.0649),
    ("vp050", "janbu"): Miss(PASSIVE, 1.4485 / 1.0406),
    ("vp050", "morgenstern_price"): Miss(PASSIVE, 1.5571),
    ("vp051", "hovland"): Miss("We resolve KH on each base. The source takes its moment, at the slice's centre"),
    ("vp054b", "bishop"): Miss("Our pile acts in full along the base. A passive one gives 1.198; others publish 1.223"),
    ("vp059", "bishop"): Miss(UNCHECKED, 0.6304, by_hand=True),
    ("vp059", "janbu"): Miss(UNCHECKED, 0.5660, by_hand=True),
    ("vp059", "spencer"): Miss("Spencer's method has no root here. Ours is Janbu's", 0.5660, "janbu", by_hand=True),
    ("vp066", "bishop"): Miss("The section is traced, and as traced has a lower FS", 2.2432),
    ("vp066", "spencer"): Miss("The section is traced, and as traced has a lower FS", 2.2441),
    ("vp072a", "bishop"): Miss(HEAVING),
    ("vp072a", "spencer"): Miss(HEAVING),
    ("vp072a", "morgenstern_price"): Miss(HEAVING),
    ("vp073", "bishop"): Miss(IN_SOFT_CLAY.format(1.759), 1.1352),
    ("vp073", "janbu"): Miss(IN_SOFT_CLAY.format(1.627), 1.1444 / 1.0663),
    ("vp073", "spencer"): Miss(IN_SOFT_CLAY.format(1.759), 1.1353),
    ("vp075", "bishop"): Miss(LOWER_CIRCLE, 1.4251),
    ("vp075", "spencer"): Miss(LOWER_CIRCLE, 1.4210),
    ("vp075", "morgenstern_price"): Miss(LOWER_CIRCLE, 1.4235),
    ("vp076b", "bishop"): Miss(LOWER_CIRCLE, 1.0718),
    ("vp076b", "spencer"): Miss(LOWER_CIRCLE, 1.0780),
    ("vp076b", "morgenstern_price"): Miss(LOWER_CIRCLE, 1.0776),
    ("vp077a", "bishop"): Miss(
        "We count no capillary flow. With next to none, XSLOPE agrees; with 3 m it has 1.665", 1.6398
    ),
    ("vp084a", "morgenstern_price"): Miss(LOWER_CIRCLE, 0.7541),
    ("vp085a", "morgenstern_price"): Miss(
        "We refuse, as no root has every m_α above zero. Ours is Bishop's, which with φ = 0 on a circle is the same",
        instead="bishop",
    ),
    ("vp088", "spencer"): Miss(SUMMED_GRIP.format(1.058)),
    ("vp094", "bishop"): Miss(SUMMED_GRIP.format(1.017)),
    ("vp095", "spencer"): Miss("The source uses the two stages of 1970, and we use the three of vp096", 1.4342),
    ("vp099", "spencer"): Miss(LOWER_CIRCLE, 1.5103),
    ("vp099", "morgenstern_price"): Miss(LOWER_CIRCLE, 1.5073),
    ("vp106c", "bishop"): Miss("The sources differ: Cai and Ugai give 1.37. The other three spacings are met"),
}


@cache
def problems():
    """The rows of problems.csv, by problem and then by method."""
    found = {}
    with (FOLDER / "problems.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            found.setdefault(row["problem"], {})[row["method"]] = row | {"fs": float(row["fs"])}
    return found


def site_of(name):
    """After Seepage, if it has a table of heads."""
    site, heads = FOLDER / f"{name}.json", FOLDER / f"{name}_heads.csv"
    return (
        run("seepage", SITE=site, HEADS=[str(heads)], OUTPUT="TEMPORARY_OUTPUT")["OUTPUT"] if heads.exists() else site
    )


def results(name, slice_counts=SLICE_COUNTS):
    """For each published method, our FS on each number of slices. A search has slices of its own, and one FS."""
    rows, site = problems()[name], {"SITE": site_of(name)}
    first = next(iter(rows.values()))
    if first["surface"] == "circle search":
        return {method: [search(site | {"MIN_DEPTH": first["min_depth"]}, method)] for method in rows}
    if first["surface"] == FREE_FORM:
        return {method: [run("critical2d", site, METHOD=method)["FS"]] for method in rows}
    used = {method: MISSES.get((name, method), Miss("")).instead or method for method in rows}
    found = [run("stability2d", site, METHODS=list(used.values()), SLICES=count) for count in slice_counts]
    return {method: [each[f"FS_{used[method].upper()}"] for each in found] for method in rows}


def is_met(name, method, fs):
    row = problems()[name][method]
    if fs is None:
        return False
    if row["surface"] == FREE_FORM:
        return -FREE_BELOW <= fs / row["fs"] - 1 <= FREE_ABOVE
    return abs(fs / row["fs"] - 1) <= TOLERANCES[row["geometry"]]


def search(parameters, method):
    if method != "janbu_corrected":
        return run("criticalcircle", parameters, METHOD=method)["FS"]
    # Janbu's factor for a soil with both c and φ, from the arc's depth below its chord.
    found = run("criticalcircle", parameters, METHOD="janbu")
    first, *_, last = found.rows()[0]["geometry"].vertices()
    chord = first.distance3D(last)
    bulge = (found["RADIUS"] - math.sqrt(found["RADIUS"] ** 2 - chord**2 / 4)) / chord
    return found["FS"] * (1 + 0.5 * (bulge - 1.4 * bulge**2))


def main(names):
    start()
    unexplained = 0
    print(f"{'Problem':9}{'Method':19}{'Published':>10}{'Ours':>8}{'Difference':>12}")
    for name in names or problems():
        for method, (fs,) in results(name, SLICE_COUNTS[:1]).items():
            published, miss = problems()[name][method]["fs"], MISSES.get((name, method))
            verdict = miss.reason if miss else "" if is_met(name, method, fs) else "MISSED, with no known reason"
            unexplained += bool(verdict and not miss)
            fs = math.nan if fs is None else fs
            print(f"{name:9}{method:19}{published:10.3f}{fs:8.3f}{fs / published - 1:+12.2%}  {verdict}", flush=True)
    return unexplained


if __name__ == "__main__":
    sys.exit(bool(main(sys.argv[1:])))
