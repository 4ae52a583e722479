"""Empty tables to fill in."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.site.table_field import TableField


def template_csv(fields: Sequence[TableField]) -> str:
    """A header with every field and its unit. The byte-order mark makes spreadsheets read it as UTF-8."""
    return "\ufeff" + ",".join(f"{each.name} ({each.unit})" if each.unit else each.name for each in fields) + "\n"
