"""What the statuses of orders, purchases and stock mean for a plan."""

from enum import Enum, auto
from functools import lru_cache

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


@lru_cache(maxsize=4096)
def verdict_on(status: str, kind: Kind | None) -> Verdict | None:
    """None if it takes the planner to say."""
    word = key(status)
    if kind and word in _MEANS_TWO_THINGS.get(kind, ()):
        return None
    if word in _CLOSED or (kind and word in _CLOSED_FOR.get(kind, ())):
        return Verdict.CLOSED
    if word in _HELD:
        return Verdict.HELD if kind is words.JOBS else Verdict.CLOSED
    return Verdict.OPEN if word in _OPEN or not word else None
