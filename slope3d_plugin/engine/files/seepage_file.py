"""The file that holds a site's seepage: its heads, and the conditions that they came from. It is numpy's NPZ."""

from __future__ import annotations

import json
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, Callable, NamedTuple

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.polygons import Rings
from ..geometry.tiling import Tiling
from ..site.flow_conditions import Drain, FixedHead, FlowConditions
from ..site.seepage import Seepage
from .named_layer import NamedLayer

Move = Callable[[Array], Array]  # from rows of x and y in one frame to those in another
_ARRAYS = ("contacts", "nodes", "heads", "table", "pond", "is_modelled")
_LARGEST = 1_000_000_000  # bytes, unpacked


class StoredSeepage(NamedTuple):
    """`earthworks` counts the stages that the site had when it was computed. `names` are those of its sections.

    `cell_sizes` are those that the user gave, in plan and in height.
    """

    seepage: Seepage
    conditions: FlowConditions
    earthworks: int
    area: Rings | None = None
    names: Sequence[str] = ()
    cell_sizes: Sequence[float | None] = (None, None)

    def moved(self, move: Move) -> StoredSeepage:
        def shifted(feature: Any) -> Any:
            return replace(
                feature, shapes=[np.column_stack([move(each[:, :2]), each[:, 2:]]) for each in feature.shapes]
            )

        seepage, conditions = self.seepage, self.conditions
        tilings = [replace(each, corners=move(each.corners)) for each in seepage.tilings]
        line = None if seepage.alignment is None else move(seepage.alignment)
        heads, drains = (list(map(shifted, each)) for each in (conditions.heads, conditions.drains))
        return StoredSeepage(
            replace(seepage, tilings=tilings, alignment=line),
            replace(conditions, heads=heads, drains=drains),
            self.earthworks,
            self.area and list(map(move, self.area)),
            self.names,
            self.cell_sizes,
        )


def write_seepage(path: Path, stored: StoredSeepage) -> None:
    seepage, conditions = stored.seepage, stored.conditions

    def plain(feature: Any) -> dict[str, Any]:
        return {each.name: getattr(feature, each.name) for each in fields(feature)}

    facts = {
        "tilings": list(map(plain, seepage.tilings)),
        "alignment": seepage.alignment,
        "permeabilities": seepage.permeabilities,
        "is_storm": seepage.is_storm,
        "heads": list(map(plain, conditions.heads)),
        "drains": list(map(plain, conditions.drains)),
        "recharge": conditions.recharge,
        "earthworks": stored.earthworks,
        "area": stored.area,
        "names": list(stored.names),
        "cell_sizes": list(stored.cell_sizes),
    }
    text = json.dumps(facts, default=np.ndarray.tolist).encode()
    arrays: dict[str, Any] = {name: getattr(seepage, name) for name in _ARRAYS}
    with path.open("wb") as file:
        np.savez_compressed(file, facts=np.frombuffer(text, np.uint8), **arrays)


def read_seepage(named: NamedLayer) -> StoredSeepage:
    path = named.existing()
    try:
        with zipfile.ZipFile(path) as packed:
            if sum(each.file_size for each in packed.infolist()) > _LARGEST:
                raise ValueError("it is too large")
        with np.load(path, allow_pickle=False) as held:
            return _stored(json.loads(held["facts"].tobytes()), {name: held[name] for name in _ARRAYS})
    except (OSError, ValueError, KeyError, TypeError, IndexError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(
            f"{named.where} names {path.name}, which is damaged or holds no seepage ({error}). Remove that line from "
            "the site file, and run Seepage again."
        ) from error


def _stored(facts: dict[str, Any], arrays: dict[str, Array]) -> StoredSeepage:
    def shaped(feature: dict[str, Any]) -> dict[str, Any]:
        return feature | {"shapes": [np.array(each, float) for each in feature["shapes"]]}

    tilings = [Tiling(np.reshape(each["corners"], (3, 2)), each["rows"], each["cols"]) for each in facts["tilings"]]
    plan, nodes = (sum(each.rows for each in tilings), tilings[0].cols), arrays["nodes"]
    shapes = ((nodes.size + 1, *plan), nodes.shape, (nodes.sum(), *plan), plan, plan, plan)
    if any(arrays[name].shape != shape or not np.isfinite(arrays[name]).all() for name, shape in zip(_ARRAYS, shapes)):
        raise ValueError("its arrays do not fit together")
    line = None if facts["alignment"] is None else np.array(facts["alignment"], float)
    size, height = facts.get("cell_sizes", (None, None))
    heads = [FixedHead(**shaped(each)) for each in facts["heads"]]
    drains = [Drain(**shaped(each)) for each in facts["drains"]]
    return StoredSeepage(
        Seepage(tilings, **arrays, alignment=line, permeabilities=facts["permeabilities"], is_storm=facts["is_storm"]),
        FlowConditions(heads, drains, float(facts["recharge"])),
        int(facts["earthworks"]),
        facts["area"] and [np.array(each, float) for each in facts["area"]],
        list(map(str, facts["names"])),
        (size and float(size), height and float(height)),
    )
