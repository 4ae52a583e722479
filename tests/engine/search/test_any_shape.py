"""The searches of any shape, on closed forms and on generated sites."""

import math
from dataclasses import replace

import numpy as np
import pytest
from slope3d import Material, Raster, Site
from slope3d.slope3d_plugin.engine.analysis.slide import Slide
from slope3d.slope3d_plugin.engine.geometry.polygons import contains, polygon
from slope3d.slope3d_plugin.engine.methods.result import Options, Result
from slope3d.slope3d_plugin.engine.parallel.workers import threads
from slope3d.slope3d_plugin.engine.search.free_form import racing
from slope3d.slope3d_plugin.engine.search.free_form.guides import Guide, guides_in
from slope3d.slope3d_plugin.engine.search.free_form.racing import History, Runner
from slope3d.slope3d_plugin.engine.search.free_form.verdict import lost_runner_warnings, with_fallbacks
from slope3d.slope3d_plugin.engine.search.free_section.critical_line import critical_line
from slope3d.slope3d_plugin.engine.search.free_section.finalists import SolvedLine
from slope3d.slope3d_plugin.engine.search.free_section.polyline import Polyline
from slope3d.slope3d_plugin.engine.search.free_volume.arena import Arena
from slope3d.slope3d_plugin.engine.search.free_volume.cells import lattice
from slope3d.slope3d_plugin.engine.search.free_volume.critical_body import critical_body
from slope3d.slope3d_plugin.engine.search.free_volume.heats import HEATS, raced
from slope3d.slope3d_plugin.engine.search.free_volume.screening import BowlScreen
from slope3d.slope3d_plugin.engine.search.free_volume.seeds import seeded
from slope3d.slope3d_plugin.engine.search.free_volume.written import Trimmed
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from slope3d.slope3d_plugin.engine.search.volume.request import EFFORTS, Search
from support.bodies import SOIL, material
from support.generated_sites import generated
from support.search_sites import GRID, GROUND, SITES, TERRAIN, X
from support.sweeps import exhaustive_only, sweep

ROCK = {"cohesion": 400, "friction": 40, "unit_weight": 25}
HEIGHT, FACE, DIP = 20, 60, 30
WEAK = {"weak_surface": Raster(GRID, np.where(X > -25, 91 - 0.25 * X, np.nan)), "weak_cohesion": 0, "weak_friction": 10}
BEDS = {"bedding_dip": 20, "bedding_direction": 75, "bedding_cohesion": 5, "bedding_friction": 18}
EVERY_PART = SITES | {
    "weak surface": Site(GROUND, [SOIL], **WEAK),
    "cracked": Site(GROUND, [SOIL], water_depth=4.0, crack_depth=3.0, crack_water=0.5, **WEAK),
    "bedded": Site(GROUND, [material(cohesion=60, friction=35, unit_weight=24, **BEDS)]),
    "curved": Site(GROUND, [material("hoek_brown", ucs=2000, gsi=12, mi=6, unit_weight=22)]),
}


def face(x, y):
    return np.clip(-x * math.tan(math.radians(FACE)), 0, HEIGHT) + 0 * y


def plane(x, y):
    return -x * math.tan(math.radians(DIP)) + 0 * y


def block_fs(cohesion, friction):
    """Of the block above that plane through the toe."""
    dip = math.radians(DIP)
    weight = 0.5 * 25 * HEIGHT**2 * (1 / math.tan(dip) - 1 / math.tan(math.radians(FACE)))
    resisting = cohesion * HEIGHT / math.sin(dip) + weight * math.cos(dip) * math.tan(math.radians(friction))
    return resisting / (weight * math.sin(dip))


def line_on(site, start=(-60, 0), end=(20, 0), **choices):
    return critical_line(Transect(site, np.array(start, float), np.array(end, float)), "spencer", Options(), **choices)


def body_in(search, count=1):
    with threads(count) as workers:
        return critical_body(replace(search, effort=EFFORTS["quick"]), "spencer", Options(), workers, 3)


def rock_with(kind):
    rock, own = material(**ROCK), {"bedding_cohesion": 20, "bedding_friction": 25, "bedding_a": 0.3, "bedding_b": 0.6}
    if kind == "seam":
        return Site(face, [rock, Material(20, 25, 25), rock], [lambda x, y: plane(x, y) + 0.02, plane])
    if kind == "weak surface":
        return Site(face, [rock], weak_surface=plane, weak_cohesion=20, weak_friction=25)
    return Site(face, [material(**ROCK, **own, bedding_dip=DIP, bedding_direction=90)])


@pytest.mark.parametrize("kind", ["seam", "weak surface", "bedding"])
def test_in_strong_rock_it_finds_the_block_on_the_weak_plane(kind):
    assert line_on(rock_with(kind)).result.fs == pytest.approx(block_fs(20, 25), rel=0.01)


def test_a_joint_on_a_station_does_not_end_the_body():
    transect = Transect(rock_with("seam"), np.array([-60.0, 0]), np.array([20.0, 0]))
    station = np.array([30.0, transect.station[2200] + 1e-11, 55.0])
    chain = station + 1j * (transect.ground_at(station) - [0, 8, 0])
    line = Polyline.of(transect, chain, np.zeros(transect.station.size))
    assert (line.head, line.exit) == pytest.approx((30, 55))


def test_a_section_is_searched_toward_both_ends():
    found = line_on(rock_with("seam"), (20, 0), (-60, 0))
    assert found.result.fs == pytest.approx(block_fs(20, 25), rel=0.01) and found.modes[0].line.azimuth == 90


def test_in_sand_it_finds_the_infinite_slope_and_says_what_lies_deeper():
    found = line_on(Site(lambda x, y: np.clip(-x / 2, 0, 10) + 0 * y, [Material(0, 35, 19)]))
    assert found.result.fs == pytest.approx(2 * math.tan(math.radians(35)), rel=0.003)
    assert "thin skin" in " ".join(found.limits)


def test_a_crumb_of_a_seam_does_not_hide_the_slide_along_it():
    site = generated(2)
    found, deep = (critical_line(site.transect(), "spencer", Options(), depth) for depth in (0.0, site.least_depth))
    assert found.result.fs < 0.5 * deep.result.fs and "To make that the result, set MIN_DEPTH" in " ".join(found.limits)
    assert any(each.fs == pytest.approx(deep.result.fs, rel=0.01) for each in found.modes)


@exhaustive_only
def test_more_effort_does_not_lose_what_less_finds():
    site = generated(501)
    normal, thorough = (critical_line(site.transect(), "spencer", Options(), site.least_depth, each) for each in (1, 4))
    assert thorough.result.fs <= normal.result.fs


@pytest.mark.parametrize("seed", sweep([0, 1, 3, 4, 6, 7, 9, 11], 2))
def test_a_line_is_below_the_best_circle_and_holds_by_a_second_method(seed):
    site = generated(seed)
    found = critical_line(site.transect(), "spencer", Options(), site.least_depth)
    assert found.result.fs <= found.circle.result.fs and found.check.fs == pytest.approx(found.result.fs, rel=0.05)
    assert found.history.lowest[-1] == pytest.approx(found.result.fs, rel=0.015)


@pytest.mark.parametrize("name", sweep(EVERY_PART, 3))
def test_a_bowl_is_screened_as_the_ordinary_path_analyses_it(name, monkeypatch):
    search = Search(EVERY_PART[name], TERRAIN, (3000, 4000))
    seeds = seeded(search, "spencer", guides_in(search.survey.soil), History())
    best = raced(search, "spencer", seeds, [replace(HEATS[0], runners=3)], History())[0]
    bowl = Trimmed.of(search, best.genes, best.guide)
    screen = BowlScreen(Arena.around(search, bowl.genes, best.guide, 300), best.guide, "spencer", 0.0)
    ordinary = Slide(search.site, bowl.surface(60_000).bodies[0]).solve("spencer", Options())
    monkeypatch.setattr(racing, "PENALTY", 0.0)
    assert screen.cost(bowl.genes[None], lattice(60))[0] == pytest.approx(ordinary.fs, rel=0.015)


@pytest.mark.parametrize("seed", sweep([0, 3, 4, 7, 8], 1))
def test_a_body_is_closed_within_its_limits_and_holds_by_a_second_method(seed):
    search = generated(seed).search()
    found = body_in(search)
    best, body = found.modes[0], found.modes[0].slide.body
    assert best.fs <= found.first_fs and found.check.fs == pytest.approx(best.fs, rel=0.05)
    assert search.volumes[0] <= body.volume <= search.volumes[1] and not body.slip.step_count
    assert np.quantile(body.ground(body.rim.points.x, body.rim.points.y) - body.rim.z, 0.99) < 0.05 * body.depth.max()


def test_a_body_keeps_to_its_area_and_is_the_same_on_any_number_of_threads():
    area = polygon(np.array([[-40, -5], [10, -20], [30, 10], [-25, 25.0]]))
    one, three = (body_in(Search(EVERY_PART["weak surface"], TERRAIN, (1000, 20_000), area=area), n) for n in (1, 3))
    body = one.modes[0].slide.body
    assert contains(area, body.points.x, body.points.y).all() and "the edge of AREA" in one.modes[0].limits
    assert [each.fs for each in one.modes] == [each.fs for each in three.modes]


def test_a_contact_is_a_guide_only_where_its_sides_differ():
    strata = [SOIL, SOIL, Material(0, 10, 19), Material(80, 40, 22)]
    site = Site(GROUND, strata, [Raster(GRID, GROUND.values - depth) for depth in (2, 4, 5)])
    assert guides_in(Search(site, TERRAIN, (1, 2)).survey.soil) == [Guide(), Guide(2), Guide(1, stays_clear=True)]


def test_in_artesian_sand_it_runs_just_under_the_cap():
    def ground(x, y):
        return np.clip(-x / 5, 0, 30) + 0 * y

    strata = [Material(10, 30, 20), replace(Material(0, 30, 20), water=1)]
    site = Site(ground, strata, [lambda x, y: ground(x, y) - 4], piezometric_surfaces=[lambda x, y: ground(x, y) + 3])
    found = line_on(site, (-190, 0), (40, 0))
    line = found.modes[0].line
    assert Guide(0, under=True) in guides_in(line.transect.soil)
    assert np.median(line.depth(np.linspace(line.head, line.exit))) == pytest.approx(4, abs=0.05)
    by_hand = Polyline(line.transect, 37.0, 196.0, np.array([37.0, 40, 190, 196]), np.array([30, 25.99, -4.01, 0]))
    assert found.result.fs < by_hand.analysis("spencer", Options()).run().fs


def test_a_shape_that_does_not_hold_gives_way_to_an_earlier_one_or_is_named():
    first = Runner(np.zeros(1), Guide(), 1.3)
    last = Runner(np.ones(1), Guide(), 1.0, earlier=first)
    fine, lost = (SolvedLine(None, Result("spencer", fs, 90.0)) for fs in (1.02, 1.25))
    assert list(with_fallbacks(last, lambda runner: fine)) == [fine]
    assert list(with_fallbacks(last, lambda runner: None if runner is last else lost)) == [lost]
    assert not list(lost_runner_warnings([last], fine.result))
    assert "may be too high" in next(lost_runner_warnings([last], lost.result))
