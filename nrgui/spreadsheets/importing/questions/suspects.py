"""Finds the columns that are not in use, but look as if they would change the schedule."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from nrgui.core.shop.units import conversion
from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.cells import folded, is_importance
from nrgui.spreadsheets.importing.recognise.heading import MONEY, Heading
from nrgui.spreadsheets.importing.recognise.looks import Look
from nrgui.spreadsheets.importing.recognise.matching import matches_of
from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.importing.vocabulary import Field, Holds, Kind, key
from nrgui.spreadsheets.importing.vocabulary.statuses import Verdict, verdict_on
from nrgui.spreadsheets.spelling.dates import date_readings
from nrgui.spreadsheets.spelling.doubt import BadCell
from nrgui.spreadsheets.spelling.lists import amounts_in


class _Sign(NamedTuple):
    words: str  # one of these, or a word that begins with one, is in the heading
    fits: Callable[[Look], bool]
    fields: str  # that it may be, of those that the table's kind has


def _numbers(look: Look) -> bool:
    return look.is_numbers or look.fits(Holds.SHARE)


def _lengths(look: Look) -> bool:
    return look.is_lengths


def _flags(look: Look) -> bool:
    return look.is_flags and not look.is_dates


def _any(_look: Look) -> bool:
    return True


_SIGNS = (
    _Sign(
        "clos cancel delet complet finish done void hold held block lock activ phantom", _flags, "closed hold"
    ),
    _Sign("status state stat", lambda look: not look.is_dates and not look.is_numbers, "status"),
    _Sign("predecessor preced depend successor vorgang nachfolg", _any, "after sequence"),
    _Sign("setup changeover rust prepar teardown clean", _lengths, "setup"),
    _Sign("wait queue move cool dry cure curing lag delay offset liege", _lengths, "wait queue"),
    _Sign("lead", _lengths, "lead_time"),
    _Sign(
        "block quarant inspect reserv alloc commit damag restrict hold safety", _numbers, "blocked done open"
    ),
    _Sign("remain open outstand pending left balance offen rest due", _numbers, "open initial"),
    _Sign(
        "done complet finish receiv confirm deliver produc manufactured withdr issue consum transferred "
        "shipped yield progress gut gelief",
        _numbers,
        "done open progress yielded",
    ),
    _Sign("scrap waste reject ausschuss", _numbers, "scrap"),
    _Sign(
        "time hour minute second duration cycle run standard zeit dauer stund",
        _lengths,
        "duration run setup wait",
    ),
    _Sign("speed throughput efficien utili factor conversion", _numbers, "rate base"),
    _Sign("capacit maximum concurrent parallel", _numbers, "places"),
    _Sign("level lvl stufe", lambda look: look.is_positions or look.texts[0].startswith("."), ""),
    _Sign(
        "quantity menge pieces pcs units size stock anzahl",
        _numbers,
        "pieces quantity initial done open base",
    ),
    _Sign("operator worker crew labor labour tool mould mold fixture", _any, "need crew tool"),
    _Sign("machine workstation resource arbeitsplatz", lambda look: not look.is_numbers, "machines machine"),
    _Sign("station", _any, "machines"),
    _Sign("line press cell center loom oven kiln", lambda look: not look.is_numbers, "machines"),
    _Sign("overlap longest setter subcontract", _any, ""),
    _Sign("sequence step operation", lambda look: look.is_positions, "sequence"),
)
_ABOUT_PAPERWORK = {
    *MONEY,
    *("created", "creation", "modified", "updated", "changed", "entered", "entry", "posting", "document"),
    *(
        "description",
        "text",
        "note",
        "notes",
        "comment",
        "comments",
        "remarks",
        "invoiced",
        "billed",
        "billing",
    ),
    *("invoice", "payment", "last", "approval", "printed", "val", "reorder", "minimum"),
}
_NAMED_THINGS = {"operation", "status", "machine", "station"}
_BY_DATE = {"expires", "until", "to", "end", "valid", "effective"}
_WATCHED = (
    *(words.JOBS, words.ROUTINGS, words.USES, words.RECIPES, words.YIELDS),
    *(words.DELIVERIES, words.STOCK, words.MACHINES, words.CREWS),
    *(words.SHIFTS, words.CHANGEOVER_LIST, words.PRODUCTS),
)


def suspected_fields(table: Table) -> Iterator[tuple[int, list[Field]]]:
    """Each such column, with what it may be."""
    if (kind := table.kind) is None or kind not in _WATCHED:
        return
    for column, (field, look) in enumerate(zip(table.fields, table.looks, strict=True)):
        if field is None and not look.says_nothing and not _repeats_a_used_column(table, column):
            if told := _told_by_cells(table, kind, column):
                yield column, told
            elif (rivals := _rivals(table, kind, column)) is not None:
                if rivals:
                    yield column, rivals
            elif (names := _suspicion(table, kind, column)) is not None:
                yield column, [kind.field(name) for name in names.split() if kind.has(name)]


def _told_by_cells(table: Table, kind: Kind, column: int) -> list[Field]:
    """Whatever its heading says."""
    look = table.looks[column]
    heading = table.headings[column]
    known = table.known
    names = ""
    if key(heading.name) in known.machines and look.is_lengths:
        names = "time-on"
    elif look.is_numbers or look.is_dates:
        return []
    elif "pieces" in table.columns and _are_other_units(look):
        names = "pieces_unit"
    elif all(map(is_importance, look.texts)) and {"weight", "priority"}.isdisjoint(table.columns):
        names = "priority"
    elif look.is_among(known.machines) and not _is_told(table, column, "machines", "machine"):
        names = "machines machine"
    elif look.is_among(known.materials) and not _is_told(table, column, "material", "product"):
        names = "material one-each product"
    elif listed_names := _listed_names(look):
        is_bill = not listed_names.isdisjoint(known.materials) or look.texts[0].startswith("{")
        names = "uses yields" if is_bill else "route" if not listed_names.isdisjoint(known.machines) else ""
    return [each for each in table.choices if each.name in names.split()]


def _are_other_units(look: Look) -> bool:
    """Such as dozens, or kilos in one row and tonnes in the next."""
    sizes = ({conversion(text, usual, {}) for text in look.texts} - {None} for usual in ("kg", "l", "m"))
    return any(conversion(text, "pcs", {}) not in (None, 1) for text in look.texts) or any(
        len(each) > 1 for each in sizes
    )


def _is_told(table: Table, column: int, *fields: str) -> bool:
    return any(
        _are_labels_of_one(table, column, table.columns[each]) for each in fields if each in table.columns
    )


def _listed_names(look: Look) -> set[str]:
    try:
        return {key(name) for text in look.texts for name, _ in amounts_in(text)}
    except BadCell:
        return set()


def _rivals(table: Table, kind: Kind, column: int) -> list[Field] | None:
    """The fields that its heading clearly means, but another column has. None if it means none."""
    matches = matches_of(kind, table.headings[column], table.looks[column])
    fields = list(dict.fromkeys(kind.fields[each.position] for each in matches if not each.is_vague))
    holders = {each.seat: at for at, each in enumerate(table.fields) if each}
    fields = [each for each in fields if each.seat in holders]
    if not fields:
        return None
    return [
        each
        for each in fields
        if holders[each.seat] not in table.settled
        and not (
            each.holds in (Holds.NAME, Holds.TEXT) and _are_labels_of_one(table, column, holders[each.seat])
        )
    ]


def _suspicion(table: Table, kind: Kind, column: int) -> str | None:
    heading = table.headings[column]
    look = table.looks[column]
    if heading.words & _ABOUT_PAPERWORK:
        return None
    is_time = heading.time_unit or heading.words & {"time", "duration", "hour"}
    if is_time and heading.words & {"actual", "real", "rate"} and table.is_timed:
        return None  # what was spent, or what an hour costs
    if "element" in table.columns and heading.words & {"available", "avail"}:
        return None  # a running total
    if look.is_dates:
        return (
            "due release start time confirmed expires closed" if _is_live_date(table, kind, column) else None
        )
    if kind.has("time_unit") and (look.is_paces or look.names_time_units):
        return "pace" if look.is_paces else "time_unit"
    if _holds_statuses(look, kind):
        return "status"
    if kind is words.JOBS and _holds_other_jobs(table, column):
        return "after"
    if heading.words & {"no", "name", "type", "group"} and not heading.words & _NAMED_THINGS:
        return None
    return next(
        (sign.fields for sign in _SIGNS if _says(heading, sign) and _counts(table, column, sign)), None
    )


def _says(heading: Heading, sign: _Sign) -> bool:
    if sign.fits is _lengths and heading.time_unit and "duration" in sign.fields:
        return True
    return any(
        word.startswith(tuple(sign.words.split())) for word in heading.words - {"product", "production"}
    )


def _counts(table: Table, column: int, sign: _Sign) -> bool:
    is_a_label = any(
        _are_labels_of_one(table, column, table.columns[name])
        for name in sign.fields.split()
        if name in ("machines", "machine", "sequence") and name in table.columns
    )
    return sign.fits(table.looks[column]) and not is_a_label


def _is_live_date(table: Table, kind: Kind, column: int) -> bool:
    """Not the day on which something was ordered, made or counted."""
    said = table.headings[column].words
    if kind not in (words.JOBS, words.DELIVERIES):
        return bool(said & _BY_DATE) or any(word.startswith("exp") for word in said)
    if said & {"order", "ordered", "ordering", "actual", "po", "transaction"} and not said & {
        "due",
        "deadline",
        "end",
        "finish",
    }:
        return False
    if kind is words.JOBS:  # an ERP system's own schedule is what the planner is here to replace
        is_schedule = said & {"start", "end", "finish"} and "due" in table.columns
        return not is_schedule
    is_unnamed = said <= {"date", "datum", "start"} and "time" in table.columns
    return not (is_unnamed and _is_always_earlier(table, column, table.columns["time"]))


def _is_always_earlier(table: Table, column: int, other: int) -> bool:
    pairs = {(row.cell(column), row.cell(other)) for row in table.rows}
    try:
        readings = [(date_readings(one), date_readings(two)) for one, two in pairs if one != "" and two != ""]
    except BadCell:
        return False
    return any(
        all(order in one and order in two and str(one[order]) <= str(two[order]) for one, two in readings)
        for order in ("dmy", "mdy")
    )


def _holds_statuses(look: Look, kind: Kind) -> bool:
    verdicts = [verdict_on(text, kind) for text in look.texts]
    return Verdict.CLOSED in verdicts and 2 * verdicts.count(None) < len(verdicts)


def _holds_other_jobs(table: Table, column: int) -> bool:
    jobs = table.names_in("job")
    texts = table.looks[column].texts
    is_named = all(folded(text.replace(";", ",").split(",")[0]) in jobs for text in texts)
    return is_named and not table.looks[column].is_numbers and "after" not in table.columns


def _repeats_a_used_column(table: Table, column: int) -> bool:
    sample = table.looks[column].texts
    twins = (at for at in table.columns.values() if table.looks[at].texts == sample)
    return any(table.texts(at) == table.texts(column) for at in twins)


def _are_labels_of_one(table: Table, column: int, other: int) -> bool:
    """Such as a number and its name: the other column tells all that this one does."""
    pairs = set(zip(table.texts(other), table.texts(column), strict=True))
    return len(pairs) == len({first for first, _ in pairs})
