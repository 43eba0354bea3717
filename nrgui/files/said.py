"""What the tables last said, written as where that differs from the plan. With no edits it takes no room."""

from dataclasses import fields, replace
from typing import Any, get_type_hints

from nrgui.core.shop import Shop
from nrgui.core.shop.shop import NAMED_TABLES
from nrgui.files import typed_rows
from nrgui.files.clock_fields import clock_fields, read_clock


def said_fields(said: Shop, shop: Shop) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name in (each.name for each in fields(Shop)):
        theirs, ours = getattr(said, name), getattr(shop, name)
        if theirs == ours:
            continue
        if name in NAMED_TABLES:
            own = {row.id: row for row in ours}
            found[name] = {
                "rows": typed_rows.written([row for row in theirs if row != own.get(row.id)]),
                "without": sorted(own.keys() - {row.id for row in theirs}),
            }
        else:
            found[name] = theirs is not None and (clock_fields if name == "clock" else typed_rows.written)(
                theirs
            )
    return found


def read_said(content: dict[str, Any], shop: Shop) -> Shop:
    """Raises `ValueError`, `LookupError` or `TypeError` for other JSON."""
    kinds = get_type_hints(Shop, include_extras=True)
    found: dict[str, Any] = {}
    for name, value in content.items():
        if name == "clock":
            found[name] = read_clock({"machines": {}, "crews": {}, **value})[0] if shop.clock else None
        elif name in NAMED_TABLES:
            rows = typed_rows.read(kinds[name], value["rows"], shop.clock is not None)
            without = set(value["without"])
            found[name] = tuple(
                {row.id: row for row in (*getattr(shop, name), *rows) if row.id not in without}.values()
            )
        else:
            found[name] = typed_rows.read(kinds[name], value, shop.clock is not None)
    return replace(shop, **found)
