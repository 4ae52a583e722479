"""Numbers and lists of numbers as people type them. What is ambiguous is refused, never guessed."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from ...engine.errors import InputError
from ...engine.limits import LIST_VALUES, check_count

_NUMBER = re.compile(r"([+-]?(?:[0-9][0-9.,' ]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?)\s*(.*)", re.DOTALL)
_DECIMAL = re.compile(
    r"([+-]?(?:[0-9]+[.,]|[0-9]{1,3}(?:[. '][0-9]{3})+,|[0-9]{1,3}(?:[, '][0-9]{3})+\.)[0-9]+)"
    r"( ?[^\s0-9.,][^\s.,]*)?"
)
_EITHER_WAY = r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}"  # the mark may be of decimals or of thousands
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def clean(text: str) -> str:
    """Text without invisible characters, and with one kind of space and of minus sign."""
    text = "".join(char for char in text if unicodedata.category(char) != "Cf")
    return re.sub(r"\s+", " ", text.replace("−", "-").replace("–", "-").replace("’", "'")).strip()


def parse_number(text: str, decimal: str = "") -> tuple[float, str]:
    """A number and the unit after it. `decimal` is the decimal mark that its file uses, if that is known.

    Raises ValueError with the reason.
    """
    match = _NUMBER.fullmatch(clean(text).translate(_FULL_WIDTH).lstrip("'"))
    if match is None:
        raise ValueError("is not a number")
    digits, exponent = re.fullmatch(r"(.*?) *([eE].*)?", match[1]).groups("")  # type: ignore[union-attr]
    marks = [char for char in digits if char in ".,"]
    mark = marks[-1] if marks and marks.count(marks[-1]) == 1 else ""
    if len(marks) == 1 and re.fullmatch(_EITHER_WAY, digits) and mark != (decimal or "."):
        raise ValueError(f"is ambiguous: '{mark}' may mark decimals or thousands")
    whole, _, fraction = digits.rpartition(mark) if mark else (digits, "", "")
    if not re.fullmatch(r"[+-]?([0-9]*|[0-9]{1,3}([.,' ])[0-9]{3}(\2[0-9]{3})*)", whole) or not re.fullmatch(
        "[0-9]*", fraction
    ):
        raise ValueError("is not a number")
    value = float(re.sub("[.,' ]", "", whole) + "." + (fraction or "0") + exponent)
    if not math.isfinite(value):
        raise ValueError("is too large")
    return value, match[2]


def is_number(text: str) -> bool:
    """Whether a text is a number, with at most one word after it for its unit."""
    found = _NUMBER.fullmatch(text)
    return found is not None and " " not in found[2] and not found[2].startswith(("-", "/", ":"))


def decimal_mark(cells: Iterable[Iterable[Any]], delimiter: str = "") -> str:
    """A comma if some number in a table proves it, "?" if even a point is in doubt, and otherwise blank."""
    texts = (clean(cell) for row in cells for cell in row if isinstance(cell, str) and ("," in cell or "." in cell))
    numbers = [found[1] for text in texts if (found := _DECIMAL.fullmatch(text))]
    proven = {each.rstrip("0123456789")[-1] for each in numbers if not re.fullmatch(_EITHER_WAY, each)}
    if "," in proven:
        return "?" if "." in proven else ","
    return "?" if delimiter == ";" and numbers and all(len(re.split("[.,]", each)[-1]) == 3 for each in numbers) else ""


def parse_list(key: str, text: str) -> list[float]:
    """Numbers parted by commas or spaces, or by semicolons if they have decimal commas; or `first:last:step`."""
    text = clean(text).strip("[]()")
    advice = "Write a list such as 0.5, 1, 2 or 0,5; 1; 2, or a range such as 0:10:2."
    if ";" not in text and re.search("[0-9],[0-9]", text) and re.search("[0-9] |, ", text):
        raise InputError(f"{key} is ambiguous: its commas may mark decimals or part the values. {advice}")
    values: list[float] = []
    for item in filter(
        None, (each.strip() for each in re.split(";" if ";" in text else "[, ]", re.sub(" ?: ?", ":", text)))
    ):
        try:
            parsed = [parse_number(each) for each in item.split(":")]
        except ValueError as error:
            raise InputError(f"'{item}' in {key} {error}. {advice}") from error
        numbers = [number for number, _ in parsed]
        if any(unit for _, unit in parsed) or len(numbers) not in (1, 3):
            raise InputError(f"'{item}' in {key} is not a number or a range. {advice}")
        if len(numbers) == 3:
            first, last, step = numbers
            if not (step > 0 and last >= first):
                raise InputError(f"The range '{item}' in {key} must rise, by a step above zero. {advice}")
            check_count(key, (last - first) / step + 1, LIST_VALUES, "values")
            numbers = [round(first + step * each, 12) for each in range(int((last - first) / step + 1e-9) + 1)]
        values += numbers
        check_count(key, len(values), LIST_VALUES, "values")
    if not values:
        raise InputError(f"{key} holds no number. {advice}")
    return values


def parse_pairs(text: str) -> list[tuple[float, float]]:
    """Such as `0 5; 100 60`, `(0, 5), (100, 60)` or `0:5 100:60`. Raises ValueError with the reason.

    A comma marks decimals only within a pair that has just one other gap.
    """
    text = re.sub(" ?: ?", ":", clean(text).translate(_FULL_WIDTH))
    groups = [each for group in re.split(r"[;|()\[\]{}]", text) if (each := group.strip(" ,"))]
    if len(groups) < 2:
        groups = re.split("[ ,]+", "".join(groups)) if ":" in text else groups
    items: list[str] = []
    for group in filter(None, groups):
        spaced = [each.rstrip(",") for each in re.split("[ :]+", group) if each != ","]
        items += spaced if len(spaced) == 2 and len(groups) > 1 else re.split("[ :,]+", group)
        if len(items) % 2:
            raise ValueError("is not a list of pairs")
    parsed = [parse_number(each) for each in items]
    if not parsed or any(unit for _, unit in parsed):
        raise ValueError("is not a list of pairs of plain numbers")
    return [(first[0], second[0]) for first, second in zip(parsed[::2], parsed[1::2])]
