from PySide6.QtCore import Qt

from nrgui.files import Plan, read_plan
from nrgui.ui.optimise.method_menu import EXPLANATION
from tests.engine.test_classes import KNAPSACK
from tests.engine.test_methods import CASES
from tests.window.test_optimising import optimise, start_long_run, wait_until_idle


def test_the_menu_greys_a_method_that_does_not_fit_and_says_why(planner):
    planner.open(read_plan(CASES / "acfs-example.nrplan"))
    menu = planner.window.controls.method
    acfs = menu.model().index(menu.findData("acfs"), 0)
    menu.setCurrentIndex(acfs.row())
    planner.click(planner.window.controls.plain)
    optimise(planner)
    assert planner.window.optimiser.comparison.result.method == "acfs"

    planner.double_click(planner.on_item(planner.window.tables.table, 2, 1))
    planner.type("4")
    planner.keys("Return")
    assert not acfs.flags() & Qt.ItemFlag.ItemIsEnabled
    assert "needs equal durations: J3 takes 4, the others 3" in acfs.data(EXPLANATION)
    assert menu.currentData() == "auto"


def test_epsilon_and_the_formulation_show_where_they_apply_and_reach_the_method(planner):
    planner.open(read_plan(CASES / "erratum-dp-later-periods.nrplan"))
    controls = planner.window.controls
    assert not controls.epsilon.isVisible()
    controls.method.setCurrentIndex(controls.method.findData("mip"))
    assert controls.formulation.isVisible()
    assert [controls.formulation.model().item(row).isEnabled() for row in range(4)] == [
        True,
        False,
        False,
        True,
    ]
    controls.method.setCurrentIndex(controls.method.findData("fptas"))
    assert (controls.epsilon.isVisible(), controls.formulation.isVisible()) == (True, False)
    controls.epsilon.setValue(0.001)
    assert "1.001 times" in controls.method.currentData(EXPLANATION)
    optimise(planner)
    assert (
        planner.window.comparison.proposal.value.text(),
        planner.window.comparison.bound.value.text(),
    ) == ("107", "107")


def test_epsilon_shows_for_ptas_and_reaches_it(planner):
    planner.open(Plan(KNAPSACK))
    controls = planner.window.controls
    controls.method.setCurrentIndex(controls.method.findData("ptas"))
    assert controls.epsilon.isVisible()
    controls.epsilon.setValue(0.001)
    assert "1.001 times" in controls.method.currentData(EXPLANATION)
    planner.click(controls.plain)
    optimise(planner)
    result = planner.window.optimiser.comparison.result
    assert (result.method, result.objective, result.bound) == ("ptas", 19, 19)


def test_compare_methods_runs_all_that_fit_and_a_click_overlays_one(planner):
    planner.open(read_plan(CASES / "erratum-spt-unit-use.nrplan"))
    planner.window.controls.time_limit.setValue(3)
    planner.keys("Shift+F5")
    wait_until_idle(planner)
    table = planner.window.method_comparison.table
    rows = [
        [table.model().index(row, column).data() for column in range(table.model().columnCount())]
        for row in range(table.model().rowCount())
    ]
    assert [row[1] for row in rows] == ["15", "15", "15", "16", "15", "15", "15"]
    assert (rows[3][0], rows[3][-1]) == ("Ordering rule", "Shortest first: at most 2 times the best value.")
    assert planner.window.optimiser.overlay.objective == 15
    planner.click(planner.on_item(table, 3))
    planner.click(planner.window.comparison.accept)
    assert planner.document.verdict.objective == 16
    planner.click(planner.window.method_comparison.back)
    assert planner.window.tables.isVisible()


def test_stop_ends_the_whole_comparison(planner):
    start_long_run(planner)
    optimise(planner)
    planner.keys("Shift+F5")
    optimise(planner)
    assert [trial.result is None for trial in planner.window.optimiser.compared[:3]] == [False, True, True]
