from nrgui.files import Plan, read_plan, write_plan
from nrgui.ui.window.examples import EXAMPLES
from solvers import check
from tests.window.planner import SHOP
from tests.window.random_planner import RandomPlanner

PLANS = [Plan(), SHOP, *(read_plan(example.path) for example in EXAMPLES)]


def pytest_generate_tests(metafunc):
    metafunc.parametrize("seed", range(metafunc.config.getoption("--random-planners") or len(PLANS)))


def test_whatever_a_planner_does_can_be_saved_and_undone(planner, tmp_path, seed):
    planner.open(PLANS[seed % len(PLANS)])
    document = planner.document
    start = document.plan
    RandomPlanner(planner, seed).work(80)
    end = document.plan
    assert document.verdict.violations == check(end.problem, end.schedule).violations
    write_plan(end, tmp_path / "plan.nrplan")
    assert read_plan(tmp_path / "plan.nrplan") == end
    edits = 0
    while document.undo_label:
        planner.window.commands["undo"].trigger()
        edits += 1
    assert document.plan is start
    for _ in range(edits):
        planner.window.commands["redo"].trigger()
    assert document.plan is end
