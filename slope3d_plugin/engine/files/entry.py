"""One value in a JSON file, which knows its place there, so that a bad edit can be pointed at."""

from __future__ import annotations

import json
import math
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from ..site.table_field import TableField

_LARGEST_FILE = 50_000_000  # bytes
_LARGEST_NUMBER = 1e12
_LONGEST_QUOTE = 40


@dataclass(frozen=True)
class Entry:
    """`source` names the file in messages, and `place` is the way to the value, such as materials[2].friction."""

    value: Any
    source: str
    place: str = ""

    @classmethod
    def load(cls, path: Path, source: str) -> Entry:
        try:
            if not path.is_file() or path.stat().st_size > _LARGEST_FILE:
                raise OSError("it is too large to be one" if path.is_file() else "there is no such file")
            return cls(json.loads(path.read_bytes(), object_pairs_hook=_without_repeats), source)
        except OSError as error:
            raise InputError(f"{source} cannot be read: {error.strerror or error}. Check the path, {path}.") from error
        except json.JSONDecodeError as error:
            raise InputError(
                f"{source} is not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}. Look there for "
                "a missing or extra comma, quote or bracket, or for a backslash, which must be written /."
            ) from error
        except UnicodeError as error:
            raise InputError(f"{source} is not a site file, or was not saved as UTF-8. Save it as UTF-8.") from error
        except (ValueError, RecursionError) as error:
            raise InputError(f"{source} is not a valid site file: {error}.") from error

    @property
    def where(self) -> str:
        return f"In {self.source}, {self.place}" if self.place else self.source

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self.where} {problem}")

    def expect(self, what: str) -> NoReturn:
        shown = json.dumps(self.value, ensure_ascii=False)
        self.refuse(f"is {shown[:_LONGEST_QUOTE]}{'…' * (len(shown) > _LONGEST_QUOTE)}. Give {what}.")

    def members(self, known: Collection[str], required: Collection[str] = ()) -> dict[str, Entry]:
        """An object's members. Null is the same as leaving one out, and a `note` is for people."""
        if not isinstance(self.value, dict):
            self.expect("an object in { }")
        prefix = f"{self.place}." if self.place else ""
        found = {key: Entry(value, self.source, prefix + key) for key, value in self.value.items() if key != "note"}
        if (key := next((key for key in found if key not in known), None)) is not None:
            likely = "".join(f" Did you mean {each}?" for each in get_close_matches(key.lower(), known, 1))
            found[key].refuse(f"is no known key.{likely} The keys here are {', '.join(known)} and note.")
        if missing := [key for key in required if self.value.get(key) is None]:
            self.refuse(f"has no {missing[0]}. Add it.")
        return {key: entry for key, entry in found.items() if entry.value is not None}

    def items(self) -> list[Entry]:
        """A list's items, numbered from 1 as people count."""
        if not isinstance(self.value, list):
            self.expect("a list in [ ]")
        return [Entry(value, self.source, f"{self.place}[{number}]") for number, value in enumerate(self.value, 1)]

    def text(self, options: Collection[str] = ()) -> str:
        if not isinstance(self.value, str) or not self.value.strip() or (options and self.value not in options):
            self.expect(f"one of {', '.join(options)}" if options else "text in quotes")
        return self.value

    def number(self, declared: TableField | None = None) -> float:
        is_number = isinstance(self.value, (int, float)) and not isinstance(self.value, bool)
        if not is_number or not abs(self.value) < _LARGEST_NUMBER or math.isnan(self.value):
            self.expect("a number, without quotes or a unit")
        if declared is not None:
            declared.check(self.value, self.where)
        return float(self.value)

    def point(self) -> tuple[float, float]:
        if not isinstance(self.value, list) or len(self.value) != 2:
            self.expect("two numbers in [ ]")
        first, second = (each.number() for each in self.items())
        return first, second

    def points(self, least: int = 2) -> Array:
        items = self.items()
        if len(items) < least:
            self.expect(f"at least {least} points, each as two numbers in [ ]")
        return np.array([each.point() for each in items])


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"the key '{key}' stands twice in one object. Keep one")
        found[key] = value
    return found
