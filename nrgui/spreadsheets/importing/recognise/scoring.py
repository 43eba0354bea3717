"""How well a row of headings, and the cells under them, fit a kind of table."""

from collections.abc import Sequence

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.recognise.heading import Heading
from nrgui.spreadsheets.importing.recognise.looks import Look
from nrgui.spreadsheets.importing.recognise.matching import fields_for, matches_of
from nrgui.spreadsheets.importing.vocabulary import Kind, key

_CERTAIN = 100
# In columns. "Order" stands in the titles of many other tables too.
_HINT_WORTH = {words.JOBS: 0.2, words.DELIVERIES: 1.3, words.STOCK: 1.2, words.YIELDS: 0.8}
_USUAL_HINT_WORTH = 0.6
_TIME_WORTH = 3
_MINOR = {"pieces", "time_unit", "status", "closed", "line", "end", "unit"}  # these count half
_NOT_ABOUT_ORDERS = (words.STOCK, words.RECIPES, words.ROUTINGS, words.CLOSED, words.MACHINES, words.CREWS)


def is_hinted(kind: Kind, title: str) -> bool:
    return any(hint in key(title) for hint in kind.hints.split())


def score(kind: Kind, headings: Sequence[Heading], looks: Sequence[Look] | None, title: str) -> float:
    """The columns that it explains. The title decides between two kinds that explain about as many."""
    if kind.is_strict and len(headings) != len(kind.fields):
        return 0
    found = {field.name: at for at, field in enumerate(fields_for(kind, headings, looks, {})) if field}
    if kind.is_strict:
        return _CERTAIN if len(found) == len(kind.fields) else 0
    if (
        kind is words.SCHEDULE
        and found.keys() >= {"job", "start", "pinned", "entry"}
        and not is_hinted(words.SCENARIOS, title)
    ):
        return _CERTAIN
    hinted = is_hinted(kind, title)
    lacks = kind.lacking(found)
    # Deliveries whose date goes unrecognised must not pass for stock.
    if lacks and not (kind is words.DELIVERIES and hinted and len(lacks) == 1):
        return 0
    is_paced = bool(found.keys() & {"run", "rate", "load_time"})
    if len(found) < kind.least_columns - is_paced or (len(found) == 1 < len(headings) and not hinted):
        return 0
    if not _is_plausible(kind, headings, looks, found, hinted):
        return 0
    fitting = [name for name, at in found.items() if not looks or looks[at].fits(kind.field(name).holds)]
    minor = _MINOR | {"product", "start"} if kind is words.JOBS else _MINOR
    worth = sum(0.5 if name in minor else 1 for name in fitting)
    if hinted:
        worth += _HINT_WORTH.get(kind, _USUAL_HINT_WORTH)
    if is_paced or (
        "duration" in found and key(headings[found["duration"]].text) not in ("time", "length", "days")
    ):
        worth += _TIME_WORTH
    if kind in _NOT_ABOUT_ORDERS and any(_is_clear(words.USES, "job", each) for each in headings):
        worth -= 1.5
    is_title = len(headings) == 1 and key(headings[0].text).endswith("s")  # "Machines" above "Machine"
    return max(0.1, worth - 0.1 * is_title)


def _is_plausible(
    kind: Kind, headings: Sequence[Heading], looks: Sequence[Look] | None, found: dict[str, int], hinted: bool
) -> bool:
    match kind:
        case words.DELIVERIES:  # those to a customer go out
            return not any(key(each.text).startswith("customer") for each in headings)
        case words.ROUTINGS:
            return bool(found.keys() & {"duration", "run", "rate", "load_time", "sequence"})
        case words.PRODUCTS:  # only the orders can tell
            return False
        case words.MACHINES:
            return hinted or len(headings) == 1 or _is_clear(kind, "machine", headings[found["machine"]])
        case words.CLOSED:
            is_only_names = found.keys() == {"day", "reason"} and len(headings) == 2
            return hinted or is_only_names or _is_clear(kind, "day", headings[found["day"]])
        case words.EXTRA_HOURS:
            return not looks or (looks[found["day"]].is_dates and not looks[found["opens"]].is_dates)
        case words.CHANGEOVER_LIST:
            return not (looks and looks[found["source"]].is_dates)
    return True


def _is_clear(kind: Kind, name: str, heading: Heading) -> bool:
    matches = matches_of(kind, heading, None)
    return any(kind.fields[each.position].name == name and not each.is_vague for each in matches)
