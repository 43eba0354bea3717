"""Plans for which a command once gave a wrong cause, or none."""

import json

import pytest

from tests.engine.test_faults import FAULTS


def variant(tmp_path, name, **changes):
    path = tmp_path / f"{name}.nrplan"
    path.write_text(json.dumps(json.loads((FAULTS / path.name).read_text()) | changes))
    return path


def late_causes(run, path):
    _, (answer,), _ = run("report", path, "--json")
    return [late["cause"] for late in answer["late"]]


def test_a_cure_allows_for_the_purchase_that_it_replaces(run):
    _, (answer,), _ = run("diagnose", FAULTS / "lead-time-no-cure.nrplan", "--json")
    assert [(cure["material"], cure["quantity"], cure["proved"]) for cure in answer["cures"]] == [
        ("resin", 10, True)
    ]


def test_a_slow_machine_is_named_as_the_cause(run, tmp_path):
    assert late_causes(run, FAULTS / "late-cause-slow-machine.nrplan") == ["would be on time on Fast"]
    busy = variant(tmp_path, "late-cause-slow-machine", downtime=[{"machine": "Fast", "start": 0, "end": 9}])
    assert late_causes(run, busy) == ["takes 4 steps longer on Slow than on Fast"]


def test_time_off_is_no_cause_for_a_job_that_fits_before_it(run, tmp_path):
    assert late_causes(run, FAULTS / "late-cause-break.nrplan") == ["could start earlier on M1"]
    stop = [{"machine": "M1", "start": 8, "end": 16}]
    down = variant(tmp_path, "late-cause-break", breaks=[], downtime=stop)
    assert late_causes(run, down) == ["could start earlier on M1"]
    closed = variant(tmp_path, "late-cause-break", breaks=[stop[0] | {"start": 0}])
    assert late_causes(run, closed) == ["waits for the next shift of M1, which begins at 16"]


@pytest.mark.parametrize(("comes", "step"), [("08:45", 3), ("08:00", 2), ("06:10", 1)])
def test_no_job_starts_before_its_crew_comes(run, tmp_path, comes, step):
    crews = [{"id": "fitters", "size": 0, "changes": [{"time": f"2027-01-11T{comes}", "size": 1}]}]
    _, (answer,), _ = run("solve", variant(tmp_path, "crew-early", crews=crews), "--json")
    assert ([entry["start"] for entry in answer["schedule"]], answer["faults"]) == ([step], [])


def test_a_running_job_resumes_after_the_stop_that_hits_it(run):
    _, (answer,), _ = run("repair", FAULTS / "breakdown-on-running-job.nrplan", "--keep-order", "--json")
    assert (len(answer["schedule"]), answer["faults"]) == (228, [])
    (resumed,) = (entry for entry in answer["schedule"] if entry["job"] == "WO-4113/10")
    assert (resumed["machine"], resumed["start"]) == ("Lathe 1", 90)
