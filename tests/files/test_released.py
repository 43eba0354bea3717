"""A plan saved by any release opens whole. The files in released/ are never edited."""

import json
from pathlib import Path

from nrgui.files import read_plan, write_plan
from solvers import check

VERSION_1 = Path(__file__).parent / "released" / "version-1.nrplan"
VERSION_2 = VERSION_1.with_name("version-2.nrplan")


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
