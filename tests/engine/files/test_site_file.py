"""A site file from plain Python: what it gives, and the place that each bad edit is reported at."""

import copy
import json
import math

import numpy as np
import pytest
from slope3d import Grid, InputError, Raster, analyse, open_site
from slope3d.slope3d_plugin.engine.files.site_file import KEYS
from slope3d.slope3d_plugin.engine.files.site_text import site_text
from support import ROOT

SITE = {
    "format": "slope3d site",
    "version": 1,
    "materials": [
        {"name": "Clay", "cohesion": 5, "friction": 15, "unit_weight": 19},
        {"name": "Rock", "cohesion": 80, "friction": 38, "unit_weight": 23},
    ],
    "section": {
        "ground": [[0, 100], [100, 100 - 100 * math.tan(math.radians(20))]],
        "strata": [{"material": "Clay", "base": [[0, 80], [100, 40]]}, {"material": "Rock"}],
    },
}


def opened(tmp_path, text):
    (tmp_path / "a.json").write_bytes(text if isinstance(text, bytes) else json.dumps(text).encode())
    return open_site(tmp_path / "a.json")


def edited(*way, to):
    site = place = copy.deepcopy(SITE)
    for step in way[:-1]:
        place = place[step]
    place[way[-1]] = to
    return site


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_slab_on_a_section_has_the_closed_form(tmp_path, encoding):
    site, grid, dip = opened(tmp_path, json.dumps(SITE).encode(encoding)), Grid(20, 15, 1, 30, 60), math.radians(20)
    fs = analyse(site, Raster(grid, site.ground(*grid.centres()) - 5), "janbu").fs
    assert fs == pytest.approx(
        5 / (19 * 5 * math.sin(dip) * math.cos(dip)) + math.tan(math.radians(15)) / math.tan(dip)
    )


@pytest.mark.parametrize(
    ("site", "said"),
    [
        (edited("version", to=2) | {"supports": []}, "version is 2, but this Slope3D reads up to version 1"),
        (edited("format", to="geojson"), "is not a site file"),
        ([], "is not a site file"),
        (edited("water_dept", to=2), "water_dept is no known key. Did you mean water_depth?"),
        (edited("kh", to="0.1"), 'kh is "0.1". Give a number'),
        (edited("kh", to=True), "kh is true. Give a number"),
        (edited("kh", to=math.nan), "kh is NaN"),
        (edited("materials", 1, "friction", to=95), r"materials\[2\].friction is 95"),
        (edited("materials", 0, "cohesion", to=None), r"materials\[1\] has no cohesion"),
        (edited("materials", 0, "name", to="Silt"), r"section.strata\[1\].material is 'Clay', which is none"),
        (edited("section", "ground", to=[[0, 9], [9, 5], [8, 1]]), r"section.ground\[3\] lies left"),
        (edited("section", "ground", 1, to=[9]), r"section.ground\[2\] is \[9\]. Give two numbers"),
        (edited("section", "water", to=[[0, 1], [9, 1]]) | {"ru": 0.2}, "has both ru and section.water"),
        (edited("section", to=None), "has no ground"),
        (edited("cohesion", to=3), "has both materials and cohesion"),
        (edited("floor_kind", to="level"), 'floor_kind is "level". Give one of elevation, depth'),
        (edited("water_table", to="water.tif"), "water_table names .*water.tif, which is not there"),
        (b'{"format": "slope3d site",\n"version": 1,\n}', "not valid JSON at line [23]"),
        (b'{"kh": 0.1, "kh": 0}', "'kh' stands twice"),
        (b"[" * 100_000, "not a valid site file"),
        (b'{"title": "Gr\xfcn"}', "Save it as UTF-8"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_edit_is_refused_with_its_place(tmp_path, site, said):
    with pytest.raises(InputError, match=f"the site file 'a.json'.*{said}"):
        opened(tmp_path, site)


def test_a_section_follows_a_curved_alignment(tmp_path):
    turn = np.radians(np.linspace(0, 80, 161))
    line = np.column_stack([300 * np.cos(turn), 300 * np.sin(turn)])
    site = edited("section", "alignment", to=line.tolist())
    site["section"] |= {"alignment_station": 30, "loads": [{"from": 10, "to": 50, "magnitude": 5}]}
    site, (radius, angle) = (
        opened(tmp_path, site),
        np.random.default_rng(0).uniform([271, 0.01], [369, 1.39], (500, 2)).T,
    )
    station = 30 + radius - 300  # The line turns left, so the outside of the bend is on its right.
    ground = site.ground(radius * np.cos(angle), radius * np.sin(angle))
    assert ground == pytest.approx(100 - station * math.tan(math.radians(20)), abs=0.002)
    assert np.isnan(site.ground(np.array([300.0, 260.0]), np.array([-1.0, 20.0]))).all()
    loaded = site.loads[0].pieces(Grid(0, 330, 2, 165, 165))[2].sum()
    assert loaded == pytest.approx(0.5 * turn[-1] * (320**2 - 280**2), rel=1e-3)


def test_the_manual_names_every_key():
    page = (ROOT / "docs" / "site-file.md").read_text(encoding="utf-8")
    assert [key for key in KEYS if f"`{key}`" not in page] == []


def test_strata_go_by_their_layer_as_in_a_table(tmp_path):
    clay, rock = SITE["materials"]
    site = SITE | {"materials": [rock | {"layer": 2}, clay | {"layer": 1}]}
    assert [each.name for each in opened(tmp_path, site).materials] == ["Clay", "Rock"]


def test_a_low_permeability_keeps_its_digits():
    assert json.loads(site_text({"materials": [{"permeability": 1.4e-13}]}))["materials"] == [{"permeability": 1.4e-13}]
