"""Writes the two generated pages of the manual: the algorithm reference and the verification table."""

import tempfile
import textwrap

from qgis.core import Qgis

from . import ROOT
from . import published_sections as published
from .qgis_run import Files, start
from .verification import CASES

GENERATED = "`scripts/docs` writes this page"


def table(header, rows):
    return [
        "",
        *(
            f"| {' | '.join(str(cell).replace('|', '∣') for cell in row)} |"
            for row in (header, ["---"] * len(header), *rows)
        ),
        "",
    ]


def parameter_rows(parameters):
    for each in parameters:
        needed = "required" + ", unless `SITE` has it" * each.from_site
        default = needed if each.required else "" if each.default is None else f"`{each.show(each.default)}`"
        yield f"`{each.key}`", each.title, each.kind, default, each.help


def field_tables(algorithms):
    """The fields of each layer that has some, under the keys that take them."""
    keys = {}
    for parameter in (each for algorithm in algorithms for each in algorithm.inputs if getattr(each, "fields", ())):
        keys.setdefault(parameter.fields, {})[f"`{parameter.key}`"] = None
    lines = [
        "## Fields of tables and layers",
        "",
        "Names are matched in any case, with or without spaces. A unit goes after the name, in brackets or after `_`.",
        "Without one, a number is in the first unit listed, and a length is in its",
        "[layer's unit](data.md#units-and-directions). Two names may be joined, as in `Friction angle φ′`, and words",
        "such as *effective* or *bulk* added. Units may be spelled out, or written as `lb/ft2` for psf.",
        "",
    ]
    for fields, names in keys.items():
        rows = [
            (
                f"`{each.name}`{', required' * each.required}",
                each.meaning,
                each.span.removeprefix("of "),
                ", ".join(each.measure.factors) if each.measure else "text",
                ", ".join(each.aliases),
            )
            for each in fields
            if each.is_listed
        ]
        lines += [f"### {' and '.join(names)}", *table(("Field", "Meaning", "Range", "Units", "Also named"), rows)]
    return lines


def reference():
    from slope3d.algorithms import ALGORITHMS
    from slope3d.slope3d_plugin.toolbox.algorithm import GROUPS
    from slope3d.slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, side_keys, site_keys

    shared = {
        "Site file": (site_keys.SITE_FILE,),
        "Site": site_keys.SITE,
        "Body": body_keys.BODY,
        "Slip surface": body_keys.SLIP,
        "Side resistance": side_keys.SIDES,
        "Method options": (*method_keys.MSTAB, *method_keys.PERTURBATIONS),
        "Title": (output_keys.TITLE,),
    }
    header = ("Key", "Label", "Takes", "Default", "Help")
    lines = [
        "# Algorithm reference",
        "",
        f"{GENERATED} from the algorithms' declarations. Ids begin with `slope3d:`. Every file",
    ]
    lines += [
        "output but `OUTPUT` is optional. A numeric output is null where there is no value.",
        "",
        "## Shared parameters",
        "",
    ]
    for name, parameters in shared.items():
        lines += [f"### {name}", *table(header, parameter_rows(parameters))]
    lines += field_tables(ALGORITHMS)
    for section, title in GROUPS.items():
        lines += [f"## {title}", ""]
        for algorithm in (each for each in ALGORITHMS if each.section == section):
            used = [name for name, parameters in shared.items() if all(each in algorithm.inputs for each in parameters)]
            own = [each for each in algorithm.inputs if not any(each in shared[name] for name in used)]
            lines += [f"### `{algorithm.key}`: {algorithm.title}", "", algorithm.summary, ""]
            lines += [
                f"Use it {algorithm.use_when} Do not use it {algorithm.avoid_when}",
                "",
                f"Next: {algorithm.then}",
            ]
            lines += (
                [
                    "",
                    "Shared parameters: "
                    + ", ".join(f"[{name}](#{name.lower().replace(' ', '-')})" for name in used)
                    + ".",
                ]
                if used
                else []
            )
            lines += table(header, parameter_rows(own)) if own else [""]
            outputs = [(f"`{each.key}`", each.kind, f"{each.label}. {each.help}") for each in algorithm.products]
            outputs += [(f"`{each.key}`", "text" if each.text else "number", each.label) for each in algorithm.values]
            lines += table(("Output", "Kind", "Holds"), outputs)[1:]
    return "\n".join(lines)


def published_rows():
    for name, rows in published.problems().items():
        for method, ours in published.results(name).items():
            row, miss = rows[method], published.MISSES.get((name, method))
            fs, author = row["fs"], row["by"]
            checker = "A plain sum of slices" if miss and miss.by_hand else "XSLOPE"
            check = f". {checker} gives {miss.check:.3f} on the same surface" if miss and miss.check else ""
            yield (
                f"{name}, {row['author']}",
                f"{row['surface']}, {row['geometry']}",
                method,
                f"{fs:.3f}, {author}",
                f"{ours[0]:.3f}",
                f"{round(100 * (ours[0] / fs - 1), 2) + 0:+.2f} %",
                f"{100 * (max(ours) / min(ours) - 1):.2f} %" if len(ours) > 1 else "",
                f"{miss.reason}{check}" if miss else "",
            )


def published_sections():
    rows = list(published_rows())
    count = len(published.problems())
    met, values = count - len({name for name, _ in published.MISSES}), len(rows) - len(published.MISSES)
    introduction = (
        f"These {count} problems are numbered as in Slide2's verification manual, and were taken at second hand from "
        "XSLOPE. Each is a site file in `published/`, and `scripts/published` runs them all, by `stability2d`, "
        "`criticalcircle` or `critical2d`. The tolerance is 1 %, or 2.5 % if the geometry was traced from a figure. A "
        "free-form search has no start, and may be from 3 % below to 2 % above. Spread is how far "
        "FS moves between 50 and 2,000 slices. The product has no correction factor for Janbu, so the test applies it."
    )
    return [
        "## Published sections",
        "",
        *textwrap.wrap(introduction, 120),
        "",
        f"{met} problems meet the tolerance by every method, and so do {values} of the {len(rows)} values.",
        *table(("Problem", "Surface", "Method", "Published", "Ours", "Difference", "Spread", "Why it misses"), rows),
    ]


def verification():
    lines = [
        "# Verification",
        "",
        f"{GENERATED}, here with QGIS {Qgis.QGIS_VERSION.split('-')[0]}. Every case goes through raster files and "
        "Processing, and the",
        "tests assert every row that has a tolerance. The cases are defined in `tests/support/sites.py`.",
        "",
        "*Reference solver* values come from a separate solver on the exact geometry. Fredlund and Krahn's are as "
        "quoted in",
        "XSLOPE's verification pages. Rows without a tolerance are comparisons: "
        "[Methods](methods.md#why-we-differ-from-the-papers-tables)",
        "says why they differ. The four cases on Scoops3D's example grids need `SLOPE3D_DATA` to name their folder.",
        "",
    ]
    with tempfile.TemporaryDirectory() as folder:
        for number, (name, case) in enumerate(CASES.items()):
            rows = [
                (
                    what,
                    f"{expected:,.6g}",
                    *(
                        ("none", "")
                        if ours is None
                        else (
                            f"{ours:,.0f}" if ours > 1e4 else f"{ours:.5g}",
                            f"{round(100 * (ours / expected - 1), 2) + 0:+.2f} %",
                        )
                    ),
                    f"{100 * tolerance:.2g} %" if tolerance else "",
                    source,
                )
                for what, expected, ours, tolerance, source in case(Files(f"{folder}/{number}"))
            ]
            lines += [f"## {name}", *table(("", "Expected", "Ours", "Difference", "Tolerance", "Source"), rows)]
        lines += published_sections()
    return "\n".join(lines)


if __name__ == "__main__":
    start()
    for page in (reference, verification):
        (ROOT / "docs" / f"{page.__name__}.md").write_text(page(), encoding="utf-8")
