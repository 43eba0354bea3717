"""The tables that only nrgui's own workbook has."""

from nrgui.spreadsheets.importing.vocabulary.field import Field, Holds, Kind
from nrgui.spreadsheets.importing.vocabulary.plant import MACHINE
from nrgui.spreadsheets.importing.vocabulary.shared import JOB, MATERIAL
from nrgui.spreadsheets.own_sheets import OWN_SHEETS


def _own(name: str, title: str, holds: Holds = Holds.NAME, is_required: bool = True) -> Field:
    return Field(name, title, holds, title, is_required=is_required)


def _strict(name: str, title: str, *fields: Field) -> Kind:
    return Kind(name, title, "", fields, len(fields), is_strict=True)


_CREW = _own("crew", "Crew")
_TABLE = _own("table", "Table")
_KIND = _own("kind", "Kind")
OPERATIONS = _strict(
    "operations",
    "Orders, families and holds",
    JOB,
    _own("order", "Part of order", is_required=False),
    _own("family", "Family", is_required=False),
    _own("hold", "On hold", Holds.YES_NO, False),
)
LINKS = _strict("links", "Links", JOB, _own("name", "Comes after"), _own("length", "Wait", Holds.DURATION))
DURATIONS = _strict(
    "durations",
    "Durations by machine",
    JOB,
    _own("name", "On machine"),
    _own("length", "Takes", Holds.DURATION),
)
NEEDS = _strict("needs", "Crew needs", JOB, _CREW, _own("need", "Needed", Holds.NUMBER))
CHANGEOVERS = _strict(
    "changeovers",
    "Changeover tables",
    _TABLE,
    _own("source", "From family", is_required=False),
    _own("target", "To family", is_required=False),
    _own("length", "Changeover", Holds.DURATION),
)
CHANGEOVER_MACHINES = _strict(
    "changeover machines", "Machines of the changeover tables", _TABLE, _own("machine", "Used by")
)
SET_UPS = _strict("set-ups", "Set-ups", MACHINE, _own("family", "Set up for", is_required=False))
BREAKS = _strict(
    "breaks",
    "Breaks",
    MACHINE,
    _own("start", "Break from", Holds.MOMENT),
    _own("end", "Break until", Holds.MOMENT),
)
LEAD_TIMES = _strict("lead times", "Lead times", MATERIAL, _own("length", "Can be bought in", Holds.DURATION))
OWN_HOURS = _strict(
    "own hours",
    "Hours of machines and crews",
    _KIND,
    _own("name", "Hours of"),
    _own("weekday", "Weekday", Holds.TEXT, False),
    _own("opens", "From", Holds.ANYTHING, False),
    _own("closes", "To", Holds.ANYTHING, False),
    _own("day", "Closed day", Holds.MOMENT, False),
)
OWN_COLUMNS = _strict(
    "own columns",
    "Own columns",
    _KIND,
    _own("name", "Row of"),
    _own("number", "Delivery number", Holds.NUMBER, False),
    _own("heading", "Heading"),
    _own("text", "Text", Holds.TEXT, False),
)
OWN_KINDS = {
    sheet.name: _strict(
        f"own {sheet.name.lower()}",
        f"{sheet.name}, as nrgui writes them",
        *(_own(name, title, Holds.ANYTHING, False) for name, title in sheet.headings.items()),
    )
    for sheet in OWN_SHEETS
}
