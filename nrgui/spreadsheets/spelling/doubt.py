"""Where tables can be read in more ways than one, and how that is put to the planner."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

Readings = Mapping[str, Any]  # what a cell means under each answer that makes sense of it


class BadCell(ValueError):
    """Its text says what is wrong with a cell, and not where."""


@dataclass(frozen=True, eq=False)
class Doubt:
    name: str  # also the command line's option
    question: str
    answers: Mapping[str, str]  # each with its meaning
    as_written: str | None = None  # an answer that needs no guess, so that the import need not wait


DATE_ORDER = Doubt(
    "dates", "Does the day or the month come first?", {"dmy": "the day first", "mdy": "the month first"}
)
DECIMAL_MARK = Doubt(
    "decimal", "Which is the decimal mark?", {"point": "a decimal point", "comma": "a decimal comma"}
)
DURATION_UNIT = Doubt(
    "durations",
    "What unit are the durations in?",
    {
        "seconds": "seconds",
        "minutes": "minutes",
        "hours": "hours",
        "days": "working days",
        "steps": "steps of the plan",
    },
)
PRIORITY = Doubt(
    "priority",
    "Which priority is the most important?",
    {"lowest": "the lowest number, such as 1", "highest": "the highest number"},
)
NEGATIVE = Doubt(
    "negative",
    "What does a negative quantity mean?",
    {
        "yield": "the job yields it; positive ones are used",
        "use": "the job uses it; positive ones are yielded",
    },
)
PER_PIECE = Doubt(
    "bill",
    "Are the quantities for one piece, or for the whole order?",
    {"piece": "for one piece; multiply by the order's quantity", "order": "for the whole order"},
)
MIDNIGHT = Doubt(
    "midnight",
    "Is 00:00 the time that is meant?",
    {"start": "yes, the start of that day", "end": "no, the whole day counts"},
    as_written="start",
)
RUN_TIME = Doubt(
    "run-time",
    "Is this the time for one piece, or for the whole order?",
    {"piece": "for one piece; multiply by the quantity", "order": "for the whole order"},
)
ORDER_MATERIAL = Doubt(
    "order-material",
    "Does an order use the material in its row, or make it?",
    {"used": "it uses that material", "made": "that is the product which it makes"},
)
SEVERAL_MACHINES = Doubt(
    "several-machines",
    "Does the work go to one of these machines, or to each in turn?",
    {"either": "to any one of them", "each": "to each, in the order of the rows"},
)
COMMA = Doubt(
    "comma", "Is this one machine, or a list?", {"name": "one machine", "list": "a list of machines"}
)
HIDDEN_ROWS = Doubt(
    "hidden-rows",
    "Do the rows that are hidden or filtered away count?",
    {"take": "yes, read them too", "skip": "no, leave them out"},
)
WORKING_DAYS = Doubt(
    "working-days",
    "Does a day's work stay a day under the new shifts?",
    {"stay": "yes, two days stay two working days", "hours": "no, each job keeps its hours"},
)
FINISHED = Doubt(
    "finished",
    "Is work that you rolled off as finished to be done again?",
    {"again": "yes, the tables are right", "skip": "no, leave it out"},
    as_written="again",
)
LEVELS = Doubt(
    "levels",
    "What are the quantities on the lower levels for?",
    {"parent": "for one piece of the part above", "top": "for the product at the top"},
)
DOUBTS = (
    DATE_ORDER,
    DECIMAL_MARK,
    DURATION_UNIT,
    PRIORITY,
    NEGATIVE,
    PER_PIECE,
    MIDNIGHT,
    RUN_TIME,
    ORDER_MATERIAL,
    SEVERAL_MACHINES,
    COMMA,
    HIDDEN_ROWS,
    WORKING_DAYS,
    FINISHED,
    LEVELS,
)


@dataclass(frozen=True)
class Question:
    doubt: Doubt
    evidence: str  # the first place where it matters
