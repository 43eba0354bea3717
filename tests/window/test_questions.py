from dataclasses import replace

from PySide6.QtWidgets import QApplication, QSpinBox

from nrgui.core.document import material_edits, scenario_edits
from nrgui.core.document.selection import Selection
from nrgui.core.explanations.questions import Question, Topic
from nrgui.files import Plan
from solvers import Entry, Material, Supply
from tests.random_plans import hard_problem
from tests.window.planner import SHOP
from tests.window.test_optimising import PATIENCE, wait_until_idle

WAITING = replace(
    SHOP,
    schedule=(
        Entry("A", "M1", 0),
        Entry("B", "M1", 12),
        Entry("E", "M1", 17),
        *SHOP.schedule[2:],
        Entry("F", "M2", 0),
    ),
)


def answers(planner):
    return [sentence.text for sentence in planner.window.answer.list.sentences]


def click_answer(planner, words):
    view = planner.window.answer.list
    row = next(at for at, text in enumerate(answers(planner)) if words in text)
    planner.qtbot.wait(10)
    view.scrollTo(view.model().index(row, 0))
    planner.click(planner.on_item(view, row))


def test_why_marks_the_chain_until_the_next_edit_and_a_delivery_shows_its_jobs(planner):
    planner.open(WAITING)
    planner.click(planner.on_bar("E"))
    before = planner.lanes.grab().toImage()
    planner.keys("W")
    assert answers(planner)[:2] == [
        "E follows B, which has M1 until 17.",
        "B waits for the delivery of steel at 12. The earlier stock went to A.",
    ]
    assert planner.lanes.highlighted == ([2, 1], (0,)) and planner.lanes.grab().toImage() != before
    planner.keys("Right")
    assert planner.window.answer.isHidden() and planner.lanes.highlighted == ((), ())
    planner.document.select(Selection.of_supplies(WAITING, [(0, 0)]))
    assert answers(planner) == [
        "It cannot slip at all: B would be short.",
        "B takes 4 at 12",
        "E takes 1 at 18",
    ]


def test_the_repairs_then_the_ranking_then_a_cure(planner):
    """One test, as each window starts a solver process of its own."""
    window, document = planner.window, planner.document
    planner.open(slipped := material_edits.change_supply(WAITING, (0, 0), time=14))
    planner.click(window.problems.repair)
    wait_until_idle(planner)
    cards = window.offers.cards
    assert [card.title.text() for card in cards] == ["Keep the order", "Up to 10 moves", "The best found"]
    assert [card.value.text() for card in cards] == ["6", "0", "0"] and window.offers.plot.points[0] == (0, 6)
    assert window.comparison.proposal.value.text() == "6"
    planner.keys("Right")
    assert window.comparison.proposal.value.text() == "0"
    window.commands["touch"].trigger()
    wait_until_idle(planner)
    assert window.comparison.status.text().startswith("It moves 1 job, proved the fewest")
    planner.click(window.comparison.accept)
    assert document.verdict.feasible and len(set(document.plan.schedule) - set(slipped.schedule)) == 1

    planner.open(late := material_edits.change_supply(WAITING, (0, 0), time=19))
    window.commands["expedite"].trigger()
    QApplication.activeModalWidget().accept()
    wait_until_idle(planner)
    assert (
        answers(planner)[0]
        == "steel of step 19, 5 steps sooner: 4 less total tardiness, 1 more job on time (proved)"
    )
    document.select(Selection.of_supplies(late, [(0, 0)]))
    assert answers(planner)[0] == "It already comes 7 steps too late for B."
    document.select(Selection())
    click_answer(planner, "steel of step 19")
    assert (window.comparison.proposal.value.text(), document.plan) == ("0", late)
    planner.click(window.comparison.accept)
    assert (document.plan.problem.materials[0].supplies[0].time, document.verdict.feasible) == (14, True)
    assert window.answer.isHidden()

    planner.open(short := material_edits.change_supply(SHOP, (0, 0), quantity=3))
    window.commands["diagnose"].trigger()
    wait_until_idle(planner)
    assert answers(planner)[1] == "In conflict: A and B; the stock of steel."
    click_answer(planner, "Get 2 more steel")
    wait_until_idle(planner)
    assert window.optimiser.can_accept and document.undo_label == "Apply the cure"

    planner.open(short)
    window.commands["diagnose"].trigger()
    wait_until_idle(planner)
    click_answer(planner, "as many jobs as possible")
    wait_until_idle(planner)
    assert window.comparison.status.text().startswith("It leaves out")
    planner.click(window.comparison.accept)
    assert [each.kind for each in document.verdict.violations] == ["unplanned"]

    planner.open(Plan(replace(hard_problem(), materials=(Material("m", supplies=(Supply(5, 1),)),))))
    window.optimiser.ask(Question(Topic.EXPEDITE, 1), 3600)
    planner.qtbot.waitUntil(lambda: window.optimiser.progress[0] > 0, timeout=PATIENCE)
    planner.click(window.controls.button)
    planner.qtbot.waitUntil(lambda: window.optimiser.running is None)


def test_freezing_pins_what_has_begun_and_splits_a_run(planner):
    planner.open(scenario_edits.keep(SHOP, "same", SHOP.schedule))
    planner.window.commands["freeze"].trigger()
    dialog = QApplication.activeModalWidget()
    dialog.findChild(QSpinBox).setValue(23)
    dialog.accept()
    plan = planner.document.plan
    assert plan.problem.frozen_until == 23
    assert [entry for entry in plan.schedule if not entry.pinned] == [Entry("D", "M2", 24, 2)]
    assert plan.scenarios[0].schedule == plan.schedule


def test_an_unplanned_job_says_where_it_could_start(planner):
    planner.click(planner.on_item(planner.window.board.unplanned, 0))
    planner.keys("W")
    assert answers(planner)[0] == "E is not planned." and answers(planner)[1].startswith("It could start")


def test_a_scenario_is_kept_compared_overlaid_and_taken_back(planner):
    window, panel = planner.window, planner.window.scenarios
    planner.keys("F7")
    planner.answer(lambda dialog: (dialog.setTextValue("<b>first</b>"), dialog.accept()))
    planner.click(panel.buttons["Keep yours…"])
    planner.drag(planner.on_bar("C"), planner.on_lane(1, 3))
    assert [panel.table.item(row, 1).text() for row in (0, 1)] == ["5", "11"]
    planner.click(planner.on_item(panel.table, 1, 1))
    assert window.optimiser.overlay.objective == 11 and "<b>first</b>" in window.comparison.status.text()
    planner.click(window.comparison.accept)
    assert planner.document.plan.schedule == SHOP.schedule
