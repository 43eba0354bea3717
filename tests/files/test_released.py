"""A plan saved by any release opens whole. The files in released/ are never edited."""

import json
import shutil
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from nrgui.cli.main import main
from nrgui.files import read_plan, write_plan
from solvers import Downtime, check

VERSION_1 = Path(__file__).parent / "released" / "version-1.nrplan"
VERSION_2 = VERSION_1.with_name("version-2.nrplan")
VERSION_3 = VERSION_1.with_name("version-3.nrplan")


def test_version_1_keeps_every_key_and_its_meaning(tmp_path):
    write_plan(plan := read_plan(VERSION_1), tmp_path / "again.nrplan")
    assert json.loads((tmp_path / "again.nrplan").read_bytes()) == json.loads(VERSION_1.read_bytes())
    assert [(job.duration, job.release, job.due) for job in plan.problem.jobs] == [(4, 0, None), (6, 8, 72)]
    assert check(plan.problem, plan.schedule).feasible


def test_version_2_keeps_every_key_and_its_meaning(tmp_path):
    write_plan(plan := read_plan(VERSION_2), tmp_path / "again.nrplan")
    assert json.loads((tmp_path / "again.nrplan").read_bytes()) == json.loads(VERSION_2.read_bytes())
    verdict = check(plan.problem, plan.schedule)
    assert (verdict.violations, verdict.placement.end.tolist()) == ((), [4, 22])
    assert plan.problem.jobs[1].durations == {"Booth 1": 3, "Booth 2": 5}


def test_version_2_still_has_its_recipe_beside_it_until_its_first_refresh(tmp_path):
    folder = shutil.copytree(VERSION_1.with_name("with-recipe"), tmp_path / "moved")
    path = folder / "week.nrplan"
    saved = path.read_bytes()
    write_plan(plan := read_plan(path), path)
    assert path.read_bytes() == saved
    assert read_plan(path).import_settings == plan.import_settings
    assert main(["import", "--again", str(path)]) == 0
    refreshed = read_plan(path)
    assert not path.with_name("week.nrplan.recipe").exists()
    assert [(order.id, order.quantity) for order in refreshed.shop.orders] == [("A", 30), ("B", 10)]
    assert [replace(job, info={}) for job in refreshed.problem.jobs] == [
        replace(job, info={}) for job in plan.problem.jobs
    ]
    assert refreshed.schedule == plan.schedule


def test_version_3_keeps_every_key_and_its_meaning(tmp_path):
    path = shutil.copy(VERSION_3, tmp_path)
    write_plan(plan := read_plan(path), path)
    again, released = (json.loads(Path(each).read_bytes()) for each in (path, VERSION_3))
    assert again["import"].pop("files")[0]["at"] == str(Path(released["import"].pop("files")[0]["at"]))
    assert again == released
    assert [(job.id, job.durations or job.duration, job.release, job.uses) for job in plan.problem.jobs] == [
        ("A/Turn", {"Lathe 1": 7, "Lathe 2": 12}, 0, {}),
        ("A/Fire", 16, 0, {"Box": Decimal("4.2")}),
        ("B/10", 3, 8, {"Steel": 7}),
        ("Sweep", 2, 0, {}),
    ]
    assert (plan.problem.set_up_for, plan.problem.downtime) == (
        {"Lathe 1": "steel", "Kiln": "hot"},
        (Downtime("Kiln", 0, 4),),
    )
    assert plan.import_settings.said.orders[0].quantity == 30
