"""A column's heading, with the unit that it names."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from nrgui.spreadsheets.formats.grid import cleaned
from nrgui.spreadsheets.importing.vocabulary.wording import words_of
from nrgui.spreadsheets.spelling.durations import TIME_UNITS

MEASURES = {"kg", "g", "t", "l", "ml", "m2", "m3", "m²", "m³", "lb", "lbs", "pcs", "ea", "eur", "usd"}
UNITS = {*TIME_UNITS, *MEASURES}
MONEY = {"cost", "costs", "price", "value", "eur", "usd", "currency", "wage", "kosten", "preis", "wert"}
FLOW = re.compile(r"(?:(uses?|usage|consumes|needs)|(yields?|produces|makes))[\s_:]+(.+)", re.IGNORECASE)

_BRACKETED = re.compile(
    r"(.+?)\s*[(\[\uff08]\s*(?:in )?([^()\[\]]{1,20}?)\.?\s*[)\]\uff09]\W*", re.DOTALL | re.IGNORECASE
)
_LAST_WORD = re.compile(
    r"(.+?)(?:[\s_,/-]+(?:in[\s_]+)?|(?<=[a-z])(?=[A-Z]))([^\W\d_]+[23²³]?)\.?", re.DOTALL
)
_TOKEN = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\dA-Z_]+|\d+(?:[,.]\d{3})*|/")
_PER = {"/", "per", "pro", "je"}
_TIME_WORDS = {"time", "duration", "run", "cycle", "zeit"}
_WHOLE_ORDERS = {
    "order",
    "job",
    "batch",
    "lot",
    "load",
    "op",
    "operation",
    "run",
    "setup",
    "week",
    "shift",
    "task",
}


class Pace(NamedTuple):
    """Of a heading such as "min/pc", "h per 100" or "Units per hour"."""

    is_rate: bool
    unit: str  # of time; none if the heading does not say
    pieces: Decimal = Decimal(1)


class Heading(NamedTuple):
    text: str
    name: str  # without its unit
    unit: str
    gloss: str = ""  # what it is read as, where a system or the planner has said more than its text

    @classmethod
    def of(cls, cell: object) -> "Heading":
        text = " ".join(cleaned(str(cell))[:300].split())
        if parts := _BRACKETED.fullmatch(text):
            return cls(text, parts[1], "" if parts[2] == "Base" else parts[2])
        if (parts := _LAST_WORD.fullmatch(text)) and parts[2].lower() in UNITS:
            return cls(text, parts[1], parts[2])
        return cls(text, text, text if text.lower() in TIME_UNITS else "")

    def read_as(self, gloss: str) -> "Heading":
        return Heading.of(gloss)._replace(text=self.text, gloss=gloss)

    @property
    def said(self) -> str:
        return self.gloss or self.text

    @property
    def words(self) -> frozenset[str]:
        return _words(self.said)

    @property
    def measure(self) -> str:
        return self.unit if self.unit.lower() in MEASURES else ""

    @property
    def pace(self) -> Pace | None:
        return pace_in(self.unit) or pace_in(
            self.said if self.unit in self.said else f"{self.said} {self.unit}"
        )

    @property
    def time_unit(self) -> str:
        if pace := self.pace:
            return pace.unit
        spelled_out = (
            word for word in words_of(self.said) if word in ("hours", "minutes", "seconds", "days")
        )
        return TIME_UNITS.get(self.unit.lower()) or next(spelled_out, "")


@lru_cache(maxsize=4096)
def _words(text: str) -> frozenset[str]:
    return frozenset(words_of(text))


@lru_cache(maxsize=4096)
def pace_in(text: str) -> Pace | None:
    tokens = [token.lower() for token in _TOKEN.findall(text)]
    if MONEY.intersection(tokens) or re.search("[$€£]", text):
        return None
    units = [TIME_UNITS[token] for token in tokens if token in TIME_UNITS and token not in ("m", "d", "step")]
    for at in (at for at, token in enumerate(tokens[:-1]) if at and token in _PER):
        before = tokens[at - 1]
        after = tokens[at + 1]
        is_time = before in _TIME_WORDS or (before in TIME_UNITS and before not in ("m", "d"))
        if after in TIME_UNITS and (before, after) != ("u", "m"):  # U/M is the unit of measure
            return None if is_time else Pace(True, TIME_UNITS[after])
        if is_time and after not in _WHOLE_ORDERS:
            pieces = Decimal(re.sub(r"\D", "", after)[:9] or 1)
            return Pace(False, units[0] if units else "", pieces or Decimal(1))
    if "each" in tokens and (units or _TIME_WORDS.intersection(tokens)):
        return Pace(False, units[0] if units else "")
    return Pace(True, "hours") if tokens in (["uph"], ["pph"]) else None
