from dataclasses import replace
from datetime import datetime

import pytest

from nrgui.core.expansion.origins import task_of
from nrgui.files import Plan
from nrgui.spreadsheets.formats import read_all
from nrgui.spreadsheets.importing.choices import Choices
from nrgui.spreadsheets.importing.outcome import import_tables
from nrgui.spreadsheets.importing.recognition import recognise

START = datetime(2027, 1, 11)


def import_files(paths, base=None, **choices):
    base = base or Plan()
    grids, errors = read_all(paths)
    assert not errors
    tables = recognise(grids, base)
    return import_tables(tables, Choices(**choices), base)


def faults(outcome):
    return [fault.message for fault in outcome.report.faults]


def asked(outcome):
    return [each.doubt.name for each in outcome.open_questions] + [
        each.text for each in outcome.table_questions
    ]


@pytest.fixture
def imported(tmp_path):
    """Each keyword that is no choice names a file, and gives its text with | for a line end."""

    def imported(base=None, start=START, step=60, answers=None, **files):
        choices = {name: files.pop(name) for name in vars(Choices()) if name in files and name != "machines"}
        for name, text in files.items():
            data = text if isinstance(text, bytes) else text.replace("|", "\n").encode()
            (tmp_path / f"{name}.csv").write_bytes(data)
        paths = [tmp_path / f"{name}.csv" for name in files]
        return import_files(paths, base, start=start, step=step, answers=answers or {}, **choices)

    return imported


def as_given(plan, job):
    """Its times in dates and minutes."""
    task = task_of(plan.problem, job)
    task = replace(task, after={name: wait for name, wait in task.after.items() if name in job.after})
    return {name: getattr(task, name) for name in ("duration", "durations", "after", "release", "due")}
