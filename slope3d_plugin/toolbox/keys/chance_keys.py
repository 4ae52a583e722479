"""The uncertainty of a site, for one body and for maps."""

from __future__ import annotations

from ...engine import limits
from ...layers.reading.materials import REQUIRED
from ...layers.reading.site import read_site
from ..job import Job
from ..kinds.outputs import RasterOutput, Value
from ..kinds.unused import Unused
from ..kinds.value_inputs import Number, choice
from . import site_keys

_SOIL_DEVIATIONS = ("COHESION_SD", "FRICTION_SD", "UNIT_WEIGHT_SD")
_STRENGTH_HELP = "Of the slip surface's own value, or else of MATERIAL, or of all materials and any weak surface."
_NO_SOIL_DEVIATION = Unused(
    lambda job: not any(job[key] for key in _SOIL_DEVIATIONS),
    "none of COHESION_SD, FRICTION_SD and UNIT_WEIGHT_SD is given",
)
_ONLY_WATER_VARIES = Unused(
    lambda job: _NO_SOIL_DEVIATION.holds(job) and not read_site(job, REQUIRED).deviations,
    "only the water level varies, and that is always normal",
)
UNCERTAINTY = (
    Number("COHESION_SD", "Deviation of cohesion", _STRENGTH_HELP, "kPa", low=0, high=1e5),
    Number("FRICTION_SD", "Deviation of friction angle", _STRENGTH_HELP, "°", low=0, high=30),
    Number(
        "UNIT_WEIGHT_SD",
        "Deviation of unit weight",
        "Of MATERIAL, or of all materials together.",
        "kN/m³",
        low=0,
        high=30,
    ),
    Number(
        "WATER_SD",
        "Deviation of water level",
        "Always normal. All heads move together, but a water table underground rises no higher than the ground.",
        "m",
        low=0,
        high=1e3,
    ),
    choice(
        "DISTRIBUTION",
        "Distribution",
        "Of strengths and weights. A normal value below zero is taken as zero.",
        ("normal", "lognormal"),
        advanced=True,
    ).unless(_ONLY_WATER_VARIES),
    Number(
        "SAMPLES",
        "Samples",
        "For a small probability, take at least ten over it.",
        default=2000,
        advanced=True,
        low=2,
        high=limits.SAMPLES,
        whole=True,
    ),
    Number("CORRELATION", "Correlation of c and φ", "Usually negative.", default=0.0, advanced=True, low=-1, high=1),
    Number(
        "SEED",
        "Seed",
        "The same seed gives the same samples.",
        default=1,
        advanced=True,
        low=0,
        high=2**31 - 1,
        whole=True,
    ),
    site_keys.MATERIAL.but(
        help="A name from MATERIALS that the deviations above apply to.", unused=(_NO_SOIL_DEVIATION,)
    ),
)
MAP_OUTPUTS = (
    RasterOutput(
        "OUTPUT_PROBABILITY", "Probability of failure", "From 0 to 1. It needs a deviation.", style="probability"
    ),
    RasterOutput(
        "OUTPUT_ERROR",
        "Sampling error of the probability",
        "How far its 95 % interval reaches to either side.",
        style="amount",
    ),
)


def _nothing_varies(job: Job) -> bool:
    """Deviations in MATERIALS are taken up only if a probability is asked for, as each sample costs a map."""
    if any(job[key] for key in (*_SOIL_DEVIATIONS, "WATER_SD")):
        return False
    return not any(job.outputs.wants(each.key) for each in MAP_OUTPUTS) or not read_site(job).deviations


NO_PROBABILITY = Unused(_nothing_varies, "no probability is found. Give a deviation, and OUTPUT_PROBABILITY")
# Every sample costs a map, so there are fewer.
FOR_MAPS = tuple(
    each.but(
        advanced=True,
        unused=(NO_PROBABILITY, *each.unused),
        **({"default": 200, "high": 20_000} if each.key == "SAMPLES" else {}),
    )
    for each in UNCERTAINTY
)
HIGHEST = Value("PROBABILITY", "Highest probability of failure")
