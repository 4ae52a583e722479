"""Supports and partial factors: closed forms, and the agreement of every screen with the ordinary path."""

import math
from dataclasses import replace

import numpy as np
import pytest
from slope3d import Material, Site
from slope3d.slope3d_plugin.engine.analysis.slide import Slide
from slope3d.slope3d_plugin.engine.analysis.support_summary import by_support
from slope3d.slope3d_plugin.engine.geometry.polygons import polygon
from slope3d.slope3d_plugin.engine.methods import METHODS
from slope3d.slope3d_plugin.engine.methods.result import Options
from slope3d.slope3d_plugin.engine.parallel.workers import threads
from slope3d.slope3d_plugin.engine.search.free_form import racing
from slope3d.slope3d_plugin.engine.search.free_form.guides import Guide
from slope3d.slope3d_plugin.engine.search.free_form.racing import History
from slope3d.slope3d_plugin.engine.search.free_section.critical_line import critical_line
from slope3d.slope3d_plugin.engine.search.free_volume.arena import Arena
from slope3d.slope3d_plugin.engine.search.free_volume.cells import lattice
from slope3d.slope3d_plugin.engine.search.free_volume.heats import HEATS, raced
from slope3d.slope3d_plugin.engine.search.free_volume.screening import BowlScreen
from slope3d.slope3d_plugin.engine.search.free_volume.seeds import seeded
from slope3d.slope3d_plugin.engine.search.free_volume.written import Trimmed
from slope3d.slope3d_plugin.engine.search.landscape import lowest_bodies
from slope3d.slope3d_plugin.engine.search.section.circle import Circle
from slope3d.slope3d_plugin.engine.search.section.screening import Screen
from slope3d.slope3d_plugin.engine.search.section.transect import Transect
from slope3d.slope3d_plugin.engine.search.volume.confirming import confirm
from slope3d.slope3d_plugin.engine.search.volume.request import Search
from slope3d.slope3d_plugin.engine.site.factors import STANDARDS, Factors
from slope3d.slope3d_plugin.engine.site.strength.model import Envelope
from slope3d.slope3d_plugin.engine.site.supports.pile import flow_pressure
from slope3d.slope3d_plugin.engine.site.supports.support import Support, Supports
from slope3d.slope3d_plugin.engine.studies.design_check.factored import factored
from support.bodies import COLUMN_METHODS, CURVED, SOIL, material, slab, slide_of
from support.search_sites import GROUND, TERRAIN
from support.sweeps import sweep

DIP = math.atan(0.5)
BAR = {"spacing": 2, "plunge": 20, "length": 25, "capacity": 160, "bond": 20}


def row(x, **values):
    return Support(f"at {x}", "line", [np.array([[x, -200.0], [x, 200.0]])], values)


def sheet(level, back=-40.0, **values):
    ring = polygon(np.array([[back, -200], [40, -200], [40, 200], [back, 200.0]]))
    return Support(f"at {level}", "polygon", ring, {"type": "geosynthetic", "elevation": level, **values})


KINDS = {
    "anchors": [row(x, type="anchor", bond_length=8, **BAR) for x in (0, 6, 11)],
    "nails": [row(x, type="nail", plate=30, **BAR | {"length": 20, "spacing": 1}) for x in (-5, 0, 5, 10)],
    "tangent nails": [row(x, type="nail", acts="tangent", **BAR) for x in (0, 8)],
    "piles": [row(4, type="pile", spacing=4, length=25, diameter=0.5, capacity=600)],
    "sheets": [sheet(z, capacity=60, interaction=0.7) for z in (93, 96, 99, 102)],
}


def supported(kind, soil=SOIL, ground=GROUND):
    return Site(ground, [soil], supports=Supports(KINDS[kind]))


def across(site):
    return Transect(site, np.array([-48.0, 0]), np.array([48.0, 0]))


def prism(x, y):
    return 100 - 12 * np.tanh(x / 20) + 0 * y


def held_slab(*supports, soil=SOIL, **site):
    return slab([soil], supports=Supports(supports), **site)


@pytest.mark.parametrize("method", sweep([each for each in METHODS if each != "maslov_berer"], 3))
def test_on_a_plane_every_method_gives_the_rigid_block(method):
    slide = held_slab(row(5, type="anchor", **BAR | {"bond": 100}))
    angle, weight, pull = DIP + math.radians(20), 20 * 5 * 19, 160 / 2
    held = 10 * 20 / math.cos(DIP) + (weight * math.cos(DIP) + pull * math.sin(angle)) * math.tan(math.radians(25))
    found = slide.solve_main_section(method, Options(cohesion_on_base=True))
    assert found.fs == pytest.approx(held / (weight * math.sin(DIP) - pull * math.cos(angle)), rel=1e-3)


def test_a_nail_takes_the_least_of_its_limits_and_says_why_it_does_nothing():
    crossing, nail = 5 * math.cos(DIP) / math.sin(DIP + math.radians(20)), {"type": "nail", **BAR}
    changes = [{}, {"length": 10}, {"plate": 5}, {"length": 5}, {"plunge": 70, "azimuth": 90}]
    slide = held_slab(*(row(5, **nail | each) for each in changes), row(11, **nail))
    found = by_support(slide.site, slide.solve("janbu", Options()).holding)
    assert [each.force for each in found] == pytest.approx(
        [160, 20 * (10 - crossing), 5 + 20 * crossing, 0, 0, 0], abs=0.1
    )
    assert [each.limit for each in found[:3]] == ["capacity", "pull-out", "plate and bond"]
    assert [each.status.split()[-2:] for each in found[3:]] == [["the", "body"], ["on", "it"], ["the", "body"]]
    assert found[0].distance == pytest.approx(crossing, abs=0.01) and found[0].crossed == pytest.approx(4, rel=0.005)


def test_fs_has_no_step_where_a_bar_ceases_to_be_pulled():
    soil = Material(0, math.degrees(DIP), 19)
    edge = [held_slab(row(5, type="anchor", **BAR | {"plunge": 89.5, "azimuth": way}), soil=soil) for way in (270, 90)]
    pulled, pushed = (each.solve_main_section("janbu", Options()) for each in edge)
    assert (
        pulled.holding.each.any() and not pushed.holding.each.any() and pulled.fs == pytest.approx(pushed.fs, rel=2e-3)
    )


def test_a_sheet_does_not_grip_the_air():
    def pull_out(back):
        site = Site(
            lambda x, y: np.clip(6 - abs(x), 0, 4) + 0 * y,
            [SOIL],
            supports=Supports([sheet(1.0, back, capacity=500, bond=10)]),
        )
        return (
            Circle.of(across(site), np.array([48.0, 54.0, 0.4])).analysis("bishop", Options()).run().holding.each.sum()
        )

    assert pull_out(-30) == pytest.approx(pull_out(-5), rel=0.01)


def test_a_sheet_holds_what_the_soil_on_its_length_behind_can_grip():
    slide = held_slab(sheet(-4.0, back=-3.0, capacity=500, interaction=0.5))
    (found,) = by_support(slide.site, slide.solve("janbu", Options()).holding)
    grip = 2 * 0.5 * (10 + 19 * 5.25 * math.tan(math.radians(25)))
    assert found.limit == "pull-out" and found.total == pytest.approx(8 * grip, rel=0.01)


def test_the_flow_between_piles_tends_to_ito_and_matsuis_form_for_clay():
    cohesive = 3 * (3 * math.log(3 / 2) + 0.5 * math.tan(math.pi / 8)) - 2
    found = flow_pressure(Envelope(np.array(30.0), np.array(0.0)), np.array(80.0), np.array(1.0), np.array(3.0))
    assert found == pytest.approx(30 * cohesive + 80, rel=1e-3)


@pytest.mark.parametrize("kind", sweep(KINDS, 2))
@pytest.mark.parametrize("method", sweep(COLUMN_METHODS, 2))
def test_a_row_gives_the_same_fs_on_a_section_and_on_an_extrusion(kind, method):
    site, outline = supported(kind, ground=prism), polygon(np.array([[-50, -4], [50, -4], [50, 4], [-50, 4]]))
    slide = slide_of(
        site, lambda x, y: 130 - np.sqrt(np.maximum(42**2 - (x - 12) ** 2, 0)) + 0 * y, 0.1, 40, outline=outline
    )
    bare = Slide(replace(site, supports=Supports()), slide.body).solve(method, Options()).fs
    fs = slide.solve(method, Options()).fs
    assert fs == pytest.approx(slide.solve_main_section(method, Options()).fs, rel=0.004) and fs > 1.03 * bare


def test_a_support_that_is_not_crossed_changes_nothing():
    idle = (
        row(5, type="nail", **BAR | {"length": 3}),
        sheet(-30.0, capacity=50),
        row(-11, type="pile", spacing=2, length=9, capacity=90),
    )
    found = held_slab(*idle).solve("spencer", Options())
    assert found.fs == held_slab().solve("spencer", Options()).fs and "None of SUPPORTS holds" in found.warnings[-1]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", ["hovland", "bishop", "janbu", "spencer"])
@pytest.mark.parametrize("soil", sweep([SOIL, CURVED["power"]], 1))
def test_a_circle_is_screened_as_the_ordinary_path_analyses_it(kind, method, soil):
    transect, trial = across(supported(kind, soil)), np.array([25.0, 68.0, 0.5])
    ordinary = Circle.of(transect, trial).analysis(method, Options()).run()
    assert Screen(transect, method).fs(trial[None], 100)[0] == pytest.approx(ordinary.fs, rel=0.005)
    assert ordinary.holding.each.any() and not any("tension" in each for each in ordinary.warnings)


@pytest.mark.parametrize("kind", sweep(KINDS, 1))
def test_a_chain_is_screened_as_the_ordinary_path_analyses_it(kind):
    found = critical_line(across(supported(kind)), "spencer", Options())
    assert found.history.lowest[-1] == pytest.approx(found.result.fs, rel=0.015)


@pytest.mark.parametrize("kind", sweep(KINDS, 1))
def test_an_ellipsoid_is_screened_as_the_ordinary_path_analyses_it(kind):
    search = Search(supported(kind), TERRAIN, (5000, 8000), ellipsoids=True, effort=0.3)
    with threads(1) as workers:
        found = lowest_bodies._candidates(search, workers)
    best = int(np.argmin(found.fs))
    ordinary = confirm(search, found.shapes[best], found.anchor[best], "bishop", Options()).result
    assert found.fs[best] == pytest.approx(ordinary.fs, rel=0.015)


@pytest.mark.parametrize("kind", sweep(KINDS, 1))
def test_a_bowl_is_screened_as_the_ordinary_path_analyses_it(kind, monkeypatch):
    search = Search(supported(kind), TERRAIN, (5000, 8000))
    best = raced(
        search, "spencer", seeded(search, "spencer", [Guide()], History()), [replace(HEATS[0], runners=2)], History()
    )[0]
    bowl = Trimmed.of(search, best.genes, best.guide)
    screen = BowlScreen(Arena.around(search, bowl.genes, best.guide, 240), best.guide, "spencer", 0.0)
    ordinary = Slide(search.site, bowl.surface(40_000).bodies[0]).solve("spencer", Options())
    monkeypatch.setattr(racing, "PENALTY", 0.0)
    assert screen.cost(bowl.genes[None], lattice(30))[0] == pytest.approx(ordinary.fs, rel=0.015)


def test_the_search_passes_behind_short_nails():
    def cut(x, y):
        return np.clip(-2 * x, 0, 8) + 0 * y

    nails = [row(x, type="nail", spacing=1, plunge=10, length=5, capacity=300) for x in np.arange(-3.9, 0, 0.55)]
    bare = Site(cut, [Material(12, 28, 19)])
    transect = Transect(replace(bare, supports=Supports(nails)), np.array([-25.0, 0]), np.array([12.0, 0]))
    found = critical_line(transect, "spencer", Options())
    unsupported = replace(found.modes[0].line, transect=transect.with_site(bare)).analysis("spencer", Options()).run()
    assert found.result.fs == pytest.approx(unsupported.fs, rel=1e-6)
    assert found.result.fs > 1.1 * critical_line(transect.with_site(bare), "spencer", Options()).result.fs


BEDS = {"bedding_dip": 26.6, "bedding_direction": 90, "bedding_cohesion": 5, "bedding_friction": 20}
DIVIDED = {
    "drained": (SOIL, {}, 1.25),
    "a cohesion alone": (Material(40, 0, 19), {}, 1.4),
    "undrained": (material("undrained", su_ratio=0.3), {}, 1.4),
    "bedded": (material(cohesion=90, friction=40, **BEDS), {}, 1.25),
    "suction": (material(cohesion=5, friction=25, phi_b=15), {"water_depth": 9}, 1.25),
    "slip strength": (SOIL, {"slip_friction": 12}, 1.25),
    "weak surface": (SOIL, {"weak_surface": lambda x, y: -x / 2 - 5, "weak_cohesion": 20, "weak_friction": 0}, 1.4),
    **{name: (each, {}, 1.25) for name, each in CURVED.items()},
}


@pytest.mark.parametrize("name", DIVIDED)
def test_factors_reach_every_strength(name):
    soil, more, factor = DIVIDED[name]
    slide = slab([soil], **more)

    def fs(standard):
        return Slide(factored(slide.site, STANDARDS[standard][1]), slide.body).solve("janbu", Options()).fs

    assert [fs("none") / fs(each) for each in ("ec7_da1_c2", "ec7_da2")] == pytest.approx(
        [factor, 1.35 * 1.1], rel=1e-3
    )


def test_the_factor_on_weights_is_one_on_cohesion_and_leaves_water_in_balance():
    slide = slab([SOIL], water_depth=2)
    weaker = slab([Material(10 / 1.35, 25, 19)], water_depth=2).solve("janbu", Options()).fs
    assert Slide(factored(slide.site, STANDARDS["ec7_da1_c1"][1]), slide.body).solve(
        "janbu", Options()
    ).fs == pytest.approx(weaker)


def test_factors_reach_the_supports():
    slide = held_slab(row(5, type="nail", **BAR), row(5, type="nail", **BAR | {"length": 10}))
    site = factored(slide.site, Factors(friction=1.25, support=1.1))
    before, after = (
        by_support(each, Slide(each, slide.body).solve("janbu", Options()).holding) for each in (slide.site, site)
    )
    assert [old.force / new.force for old, new in zip(before, after)] == pytest.approx([1.1, 1.25 * 1.1])
