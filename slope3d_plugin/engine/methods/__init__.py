"""The table of methods. A new method is one file and one row; every algorithm that takes a method lists it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Callable

from ..body.columns import Columns
from ..errors import InputError
from ..site.strength.model import Envelope
from .batch import Batch, Solved
from .bishop_janbu import bishop, bishop_batch, janbu, janbu_batch
from .hovland import hovland, hovland_batch
from .mstab import mstab
from .nearest_balance import nearest_balance
from .perturbations import perturbations
from .result import Options, Result
from .spencer_batch import spencer_batch
from .spencer_morgenstern import morgenstern_price, spencer
from .textbook_2d import maslov_berer, shakhunyants, single_block


@dataclass(frozen=True)
class Method:
    """`in_3d` says what the method takes a whole body as: "columns", "sections", or None if it is 2D only.

    `batched` gives the FS of many trials at once. An `independent` method passes no force between columns:
    a search screens it by Hovland's rather than Bishop's, and it takes only the part of a sheet's force along its base.
    A `rigorous` one balances both force and moment. `needs_line` says why a method cannot take a curved
    envelope, if it cannot. `nearest` is tried where its equations have no root.
    """

    label: str
    function: Callable[[Columns, Options], Result]
    in_3d: str | None
    equation: str
    assumptions: str
    batched: Callable[[Batch, Envelope], Solved] | None = None
    independent: bool = False
    rigorous: bool = False
    needs_line: str = ""
    nearest: Callable[[Columns, Options], Result] | None = None


METHODS = {
    "hovland": Method(
        "Hovland", hovland, "columns",
        "FS = Σ[c·A + max(W·cos δ − u·A, 0)·tan φ] / Σ W·sin α",
        "Forces between columns are neglected; seismic and applied forces are resolved on each base as the weight "
        "is. On a section this is the ordinary method of Fellenius. It is conservative for narrow, frictional or wet "
        "bodies, typically by 5 to 12 %.",
        batched=hovland_batch, independent=True,
    ),
    "bishop": Method(
        "Bishop", bishop, "columns",
        "FS = Σ S·r / (Σ W·x − Σ N·f + M),  S = [c·A·cos δ + (W − u·A·cos δ)·tan φ] / (cos δ + sin α·tan φ / FS)",
        "Simplified, after Hungr. Each column is in vertical equilibrium, and moments balance about an axis across "
        "the slide that is fitted to the slip surface; r, x and f are true lever arms, and M is the moment of "
        "seismic and applied forces. For rotational slides.",
        batched=bishop_batch,
    ),
    "janbu": Method(
        "Janbu", janbu, "columns",
        "FS = Σ (S / cos α) / (Σ W·tan α + H),  S = [c·A·cos δ + (W − u·A·cos δ)·tan φ] / (cos δ + sin α·tan φ / FS)",
        "Simplified, after Hungr, without the correction factor. Each column is in vertical equilibrium, and "
        "horizontal forces balance; H is the seismic and applied part. For translational slides; conservative on "
        "deep ones.",
        batched=janbu_batch,
    ),
    "spencer": Method(
        "Spencer", spencer, "columns",
        "Σ force = 0 and Σ moment = 0, with X = λ·E between rows",
        "Forces between rows of columns share one inclination; those within a row are horizontal. Force and moment "
        "along the slide both balance. For any shape.",
        batched=spencer_batch, rigorous=True, nearest=partial(nearest_balance, method="spencer", half_sine=False),
    ),
    "morgenstern_price": Method(
        "Morgenstern-Price", morgenstern_price, "columns",
        "Σ force = 0 and Σ moment = 0, with X = λ·sin(π·s/L)·E between rows",
        "As Spencer, but the inclination of the forces between rows follows a half sine from head to toe.",
        rigorous=True, nearest=partial(nearest_balance, method="morgenstern_price", half_sine=True),
    ),
    "mstab": Method(
        "MSTAB-3D", mstab, "sections",
        "FS = Σ (N·tan φ + c·b)·cos(βg − β) / Σ (Gw·sin β + V·cos β + W)·cos(βg − β),  N = Gw·cos β − V·sin β",
        "Sections parallel to the slide; Gw is the buoyant weight with vertical loads, V the horizontal load and W "
        "the seepage force. Forces are projected on the overall inclination βg. There is no moment equation: for "
        "known slides on a weak layer. Cohesion acts on the slice's width b, as in the paper, unless set to its base.",
        independent=True,
    ),
    "perturbations": Method(
        "Perturbations", perturbations, "columns",
        "σ = σ0·(λ + μ·v + ν·w), with three force equations and one of moment",
        "The normal stress on the base is an initial estimate σ0, corrected linearly in the base's slopes v and w "
        "until the whole body balances. Nothing is assumed of the forces between columns. For any shape.",
        rigorous=True,
    ),
    "maslov_berer": Method(
        "Maslov-Berer", maslov_berer, None,
        "FS = Σ G·[tan β − tan(β − ψ)] / Σ G·tan β,  tan ψ = tan φ + c/σ",
        "Horizontal forces on a section. A textbook form, not checked against a primary source.",
        independent=True,
    ),
    "shakhunyants": Method(
        "Shakhunyants", shakhunyants, None,
        "FS = Σ k·[c·l + (G·cos β − u·l)·tan φ] / Σ k·G·sin β,  k = cos φ / cos(β − φ)",
        "The terms of Fellenius, weighted. A textbook form, not checked against a primary source.",
        independent=True, needs_line="weighs each slice by its friction angle",
    ),
    "single_block": Method(
        "Single block", single_block, None,
        "FS = [c·L + (G·cos β − u·L)·tan φ] / (G·sin β)",
        "The whole section slides as one block on the chord from head to toe. A rough check only.",
        independent=True, needs_line="takes one c and φ for the whole section",
    ),
}  # fmt: skip
METHODS_3D = tuple(key for key, method in METHODS.items() if method.in_3d)
# These have a batched form, and an FS on nearly any body.
SIMPLIFIED_METHODS = tuple(sorted(key for key, method in METHODS.items() if method.batched and not method.rigorous))


def method_named(key: str) -> Method:
    if key not in METHODS:
        raise InputError(f"METHOD is '{key}'. Choose one of {', '.join(METHODS)}.")
    return METHODS[key]


def screening_method(key: str) -> str:
    """The simplified method by which a search for this one screens spheres and circles."""
    return key if key in SIMPLIFIED_METHODS else "hovland" if METHODS[key].independent else "bishop"


def free_form_method(key: str) -> str:
    """The same for surfaces of any shape.

    On those Bishop's method has no centre to turn about, and one without forces between columns would choose a toe that
    no soil could climb.
    """
    return key if key == "janbu" else "spencer"
