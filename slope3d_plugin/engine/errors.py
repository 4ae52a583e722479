"""The ways in which an analysis ends without a number."""

from __future__ import annotations

import importlib
from typing import Any, TypeVar

import numpy as np

from .places import middle_of

Value = TypeVar("Value")


class InputError(ValueError):
    """The input cannot be analysed. The message names the parameter and the remedy."""

    def __init__(self, message: str, where: tuple[float, float] | None = None) -> None:
        super().__init__(message)
        self.where = where


class NoSolutionError(Exception):
    """The input is sound, but the method has no admissible answer for it."""


class NotDrivenError(NoSolutionError):
    """The forces on the body do not push it along the slide direction."""

    def __init__(self, message: str = "Nothing drives the body in this direction, so it has no FS.") -> None:
        super().__init__(message)


class CancelledError(Exception):
    """The user stopped the run."""


def refuse_where(bad: np.ndarray, x: np.ndarray, y: np.ndarray, message: str) -> None:
    """Raise an InputError at the middle one of the points that are `bad`, if there is any."""
    if np.any(bad):
        raise InputError(message, middle_of(x, y, bad))


def sure(value: Value | None) -> Value:
    """A value that the code before has made certain to be there."""
    if value is None:
        raise RuntimeError("Slope3D lost a value that it had computed. Please report this, with the log.")
    return value


def require(module: str) -> Any:
    """Import a module that some QGIS installers leave out."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.split(".")[0]
        raise InputError(
            f"This needs the Python package {package}, which could not be loaded ({error}). Install it for the Python "
            f"that QGIS uses, then restart QGIS: 'python -m pip install {package}' (on Windows, in the OSGeo4W "
            f"Shell), or 'sudo apt install python3-{package}' on Debian and Ubuntu."
        ) from error
