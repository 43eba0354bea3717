"""How a plan was imported, so that tomorrow's files can be read in the same way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from nrgui.core.shop import Shop


@dataclass(frozen=True)
class Habit:
    """How one table is read. Columns go by their headings, without case and punctuation."""

    title: str  # without digits, which change from day to day
    kind: str | None
    columns: Mapping[str, str | None]  # the field of each that the planner has settled, else None
    answers: Mapping[str, str] = field(default_factory=dict)
    rulings: Mapping[str, Mapping[str, bool]] = field(default_factory=dict)
    used: Mapping[str, str] = field(default_factory=dict)  # the headings in use, as they were written
    meanings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    lists: tuple[str, ...] = ()
    numbers_rows: bool = False
    is_turned: bool = False
    system: str = ""  # that wrote it, if that was recognised


@dataclass(frozen=True)
class ImportSettings:
    files: tuple[Path, ...] = ()
    habits: tuple[Habit, ...] = ()
    answers: Mapping[str, str] = field(default_factory=dict)
    encoding: str | None = None
    default_time: str = ""
    removes_missing: bool = True
    skips_bad_rows: bool = False
    accepted: tuple[str, ...] = ()  # the warnings to which the planner has said yes
    # The rows as the tables alone last gave them. The plan differs from these by the planner's own edits.
    said: Shop | None = None
    exported: datetime | None = None  # when the tables were written
    rolled_off: tuple[str, ...] = ()  # from a `.recipe` file: the jobs that rolling forward took off
