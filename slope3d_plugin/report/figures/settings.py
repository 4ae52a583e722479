"""Drawing with matplotlib's own defaults, whatever another plugin or a matplotlibrc has set.

All of QGIS shares one `rcParams`. `rc_context` would change it under a plugin that draws meanwhile, and then undo what
that plugin has set. So no value is touched: for as long as a report is drawn, only its thread reads other ones.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...engine.errors import require

_lock = threading.Lock()
_drawing: list[int] = []  # the threads that are at a report


@contextmanager
def default_settings() -> Iterator[None]:
    matplotlib = require("matplotlib")
    settings = matplotlib.rcParams
    with _lock:
        if not _drawing:
            settings.__class__ = _by_thread(type(settings), matplotlib.rcParamsDefault)
        _drawing.append(threading.get_ident())
    try:
        yield
    finally:
        with _lock:
            _drawing.remove(threading.get_ident())
            if not _drawing:
                settings.__class__ = type(settings).__base__


def _by_thread(shared: Any, defaults: Any) -> type:
    def read(settings: Any, key: str) -> Any:
        ours = threading.get_ident() in _drawing and key != "backend" and dict.__contains__(defaults, key)
        return shared.__getitem__(defaults if ours else settings, key)

    return type(shared.__name__, (shared,), {"__getitem__": read})
