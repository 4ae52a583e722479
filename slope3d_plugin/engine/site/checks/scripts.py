"""What the toolbox checks as it reads a site, and so a script's site has not been through."""

from __future__ import annotations

from collections.abc import Iterator

from ..description import SITE_NUMBERS, Site
from .supports import checked_supports


def script_warnings(site: Site) -> Iterator[str]:
    for name, declared in SITE_NUMBERS.items():
        if (value := getattr(site, name)) is not None and not declared.low <= value <= declared.high:
            yield f"{name} is {value:g}, and is used as it stands. The usual value is {declared.advice}."
    yield from checked_supports(site)
