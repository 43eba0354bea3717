"""What the statuses of orders, purchases and stock mean for a plan."""

import re
from enum import Enum, auto

from nrgui.spreadsheets.importing import vocabulary as words
from nrgui.spreadsheets.importing.vocabulary import Kind, key


class Verdict(Enum):
    OPEN = auto()
    HELD = auto()
    CLOSED = auto()


def _keys(text: str) -> set[str]:
    return set(map(key, text.split(",")))


_OPEN = _keys(
    "open, released, firm, firm planned, firmed, planned, confirmed, approved, new, created, active, "
    "ready, not started, started, in progress, in process, wip, work in progress, progress, running, "
    "scheduled, pending, waiting, to do, submitted, partial, partially received, partially completed, "
    "partly received, late, overdue, material transferred, waiting for components, waiting for another wo, "
    "ordered, sent, shipped, in transit, purchase order, purchase, to receive, to receive and bill, "
    "not received, certified, available, unrestricted, unrestricted use, ok, good, production, offen, "
    "item, unreleased, pending receipt, on shift, freigegeben, frei, in arbeit, geplant, bestellt, "
    "en attente, en cours"
)
_CLOSED = _keys(
    "completed, complete, finished, done, closed, to close, cancelled, canceled, cancel, deleted, void, "
    "voided, technically completed, delivered, invoiced, rejected, scrapped, obsolete, inactive, archived, "
    "expired, history, ended, reported as finished, built, off shift, solde, soldee, "
    "erledigt, fertig, abgeschlossen, storniert, beendet, termine, annule, terminado, cancelado"
)
_HELD = _keys("on hold, hold, held, stopped, suspended, locked, gesperrt, angehalten")
_CLOSED_FOR = {
    words.DELIVERIES: _keys(
        "received, fully received, to bill, pending bill, fully billed, closed for receiving"
    ),
    words.STOCK: _keys(
        "blocked, quarantine, quarantined, quality inspection, inspection, qc, damaged, restricted"
    ),
}
_MEANS_TWO_THINGS = {words.JOBS: _keys("shipped"), words.DELIVERIES: _keys("locked, done, planned, pending")}
# SAP lists an order's statuses in one cell, as in "REL PCNF PRC".
_SAP = {
    Verdict.CLOSED: _keys("TECO, CLSD, DLFL, DLT, CNF, DLV, TABG, ABGS, LÖVM, RÜCK, GLFT"),
    Verdict.HELD: _keys("LKD, SPER"),
    Verdict.OPEN: _keys("CRTD, REL, PREL, PCNF, PDLV, EROF, FREI, TFRE, TRÜC"),
}


_STARTED = _keys(
    "started, in progress, in process, wip, work in progress, progress, running, in arbeit, en cours"
)
_NOT_STARTED = _keys(
    "not started, ready, waiting, to do, waiting for components, waiting for another wo, en attente"
)
_CANCELLED = _keys(
    "cancelled, canceled, cancel, deleted, void, voided, rejected, storniert, annule, cancelado"
)


def says_started(status: str) -> bool:
    return key(status) in _STARTED


def says_not_started(status: str) -> bool:
    return key(status) in _NOT_STARTED


def says_cancelled(status: str) -> bool:
    return key(status) in _CANCELLED


def verdict_on(status: str, kind: Kind | None) -> Verdict | None:
    """None if it takes the planner to say."""
    word = key(status)
    if kind and word in _MEANS_TWO_THINGS.get(kind, ()):
        return None
    if word in _CLOSED or (kind and word in _CLOSED_FOR.get(kind, ())):
        return Verdict.CLOSED
    if word in _HELD:
        return Verdict.HELD if kind is words.JOBS else Verdict.CLOSED
    if word in _OPEN or not word:
        return Verdict.OPEN
    codes = set(map(key, re.findall(r"\b[A-ZÖÜ]{3,4}\b", status)))
    return next((verdict for verdict, known in _SAP.items() if codes & known), None)


def element_of(text: str) -> str:
    """Of a row in SAP's stock and requirements list: "stock", "delivery", or "" for any other."""
    word = key(text)
    if word in _keys("stock, plant stock, w-best"):
        return "stock"
    return "delivery" if word in _keys("poitem, po item, schlne, sched line, shpgnt, bs-ein, lp-ein") else ""
