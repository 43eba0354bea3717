"""What an import has to say."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from nrgui.spreadsheets.importing.recognise.table import Table
from nrgui.spreadsheets.spelling.doubt import Doubt, Question
from solvers.support.wording import counted, listed

_MOST_ROWS = 5  # to name
_MOST_REASONS = 8


@dataclass(frozen=True)
class Fault:
    text: str
    table: Table | None = None
    row: int | None = None
    column: int | None = None

    @property
    def message(self) -> str:
        return f"{self.table.place(self.row, self.column)}: {self.text}" if self.table else self.text


class Sentences(dict[str, None]):
    """In order, and each once."""

    def add(self, text: str) -> None:
        self[text] = None

    def extend(self, texts: Iterable[str]) -> None:
        self.update(dict.fromkeys(texts))


@dataclass
class Report:
    faults: list[Fault] = field(default_factory=list)
    questions: dict[Doubt, Question] = field(default_factory=dict)  # answered or not
    warnings: Sentences = field(default_factory=Sentences)  # in the window, these need a yes
    readings: Sentences = field(
        default_factory=Sentences
    )  # how the tables were taken, where it changes the result
    notes: Sentences = field(default_factory=Sentences)  # routine
    left_out: dict[Table, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))  # why, by row
    continued: set[Table] = field(
        default_factory=set
    )  # their operations and materials are two lists side by side

    untimed: list[Table] = field(default_factory=list)  # of orders, for which no table gives a time

    def ask(self, doubt: Doubt, evidence: str) -> None:
        self.questions.setdefault(doubt, Question(doubt, evidence))

    def tally(self, table: Table) -> str:
        """Accounts for every row."""
        by_reason: dict[str, list[str]] = defaultdict(list)
        for row, reason in sorted(self.left_out[table].items()):
            by_reason[reason].append(str(row))
        out = len(self.left_out[table])
        rows = len({row.number for row in table.rows})
        text = f"{table.grid.name}, read as {table.kind.title.lower() if table.kind else 'nothing'}: "
        if not out:
            return f"{text}{counted(rows, 'row')}, none left out."
        reasons = [
            f"{len(each):,} {reason} (row{'s' if len(each) > 1 else ''} {listed(each, _MOST_ROWS)})"
            for reason, each in by_reason.items()
        ]
        if len(reasons) > _MOST_REASONS:
            reasons[_MOST_REASONS:] = ["and others"]
        taken = f"{rows - out:,} of {counted(rows, 'row')} taken"
        return f"{text}{taken}. Left out: {'; '.join(reasons)}."
