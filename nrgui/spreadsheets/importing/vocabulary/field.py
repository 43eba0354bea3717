"""What a kind of table, and each of its fields, is."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from nrgui.spreadsheets.importing.vocabulary.wording import spellings


class Holds(Enum):
    NAME = auto()
    TEXT = auto()
    NUMBER = auto()
    SHARE = auto()  # 40%, 40 or 0.4
    MOMENT = auto()
    DURATION = auto()
    TIME_UNIT = auto()
    PRIORITY = auto()
    YES_NO = auto()
    FLAG = auto()  # yes or no, where a date says yes
    ANYTHING = auto()


_ENDINGS = {
    Holds.NAME: ("no", "id", "nr", "number", "nummer", "num", "code", "", "ref", "name"),
    Holds.MOMENT: ("", "date", "date time", "time", "at", "on", "datum"),
}


@dataclass(frozen=True, eq=False)
class Field:
    """`headings` clearly mean it. `vague` ones mean it only if no other column does, and the cells agree."""

    name: str
    title: str
    holds: Holds
    headings: str = ""
    vague: str = ""
    is_required: bool = False
    is_shared: bool = False  # several columns may be it
    is_shown: bool = False  # it is also kept among the planner's own columns
    role: str = ""  # two fields with one role are two ways to say one thing

    @property
    def seat(self) -> str:
        return self.role or self.name


class Match(NamedTuple):
    is_vague: bool
    position: int  # of the field in its kind
    rank: int  # of the heading in its field


@dataclass(frozen=True, eq=False)
class Kind:
    name: str
    title: str
    hints: str  # words in the name of its sheet or file
    fields: tuple[Field, ...]
    least_columns: int = 2
    is_strict: bool = False  # a table with any other column is not of this kind
    keeps_columns: bool = False  # its rows have a place for the planner's own

    def field(self, name: str) -> Field:
        return next(each for each in self.fields if each.name == name)

    def has(self, name: str) -> bool:
        return any(each.name == name for each in self.fields)

    def lacking(self, found: Collection[str]) -> list[Field]:
        """Of the fields that it needs. The levels of an indented bill stand for its products."""
        lacks = (each for each in self.fields if each.is_required and each.name not in found)
        return [each for each in lacks if not (each.name == "product" and "level" in found)]

    @cached_property
    def matches(self) -> dict[str, list[Match]]:
        """By each spelling of a heading."""
        matches = defaultdict(list)
        for position, field in enumerate(self.fields):
            for is_vague, headings in enumerate((field.headings, field.vague)):
                endings = _ENDINGS.get(field.holds, ("",))
                texts = [f"{each} {ending}" for each in headings.split(",") if each for ending in endings]
                for rank, text in enumerate(texts):
                    for spelling in spellings(text):
                        matches[spelling].append(Match(bool(is_vague), position, rank))
        return dict(matches)
