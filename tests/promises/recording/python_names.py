"""Records the public Python names, as far as the release's manual names their parameters and attributes."""

import inspect
import re

import slope3d

from ..observing import observe_python

# These use the variables of the manual's example.
SOIL = "Material(600, 20, 120)"
EXPRESSIONS = [
    'result.details["volume"]',
    *(f'analyse(site, sphere, "{method}").fs' for method in ("hovland", "bishop", "janbu", "mstab", "perturbations")),
    "analyse(site, sphere, azimuth=80).fs",
    *(
        f"analyse(site, sphere, outline=np.array([[40, -20], [170, -20], [170, 20], [40, 20]]), side_k={k!r}).fs"
        for k in (None, "ktau", "k0", "ka", 0.5)
    ),
    f"analyse(Site(ground, [{SOIL}], ru=0.25, kh=0.1, kv=0.05), sphere).fs",
    f"analyse(Site(ground, [{SOIL}], water_depth=9, water_unit_weight=62.4), sphere).fs",
    f"analyse(Site(ground, [{SOIL}], slip_cohesion=100, slip_friction=12), sphere).fs",
    "analyse(Site(ground, [Material(600, 20, 120, 125)], water_table=Raster(grid, 0 * x + 19)), sphere).fs",
    "analyse(Site(ground, [Material(Raster(grid, 500 + x), 20, 120, ru=0.2, name='clay')]), sphere).fs",
    f"analyse(Site(ground, [{SOIL}, Material(90, 25, 110)], layer_bases=[Raster(grid, 0 * x + 18)]), sphere).fs",
]


def record_python(manual):
    example = re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]
    return {
        "names": {name: _name(name, manual) for name in slope3d.__all__},
        "example": example,
        "expressions": EXPRESSIONS,
        "numbers": observe_python(example, EXPRESSIONS),
    }


def parameters_of(public):
    """Each parameter's place, unless it is given by keyword only, and its default, unless it has none."""
    return {
        name: {
            **({"place": place} if each.kind is each.POSITIONAL_OR_KEYWORD else {}),
            **({} if each.default is each.empty else {"default": repr(each.default)}),
        }
        for place, (name, each) in enumerate(inspect.signature(public).parameters.items())
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    }


def attributes_of(public):
    return {*dir(public), *parameters_of(public)} if inspect.isclass(public) else set()


def _name(name, manual):
    public = getattr(slope3d, name)
    if not callable(public):
        return {}
    signature, meaning = re.search(rf"^\| `{name}(\(.*?\))?` \|(.*)", manual, re.MULTILINE).groups("")
    in_order = set(re.findall(r"\w+", signature))
    named = in_order | set(re.findall(r"`(\w+)", meaning))
    recorded = {"attributes": sorted(named & attributes_of(public))}
    if inspect.isclass(public):
        recorded["bases"] = [each.__name__ for each in public.__mro__ if each.__module__ == "builtins"]
    if signature:
        recorded["parameters"] = {
            key: {fact: value for fact, value in facts.items() if fact != "place" or key in in_order}
            for key, facts in parameters_of(public).items()
            if key in named
        }
    return recorded
