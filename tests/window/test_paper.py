"""What goes on paper, read back from the calls that draw its text."""

from dataclasses import replace
from itertools import combinations
from random import Random
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF

from nrgui.core.document.calendar_edits import set_clock
from nrgui.files import Plan
from nrgui.ui.printing import booklet, chart
from nrgui.ui.printing.exports import export
from solvers import Entry, Job, Problem
from tests.random_plans import random_clock, random_problem, random_schedule


def crowded_plan():
    """Three hundred jobs, from slivers to long ones."""
    rng, jobs, schedule, free = Random(1), [], [], dict.fromkeys(("M1", "M2", "M3"), 0)
    for number in range(300):
        jobs.append(
            job := Job(
                f"Order {number:05} {'wide ' * rng.randint(0, 3)}".strip(), rng.choice([1, 1, 2, 40, 900])
            )
        )
        machine = rng.choice(["M1", "M1", "M2", "M3"])
        schedule.append(Entry(job.id, machine, free[machine]))
        free[machine] += job.duration
    return Plan(Problem(tuple(jobs), machines=tuple(free)), tuple(schedule))


def test_every_label_of_300_jobs_is_whole_on_its_page_and_clear_of_the_others(qapp, tmp_path, monkeypatch):
    pages, write, turn = [[]], chart.write, booklet._Booklet.turn

    def note(painter, box, text, *style, **more):
        write(painter, box, text, *style, **more)
        width = QFontMetricsF(painter.font()).horizontalAdvance(text)
        assert width <= box.width() + 1 and painter.font().pixelSize() >= 11
        ink = painter.transform().mapRect(QRectF(box.left(), box.center().y() - 5, width, 10))
        assert QRectF(0, 0, painter.device().width(), painter.device().height()).contains(ink)
        pages[-1].append((text, ink))

    monkeypatch.setattr(chart, "write", note)
    monkeypatch.setattr(booklet._Booklet, "turn", lambda self: (turn(self), pages.append([])))
    plan = crowded_plan()
    export(plan, "Crowded", tmp_path / "plan.pdf", False)
    names = {job.id.removeprefix("Order 00") for job in plan.problem.jobs}
    assert {text for page in pages for text, _ in page} == {*names, "Names are written without Order 00"}
    assert not [
        (a, b) for page in pages for (a, one), (b, other) in combinations(page, 2) if one.intersects(other)
    ]
    assert len(pages) < 30


def test_names_stay_text_in_a_picture(qapp, tmp_path):
    names = ["=1+1", "<b>x</b>", "a & b\x01"]
    plan = Plan(
        Problem(tuple(Job(name, 5) for name in names)),
        tuple(Entry(n, "M1", 5 * at) for at, n in enumerate(names)),
    )
    export(plan, "</title>", tmp_path / "plan.svg", False)
    texts = {(element.text or "").strip() for element in ElementTree.parse(tmp_path / "plan.svg").iter()}
    assert texts >= {"=1+1", "<b>x</b>", "a & b", "</title>"}


@pytest.mark.parametrize("suffix", [".pdf", ".png", ".svg"])
def test_empty_and_broken_plans_can_be_drawn(qapp, tmp_path, suffix):
    plans = [Plan()]
    for rng in map(Random, range(6)):
        problem = random_problem(rng)
        plans.append(plan := Plan(problem, random_schedule(rng, problem)))
        plans.append(replace(set_clock(plan, random_clock(rng)).plan, name="dated"))
    for plan in plans:
        export(plan, "Plan", tmp_path / f"plan{suffix}", False)
        assert (tmp_path / f"plan{suffix}").stat().st_size > 1000
