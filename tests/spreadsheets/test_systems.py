"""Made-up rows under the headings that each ERP system's standard exports have."""

from pathlib import Path

import pytest

from tests.spreadsheets.conftest import START, as_given, asked, faults, import_files

SYSTEMS = Path(__file__).parents[1] / "sheets" / "systems"

# The answers that it needs; each job's minutes, predecessors and uses; each material's stock and deliveries.
EXPECTED = {
    "sap": (
        {},
        {
            "1000101/0020": (240, {}, {"4712": 12.5}),
            "1000101/0030": (180, {"1000101/0020": 0}, {}),
            "1000102/0010": (60, {}, {"4711": 80}),
        },
        {"4711": (40, [(72, 100)]), "4712": (20, [])},
    ),
    "sap-md04": ({}, {"A": (120, {}, {"Steel": 50})}, {"Steel": (20, [(48, 40)])}),
    "business-central": (
        {"run-time": "piece"},
        {
            "101001/10000/10": (180, {}, {"1100": 20}),
            "101001/20000/10": (90, {}, {"1110": 15}),
            "101001/20000/20": (60, {"101001/20000/10": 120}, {}),
        },
        {"1100": (5, []), "1110": (0, [(48, 60)])},
    ),
    "odoo": (
        {"durations": "minutes"},
        {
            "WH/MO/00001/Drilling": (120, {}, {"Table Top": 4, "Table Leg": 16}),
            "WH/MO/00001/Assembly": (240, {"WH/MO/00001/Drilling": 0}, {}),
        },
        {"Table Top": (4, []), "Table Leg": (16, [])},
    ),
    "erpnext": (
        {"run-time": "order", "durations": "minutes"},
        {
            "MFG-WO-2027-00001/2": (120, {}, {}),
            "MFG-WO-2027-00001/3": (60, {"MFG-WO-2027-00001/2": 0}, {}),
            "MFG-WO-2027-00002/1": (60, {}, {}),
        },
        {"Steel": (25, [])},
    ),
    "epicor": (
        {},
        {"2301/20": (360, {}, {"RIVET": 300}), "2302/10": (120, {}, {"SHEET": 10})},
        {"RIVET": (300, []), "SHEET": (10, [])},
    ),
    "frepple": ({}, {"MO-1": (120, {}, {}), "MO-2": (120, {}, {})}, {"beam": (30, [(72, 200)])}),
}


@pytest.mark.parametrize("system", EXPECTED)
def test_a_systems_exports(system):
    answers, jobs, materials = EXPECTED[system]
    files = sorted((SYSTEMS / system).iterdir())
    assert asked(import_files(files, start=START, step=60)) == list(answers)
    outcome = import_files(files, start=START, step=60, answers=answers)
    assert faults(outcome) == []
    problem = outcome.plan.problem
    given = [(job, as_given(outcome.plan, job)) for job in problem.jobs]
    assert {job.id: (each["duration"], each["after"], job.uses) for job, each in given} == jobs
    stock = {row.id: (row.initial, [(s.time, s.quantity) for s in row.supplies]) for row in problem.materials}
    assert stock == materials
    assert import_files(files, outcome.plan, answers=answers).plan == outcome.plan
