import math
from pathlib import Path

import numpy as np
import pytest
from qgis.core import QgsProcessingException
from scipy.optimize import brentq
from support.qgis_run import TEMPORARY, run
from support.sites import SLAB_WEIGHT, block_fs

YIELD = brentq(lambda kh: block_fs(push=kh * SLAB_WEIGHT, friction=25) - 1, 0, 1)
TIME = np.arange(401) * 0.005
# Half a second at −0.5 g, so that it is the reversed record that slides. Its ends are ramps of one step.
PULSE = np.where((TIME > 0.199) & (TIME < 0.699), -0.5, 0.0)
MOVED = 100 * 9.80665 * 0.5 * 0.5**2 * (0.5 / YIELD - 1) / 2


@pytest.fixture
def body(slab):
    return {**slab, "SLIP_FRICTION": 25, "COHESION": None, "FRICTION": None}


def written(files, text, suffix=".csv"):
    Path(path := files.path(suffix)).write_text(text, encoding="utf-8")
    return path


def table(header, factor=1.0, delimiter=",", kept=slice(None)):
    return header + "".join(f"{t:.3f}{delimiter}{a * factor:.6f}\n" for t, a in zip(TIME[kept], PULSE[kept]))


def peer(kind="ACCELERATION TIME SERIES IN UNITS OF G", sizes="NPTS=   401, DT=   .0050 SEC"):
    rows = ("".join(f"{each:14.7E}" for each in PULSE[start : start + 5]) for start in range(0, 401, 5))
    return "\n".join(["PEER NGA STRONG MOTION DATABASE RECORD", "Made up, 1/2/2003, Station 4, 90", kind, sizes, *rows])


RECORDS = {
    "plain": table("time,acceleration\n"),
    "no header": table(""),
    "commented": table("# Time Series: 2003\n# Time (s),Acceleration (g's)\n"),
    "spaces": table("time (s)  acc (m/s2)\n", 9.80665, "   "),
    "gal": table("t;acc [cm/s2]\n", 980.665, ";").replace(".", ","),
    "uneven": table("time,acceleration\n", kept=np.r_[0, 39, 40, 139, 140, 400]),
    "peer": peer(),
    "old peer": peer(sizes="  401    0.0050    NPTS, DT"),
}


@pytest.mark.parametrize("name", RECORDS)
def test_a_pulse_in_each_format(body, files, name):
    found = run("displacement", body, RECORD=written(files, RECORDS[name], ".AT2" if "peer" in name else ".csv"))
    assert (found["YIELD"], found["DISPLACEMENT"]) == pytest.approx((YIELD, MOVED), rel=0.01)
    assert bool(found.warnings) == (name == "uneven")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (table("time,acceleration\n", 981), "Set RECORD_UNIT"),
        (table("time,acceleration\n", kept=slice(None, None, -1)), "goes back"),
        (peer()[:900], "should hold 401 numbers"),
        (peer("VELOCITY TIME SERIES IN UNITS OF CM/S"), "velocities"),
        ("0.1\n0.2\n", "two columns"),
        ("", "RECORD"),
    ],
    ids=range(6),
)
def test_a_faulty_record(body, files, text, message):
    with pytest.raises(QgsProcessingException, match=message):
        run("displacement", body, RECORD=written(files, text))


def test_a_unit_and_a_factor(body, files):
    record = written(files, table("", 490.3325))
    found = run("displacement", body, RECORD=record, RECORD_UNIT="cm/s2", RECORD_SCALE=2, OUTPUT_HISTORY=TEMPORARY)
    last = found.rows("OUTPUT_HISTORY")[-1]
    assert (last["as_given"], last["reversed"]) == pytest.approx((0, MOVED), rel=0.01)


def test_a_regression_and_a_body_that_fails_without_shaking(body, slab):
    found = run("displacement", body, ARIAS=2, KH=0.1)
    expected = 10 ** (2.401 * math.log10(2) - 3.481 * math.log10(YIELD) - 3.230)
    assert (found["DISPLACEMENT"], found["D_HIGH"]) == pytest.approx((expected, expected * 10**0.656), rel=0.005)
    assert "KH is not used" in found.warnings
    failed = run("displacement", slab, ARIAS=2, REPORT=TEMPORARY)
    assert failed["YIELD"] is failed["DISPLACEMENT"] is None and "no yield coefficient" in failed.warnings
    with pytest.raises(QgsProcessingException, match="Give RECORD; or PGA"):
        run("displacement", body)
