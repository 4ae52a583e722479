"""The inputs of a run, as its report lists them and as a command that would repeat it."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Sequence
from typing import Any

from ..layers.reading.inputs import Inputs
from .kinds.value_inputs import Parameter


def input_rows(inputs: Inputs, parameters: Sequence[Parameter]) -> list[tuple[str, str, str]]:
    inherited, values = () if inputs["SITE"] is None else inputs["SITE"].inherited, _as_given(inputs)
    return [
        (each.title, each.key, each.show(values[each.key]) + ", from SITE" * (each.key in inherited))
        for each in parameters
        if values.get(each.key) is not None
    ]


def command(algorithm: str, inputs: Inputs, parameters: Sequence[Parameter]) -> str:
    """It leaves out what a site file or a default gave, and the outputs."""
    site, values = inputs["SITE"], _as_given(inputs)
    given = [
        each
        for each in parameters
        if (each.key in site.beside if site is not None and each.from_site else each.is_given(inputs[each.key]))
    ]
    words = (shlex.quote(f"{each.key}={value}") for each in given for value in _arguments(each, values.get(each.key)))
    return " ".join([f"qgis_process run {algorithm} --", *words])


def _as_given(inputs: Inputs) -> dict[str, Any]:
    """What is given beside a site may since have been merged into it."""
    return inputs.values | ({} if inputs["SITE"] is None else inputs["SITE"].beside)


def _arguments(parameter: Parameter, value: Any) -> Iterator[str]:
    if hasattr(value, "files"):
        table = getattr(value, "table", "")
        path = getattr(value, "location", "") or value.files[0] or f"<the layer {value.name}>"
        yield f"{path}|layername={table}" if table else path
    elif isinstance(value, list) and all(hasattr(each, "files") for each in value):
        for each in value:
            yield from _arguments(parameter, each)
    elif value is not None:
        yield parameter.argument(value)
