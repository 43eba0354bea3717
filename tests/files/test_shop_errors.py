"""Bad input about a shop names its place and its cause."""

import json

import pytest

from nrgui.files import read_plan
from solvers import InvalidPlan

A = {"id": "A", "duration": 1}
FITTERS = {"id": "fitters", "size": 1, "changes": [{"time": 4, "size": 2}]}


def job(name, **fields):
    return {"id": name, "duration": 1, **fields}


CASES = [
    ({"jobs": [job("A", after={"C": 0}), job("B", after={"A": 0}), job("C", after={"B": 0})]}, "loop", '"B"'),
    ({"jobs": [job("A", after={"A": 0})]}, '"A"', "itself"),
    ({"jobs": [job("Weld"), job("B", after={"Wel": 0})]}, 'job "B"', 'did you mean "Weld"'),
    ({"jobs": [A, job("B", after={"A": -1})]}, 'job "B"', "at least 0"),
    ({"jobs": [A, job("B", after=["A"])]}, 'job "B"', "after must be"),
    ({"jobs": [job("A", crews={"fiters": 1})], "crews": [FITTERS]}, 'job "A"', 'did you mean "fitters"'),
    ({"jobs": [job("A", crews={"fitters": 3})], "crews": [FITTERS]}, 'job "A"', "never"),
    ({"jobs": [job("A", crews={"fitters": 0.5})], "crews": [FITTERS]}, 'job "A"', "whole number"),
    ({"jobs": [job("A", durations={"M1": 2})]}, 'job "A"', "durations"),
    ({"jobs": [{"id": "A", "durations": {"M9": 2}}]}, 'job "A"', '"M9"'),
    ({"jobs": [{"id": "A"}]}, 'job "A"', "duration"),
    ({"jobs": [job("A", info={"Customer": 7})]}, 'job "A"', "text"),
    ({"changeovers": [{"default": 1}, {"machine": "M1"}]}, '"M1"', "table"),
    ({"changeovers": [{"times": {"a": {"b": -1}}}]}, "table number 1", "at least 0"),
    ({"set_up_for": {"M9": "a"}}, "set_up_for", '"M9"'),
    ({"crews": [FITTERS, FITTERS]}, '"fitters"', "this name"),
    ({"breaks": [{"machine": "M1", "start": 4, "end": 4}]}, "break", "end"),
    ({"materials": [{"id": "oil", "capacity": 4, "lead_time": 2}]}, 'material "oil"', "capacity"),
    ({"crews": [{"id": f"crew {n}", "size": 1} for n in range(201)]}, "201 crews", "200"),
    ({"breaks": [{}] * 200_001}, "breaks", "200,000"),
    ({"jobs": [job("A", after=dict.fromkeys(map(str, range(200_001)), 0))]}, "links", "200,000"),
]


@pytest.mark.parametrize(("content", "place", "cause"), CASES, ids=[f"{p}: {c}" for _, p, c in CASES])
def test_names_the_place_and_the_cause(tmp_path, content, place, cause):
    path = tmp_path / "plan.nrplan"
    path.write_text(json.dumps({"format": "nrgui", "version": 2, "jobs": [A]} | content))
    with pytest.raises(InvalidPlan) as refusal:
        read_plan(path)
    assert place in str(refusal.value) and cause in str(refusal.value)
