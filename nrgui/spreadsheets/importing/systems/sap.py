"""SAP's lists: COOIS, MB52, ME2M, MD04 and CS12, as public scripts read them.

Each user lays a list out for themselves, so its headings are translated, and then matched like any other.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.recognise.finding import tables_in, with_best_kind
from nrgui.spreadsheets.importing.recognise.table import Dialect, Table
from nrgui.spreadsheets.importing.systems.export import Export, Found
from nrgui.spreadsheets.importing.systems.system import System
from nrgui.spreadsheets.importing.vocabulary import key

# In brackets stands the name of the field that holds the unit, and not the unit.
_UNIT_FIELD = re.compile(r"\s*\(=?([A-Z]{0,2}MEIN[A-Z]?|EINHEIT|[A-Z]{3}ZE|VGE\d\d|[BC]Un)\)")
_KIND_OF = {"coois": None, "mb52": words.STOCK, "me2m": words.DELIVERIES, "md04": words.DELIVERIES}
_OWN_HEADINGS = {
    *("systemstatus", "mrpelement", "mrpelemnt", "purchasingdocument", "deletionindicator"),
    *("componentnumber", "tasklisttype", "standardvalue"),
}
_GLOSSES = {
    "activity": "Operation no",
    "operationactivity": "Operation no",
    "sequence": "Text",  # of parallel sequences, and not of operations
    "compqty": "Quantity per",
    "componentnumber": "Component",
    "componentunit": "Unit",
    "explosionlevel": "Level",
    "quantityinsku": "Quantity in stock unit",
    "stockkeepingunit": "Stock unit",
    "standardvalueunit": "Unit",
}
_PAPERWORK = re.compile(
    r"reservation|latst|latest|earl|itemnumber|itemcategory|activitytype|controlkey|priceunit"
)
# A cell lists all of an order's statuses, as in "REL PCNF PRC". The gravest counts.
_STATUSES = {
    "cancelled": "DLFL DLT LÖVM",
    "finished": "TECO CLSD CNF DLV TABG ABGS RÜCK GLFT",
    "on hold": "LKD SPER",
    "open": "CRTD REL PREL PCNF PDLV EROF FREI TFRE TRÜC",
}
_ELEMENTS = {
    **dict.fromkeys(("stock", "plantstock", "wbest"), "stock"),
    **dict.fromkeys(("poitem", "schlne", "schedline", "shpgnt", "bsein", "lpein"), "delivery"),
}


def _read(exports: Sequence[Export]) -> Iterator[Found]:
    for export in filter(_is_its_own, exports):
        for table in tables_in(export.grid):
            yield Found(export.grid, _translated(table, export.system))


def _is_its_own(export: Export) -> bool:
    statuses = (export.text(row, "Status") for row in export.rows[:20])
    return (
        any(_UNIT_FIELD.search(each) or key(each) in _OWN_HEADINGS for each in export.headings)
        or any(code in key(export.grid.title) for code in _KIND_OF)
        or any(text.isupper() and _status(text) != text for text in statuses)
    )


def _translated(table: Table, system: str) -> Table:
    names = [_UNIT_FIELD.sub("", heading.text) for heading in table.headings]
    keys = list(map(key, names))
    glosses = {at: _GLOSSES.get(key(name), name) for at, name in enumerate(names)}
    if not {"activity", "operationactivity"}.intersection(keys):
        glosses |= {at: name for at, name in enumerate(names) if key(name) == "sequence"}
    if "processingtime" not in keys:  # each plant decides what its standard values mean
        glosses |= {
            at: "Time of some kind"
            for at, each in enumerate(keys)
            if re.fullmatch(r"(standard|std)value\d?", each)
        }
    table = with_best_kind(replace(table, dialect=Dialect(system, meaning=_meaning, glosses=glosses)))
    kept = {at: words.KEEP for at, each in enumerate(keys) if _PAPERWORK.match(each)}
    elements = [at for at, each in enumerate(keys) if each in ("mrpelement", "mrpelemnt")]
    kinds = (kind for code, kind in _KIND_OF.items() if kind and code in key(table.grid.title))
    if kind := words.DELIVERIES if elements else next(kinds, None):
        table = table.with_kind(kind)
    return replace(table, inferred=kept | dict.fromkeys(elements, words.DELIVERIES.field("element")))


def _meaning(field: str, text: str) -> str:
    if field == "closed":
        return "yes" if text.upper() == "L" else text
    return (
        _status(text) if field == "status" else _ELEMENTS.get(key(text), text) if field == "element" else text
    )


def _status(text: str) -> str:
    codes = set(re.findall(r"\b[A-ZÖÜ]{3,4}\b", text))
    return next((meaning for meaning, known in _STATUSES.items() if codes.intersection(known.split())), text)


SYSTEM = System("SAP", _read)
