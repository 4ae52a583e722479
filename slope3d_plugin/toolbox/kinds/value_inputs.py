"""The kinds of input. One declaration feeds the dialog, its help, the report and the reference page."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProperty,
)
from qgis.core import QgsProcessingParameterDefinition as Definition
from qgis.PyQt.QtCore import QCoreApplication

from ...engine.errors import InputError
from ...layers.compat import plain
from ...layers.reading.numbers import parse_list
from .choice_definition import choice_definition
from .unused import Unused, without

Self = TypeVar("Self", bound="Parameter")
SOURCE_TYPES = {
    "point": QgsProcessing.SourceType.TypeVectorPoint,
    "line": QgsProcessing.SourceType.TypeVectorLine,
    "polygon": QgsProcessing.SourceType.TypeVectorPolygon,
    "facet": QgsProcessing.SourceType.TypeVectorPolygon,
    "any": QgsProcessing.SourceType.TypeVectorAnyGeometry,
    "none": QgsProcessing.SourceType.TypeVector,
}
_LEAST_DECIMALS = 6
_DIGITS_OF_LEAST = 3  # of a number at its lower limit, after the first
_BOX_LIMIT, _WHOLE_BOX_LIMIT = 1e9, 2**31 - 1
_TRUTHS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


def tr(text: str) -> str:
    return str(QCoreApplication.translate("Slope3D", text))


@dataclass(frozen=True)
class Parameter:
    """An input may be left out unless it is `required`. An `advanced` one is folded away in the dialog.

    If it is given and a condition in `unused` holds, the job says so. One that may come `from_site` starts blank in
    a dialog, so that a default that was never touched can be told from the same value given on purpose.
    """

    key: str
    label: str
    help: str
    unit: str = ""
    default: Any = None
    required: bool = False
    advanced: bool = False
    unused: tuple[Unused, ...] = field(default=(), compare=False)
    from_site: bool = False

    @property
    def title(self) -> str:
        return f"{tr(self.label)} ({self.unit})" if self.unit else tr(self.label)

    @property
    def tooltip(self) -> str:
        return tr(self.help)

    @property
    def kind(self) -> str:
        """What it takes, in words."""
        raise NotImplementedError

    def but(self: Self, **changes: Any) -> Self:
        return replace(self, **changes)

    def unless(self: Self, *conditions: Unused) -> Self:
        """The same parameter, which is used unless one of these holds."""
        return replace(self, unused=(*self.unused, *conditions))

    def make(self) -> Definition:
        raise NotImplementedError

    def definition(self) -> Definition:
        definition = self.make()
        flags = definition.flags()
        if self.from_site:
            definition.setDefaultValue(None)
        # A saved model is invalid if it lacks a mandatory parameter, so any that is added later must be optional.
        if self.from_site or (not self.required and (self.default is None or self.advanced)):
            flags |= Definition.Flag.FlagOptional
        definition.setFlags(flags | Definition.Flag.FlagAdvanced if self.advanced else flags)
        definition.setHelp(self.tooltip)
        return definition

    def read(self, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        """The parameter's value, or None if it was left out."""
        raw = self._raw(values, context)
        if raw is None:
            if self.required and not self.from_site:
                raise InputError(f"{self.key} ({self.label}) is missing. {self.help}")
            raw = self.default
        return None if raw is None else self.convert(raw, definition, {**values, self.key: raw}, context)

    def _raw(self, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        raw = plain(values.get(self.key))
        if isinstance(raw, QgsProperty):
            raw = plain(raw.value(context.expressionContext(), None)[0])
        return None if isinstance(raw, (str, list)) and not raw else raw

    def is_set(self, values: dict[str, Any], context: QgsProcessingContext) -> bool:
        return self._raw(values, context) is not None

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        return raw

    def is_given(self, value: Any) -> bool:
        """Whether a value that was read is the user's. A dialog hands on its defaults as if they were."""
        return value is not None and value != self.default

    def for_history(self, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        """The given value, in a form that means the same when the dialog is reopened."""
        return values[self.key]

    def argument(self, value: Any) -> str:
        """A value that is no layer, as a command line takes it."""
        return (
            ",".join(map(self.argument, value))
            if isinstance(value, (list, tuple))
            else f"{value:.15g}"
            if isinstance(value, float)
            else str(value)
        )

    def show(self, value: Any) -> str:
        """A value as the report lists it."""
        return (
            ", ".join(map(self.show, value))
            if isinstance(value, (list, tuple))
            else str(getattr(value, "name", f"{value:.10g}" if isinstance(value, float) else value))
        )


@dataclass(frozen=True)
class Number(Parameter):
    low: float = -1e7
    high: float = 1e7
    whole: bool = False
    finest: float = 0.0  # the least value above 0 that its box must hold, if that is not `low`
    suggested: float | None = None  # what the dialog starts with, for a required number

    @property
    def kind(self) -> str:
        return f"{'whole number' if self.whole else 'number'}, {self.low:,.10g} to {self.high:,.10g}"

    def make(self) -> Definition:
        kind = QgsProcessingParameterNumber.Type.Integer if self.whole else QgsProcessingParameterNumber.Type.Double
        # A box turns a number beyond its range into its limit or into "Not set", and the modeler drops it. So the box
        # takes far more than the run, which refuses the number by name.
        high = _WHOLE_BOX_LIMIT if self.whole else max(_BOX_LIMIT, 10 * self.high)
        low = min(-_BOX_LIMIT, 10 * self.low)
        definition = QgsProcessingParameterNumber(self.key, self.title, kind, self.default, False, low, high)
        definition.setGuiDefaultValueOverride(self.suggested)
        definition.setMetadata({"widget_wrapper": {"decimals": self.decimals}})
        return definition

    @property
    def decimals(self) -> int:
        """What its box keeps of a number."""
        least = self.finest or self.low
        zeros = -math.floor(math.log10(least)) if least > 0 else 0
        return max(_LEAST_DECIMALS, zeros + _DIGITS_OF_LEAST)

    @property
    def tooltip(self) -> str:
        blank = f" {tr('Blank is that of the site file, or else')} {self.default:g}." if self._starts_blank else ""
        return f"{tr(self.help)} {tr('From')} {self.low:,.10g} {tr('to')} {self.high:,.10g}.{blank}"

    @property
    def _starts_blank(self) -> bool:
        return self.from_site and self.default is not None

    def check(self, raw: Any) -> float:
        try:
            value = float(raw)
        except (TypeError, ValueError):
            value = math.nan
        if not self.low <= value <= self.high or (self.whole and value != int(value)):
            what = "a whole number" if self.whole else "a number"
            limits = f"from {self.low:,.10g} to the limit of {self.high:,.10g} {self.unit}".strip()
            raise InputError(f"{self.key} ({self.label}) is {raw}. Give {what} {limits}.")
        return int(value) if self.whole else value

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        return self.check(raw)


@dataclass(frozen=True)
class Numbers(Number):
    """A list of numbers, typed as text."""

    @property
    def kind(self) -> str:
        return f"list of numbers, {self.low:,.10g} to {self.high:,.10g}"

    def make(self) -> Definition:
        return QgsProcessingParameterString(self.key, self.title, self.default)

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        text = "; ".join(map(str, raw)) if isinstance(raw, (list, tuple)) else str(raw)
        return [self.check(value) for value in parse_list(self.key, text)]


def chosen_keys(raw: Any) -> list[str]:
    """The keys in a list, or in a text with commas."""
    items = raw if isinstance(raw, (list, tuple)) else [raw]
    return [key.strip() for item in items if plain(item) not in (None, "") for key in str(item).split(",")]


@dataclass(frozen=True)
class Choice(Parameter):
    """`options` are the keys that scripts give. A dialog shows `words_for` each."""

    options: tuple[str, ...] = ()
    several: bool = False

    @property
    def kind(self) -> str:
        return f"{'any' if self.several else 'one'} of " + ", ".join(f"`{option}`" for option in self.options)

    def make(self) -> Definition:
        return choice_definition(self.key, self.title, self.options, self.default, several=self.several)

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        chosen = chosen_keys(raw)
        if not chosen or set(chosen) - set(self.options) or (len(chosen) > 1 and not self.several):
            raise InputError(
                f"{self.key} ({self.label}) is '{', '.join(chosen)}'. Choose {self.kind.replace('`', '')}."
            )
        return list(dict.fromkeys(chosen)) if self.several else chosen[0]


def choice(key: str, label: str, help: str, options: tuple[str, ...], *, advanced: bool = False) -> Choice:
    """One of several words; the first is the default."""
    return Choice(key, label, help, default=options[0], advanced=advanced, options=options)


@dataclass(frozen=True)
class Flag(Parameter):
    default: Any = False
    kind = "true or false"

    def make(self) -> Definition:
        return QgsProcessingParameterBoolean(self.key, self.title, self.default)

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        # QGIS takes any text but "false" and "0" as true, even "no".
        truth = _TRUTHS.get(raw.strip().lower()) if isinstance(raw, str) else bool(raw)
        if truth is None:
            raise InputError(f"{self.key} ({self.label}) is '{raw}'. Give {self.kind}.")
        return truth


@dataclass(frozen=True)
class Text(Parameter):
    kind = "text"

    def make(self) -> Definition:
        return QgsProcessingParameterString(self.key, self.title, self.default)

    def convert(self, raw: Any, definition: Definition, values: dict[str, Any], context: QgsProcessingContext) -> Any:
        return str(raw).strip() or None


@dataclass(frozen=True)
class FieldName(Text):
    layer: str = ""
    kind = "field name"

    def __post_init__(self) -> None:
        object.__setattr__(self, "unused", self.unused or (without(self.layer),))

    def make(self) -> Definition:
        return QgsProcessingParameterField(self.key, self.title, None, self.layer)
