"""Random strata, drawn as a careless hand would draw them, come back as they were."""

import numpy as np
import pytest
from slope3d.slope3d_plugin.engine.surfaces.drawing.pieces import BASE, GROUND, Piece
from slope3d.slope3d_plugin.engine.surfaces.drawing.section import Drawing
from support.sweeps import sweep

NAMES, SLIP_OF_HAND = list("ABCD"), 0.08
STATIONS = np.linspace(0, 100, 2001)


def visible_parts(level, above):
    """The stretches of a base that lie below all that is above it, as a section shows them."""
    shown = np.pad(level < above, 1)
    for first, last in np.flatnonzero(np.diff(shown)).reshape(-1, 2):
        index = np.unique(np.clip([first - 1, *range(first + -first % 200, last, 200), last], 0, STATIONS.size - 1))
        if last - first > 60:
            yield np.column_stack([STATIONS, level])[index]


@pytest.mark.parametrize("seed", sweep(range(60), 4))
def test_strata_that_crop_out_and_pinch_out(seed):
    random, knots = np.random.default_rng(seed), STATIONS[::200]
    tops = [np.interp(STATIONS, knots, np.sort(random.uniform(20, 45, knots.size)))]
    pieces = [Piece(GROUND, "ground", [np.column_stack([knots, tops[0][::200]])])]
    for material in range(3):
        level = np.interp(STATIONS, knots, 32 - 7 * material + np.cumsum(random.normal(0, 2, knots.size)))
        for line in visible_parts(level, tops[-1]):
            line[[0, -1]] += random.uniform(-SLIP_OF_HAND, SLIP_OF_HAND, (2, 2))
            pieces.append(Piece(BASE, NAMES[material], [line[:: random.choice([1, -1])]], material))
        tops.append(np.minimum(level, tops[-1]))
    # The table lists only what the section has.
    warnings, names = [], [*dict.fromkeys(each.name for each in pieces[1:]), NAMES[-1]]
    pieces[1:] = [each._replace(material=names.index(each.name)) for each in pieces[1:]]
    section = Drawing(
        [pieces[each] for each in random.permutation(len(pieces))], names, None, warnings.append
    ).section()
    for material, (top, bottom) in enumerate(zip(tops, [*tops[1:], tops[-1] - 9])):
        thick = top - bottom > 10 * SLIP_OF_HAND
        middle = 0.5 * (top + bottom)[thick]
        stratum = sum((middle < base(STATIONS[thick]) for base in section.bases), np.zeros(middle.size, dtype=int))
        assert {section.strata[each] for each in stratum} <= {NAMES[material]}
    assert [each for each in warnings if "ends within" in each] == []
