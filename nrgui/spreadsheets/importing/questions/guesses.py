"""The best guesses at what a table or a column is, where its headings say too little."""

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.recognise.looks import Look
from nrgui.spreadsheets.importing.recognise.scoring import is_hinted
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.vocabulary import Field, Holds, Kind

_USUAL_KINDS = (
    words.JOBS,
    words.STOCK,
    words.DELIVERIES,
    words.ROUTINGS,
    words.RECIPES,
    words.USES,
    words.PRODUCTS,
)
_MOST_KINDS = 5
# For cells of each sort, the likeliest first.
_FOR_DATES = "due time release expires closed start end day"
_FOR_NUMBERS = (
    "duration run rate pieces quantity initial incoming setup fixed wait priority base sequence size places"
)
_FOR_TEXTS = (
    "job product material machines machine operation status priority family after uses route one-each unit"
)


def likely_kinds(table: Table) -> list[Kind]:
    known = table.known
    has_dates = any(look.is_dates for look in table.looks)
    has_materials = any(look.is_among(known.materials) for look in table.looks)
    has_products = any(look.is_among(known.products) for look in table.looks)
    by_cells = {
        words.JOBS: has_dates + (not known.products),
        words.STOCK: (not has_dates) * (has_materials + 2 * (len(table.headings) <= 3)),
        words.DELIVERIES: has_dates * (has_materials + 1.5 * (len(table.headings) <= 4)),
        words.ROUTINGS: 2 * has_products,
        words.PRODUCTS: 1.5 * has_products,
        words.RECIPES: has_products + 2 * (has_products and has_materials),
    }

    def worth(kind: Kind) -> float:
        headed = len(table.with_kind(kind).columns) / 2
        return (
            by_cells.get(kind, 0)
            + headed
            + 2 * is_hinted(kind, table.grid.title)
            + (kind in _USUAL_KINDS) / 4
        )

    kinds = dict.fromkeys(
        (*_USUAL_KINDS, *(kind for kind in words.KINDS if kind.hints and not kind.is_strict))
    )
    return sorted(kinds, key=worth, reverse=True)[:_MOST_KINDS]


def likely_fields(table: Table, column: int) -> list[Field]:
    look = table.looks[column]
    names = (
        _FOR_DATES if look.is_dates else _FOR_NUMBERS if look.is_lengths or look.is_numbers else _FOR_TEXTS
    )
    names = f"status priority {names}" if column in table.meanings else names
    taken = {each.seat for each in table.fields if each and not each.is_shared}
    free = {each.name: each for each in table.choices if each.seat not in taken}
    return [free[name] for name in dict.fromkeys(names.split()) if name in free]


def likely_columns(table: Table, field: Field) -> list[int]:
    """Of those that are not in use."""
    names = {"material": table.known.materials, "product": table.known.products}.get(field.name, {})
    unused = [at for at, each in enumerate(table.fields) if each is None and _suits(table.looks[at], field)]
    return sorted(unused, key=lambda at: not table.looks[at].is_among(names))


def _suits(look: Look, field: Field) -> bool:
    if field.holds == Holds.MOMENT:
        return look.is_dates
    return bool(look.sample) and not look.is_dates and look.fits(field.holds)
