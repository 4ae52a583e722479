"""What an engineer should know about a set of logs, and about the model that they give."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ...geometry.arrays import Array
from ...geometry.fields import Raster
from ...geometry.polygons import contains, extent
from ...geometry.terrain import Terrain
from ...places import listed, near
from .landform import landform
from .model import BoreholeModel

_OFF_GROUND = 0.5  # m
_MISFIT = 0.1  # m
_OUTLIER, _LEAST_OUTLIER, _ENOUGH_HOLES = 5.0, 2.0, 6  # times the median error, and m
# A cutting lies this deep below the ground that is smoothed over this width (m).
_CUTTING_DEPTH, _CUTTING_WIDTH, _BESIDE_CUTTING, _CUTTING_PROBES = 2.0, 12.0, 40.0, 400
_MOST_NAMED = 5


def some_holes(model: BoreholeModel, which: Array) -> str:
    names = [hole.name for hole, chosen in zip(model.holes, which) if chosen]
    return listed(names, _MOST_NAMED)


def model_warnings(model: BoreholeModel, names: Sequence[str]) -> Iterator[str]:
    """`names` are those of the materials."""
    off = np.array([hole.top for hole in model.holes]) - model.at_holes
    if (far := np.abs(off) > _OFF_GROUND).any():
        yield (
            f"The ground level of {some_holes(model, far)} differs from the DEM by up to {np.abs(off).max():.1f} m. "
            "Depths are measured from the hole's own level. Check its place and its datum."
        )
    yield from _repeats(model, names)
    yield from _cuttings(model)
    for number, (base, evidence, level) in enumerate(zip(model.bases, model.evidence, model.levels(*model.places.T))):
        name, is_met = names[model.order[number]], evidence.low == evidence.high
        if not is_met.any():
            yield f"No hole reaches the base of '{name}'. It is put just below the holes that end in it: a guess."
        elif is_met.sum() == 1 and len(model.holes) > 1:
            yield f"Only {some_holes(model, is_met)} shows the base of '{name}', so its shape is a guess."
        if (missed := is_met & (np.abs(level - np.minimum(evidence.low, model.at_holes)) > _MISFIT)).any():
            yield (
                f"The model cannot match the base of '{name}' in {some_holes(model, missed)}. Check that no two holes "
                "have the same coordinates."
            )
        yield from _outliers(model, np.where(is_met, base.errors, np.nan), f"the base of '{name}'")
    if model.water is not None:
        yield from _outliers(model, model.water.errors, "the water")
    if (artesian := np.array([(hole.water_depth or 0.0) < 0 for hole in model.holes])).any():
        yield (
            f"The water in {some_holes(model, artesian)} stands above the ground. It is taken to be at the ground, "
            "which understates an artesian pressure, and so overstates FS."
        )


def _cuttings(model: BoreholeModel) -> Iterator[str]:
    """The holes seldom show whether what follows the ground also follows it down into a cutting."""
    if not any(each.trend == "ground" for each in (*model.bases, model.water) if each):
        return
    grid = model.terrain.rough(extent(model.explored, _BESIDE_CUTTING), _CUTTING_PROBES)
    x, y = grid.centres()
    ground = model.ground(x, y)
    sunk = landform(Terrain(Raster(grid, ground), grid), _CUTTING_WIDTH)(x, y) - ground
    if (deep := (sunk > _CUTTING_DEPTH) & contains(model.explored, x, y)).any():
        yield (
            f"There is a cutting or a gully {near(x, y, deep)}, and the strata or the water are taken to follow the "
            "ground down into it. If it was cut into them, they lie higher there: set TREND to landform."
        )


def _repeats(model: BoreholeModel, names: Sequence[str]) -> Iterator[str]:
    if len(set(model.order)) < len(model.order):
        usual = Counter(tuple(hole.materials) for hole in model.holes).most_common(1)[0][0]
        odd = np.array([not _follows(hole.materials, usual) for hole in model.holes])
        which = f" The order in {some_holes(model, odd)} is not the usual one." if 0 < odd.mean() < 0.5 else ""
        yield (
            f"To keep the order of every log, a material comes more than once: "
            f"{', '.join(names[each] for each in model.order)}.{which} That is right for a lens or for repeated beds; "
            "else check the logs."
        )


def _follows(materials: Sequence[int], usual: Sequence[int]) -> bool:
    places = [usual.index(each) for each in materials if each in usual]
    return places == sorted(set(places))


def _outliers(model: BoreholeModel, errors: Array, what: str) -> Iterator[str]:
    sizes = np.abs(errors)
    if np.isfinite(sizes).sum() >= _ENOUGH_HOLES and np.nanmax(sizes) > max(
        _OUTLIER * np.nanmedian(sizes), _LEAST_OUTLIER
    ):
        worst = int(np.nanargmax(sizes))
        yield (
            f"In {model.holes[worst].name}, {what} is {sizes[worst]:.1f} m "
            f"{'lower' if errors[worst] > 0 else 'higher'} than the other holes predict. It is used as logged: check "
            "it."
        )
