import json
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nrgui.files import read_plan
from solvers import Entry, InvalidPlan, check

SAMPLE = """{
  "format": "nrgui", "version": 1, "name": "Woche für Woche", "objective": "total_tardiness",
  "machines": ["Press 1", "Press 2"], "frozen_until": 0,
  "downtime": [{"machine": "Press 1", "start": 16, "end": 20}],
  "materials": [
    {"id": "steel", "initial": 4, "capacity": 30, "supplies": [{"time": 8, "quantity": 12.5}]},
    {"id": "resin", "supplies": [{"time": 0, "quantity": 6, "expires": 20}]},
    {"id": "frame"}
  ],
  "jobs": [
    {"id": "A-101", "duration": 3, "due": 10, "weight": 2, "uses": {"steel": 3.5}, "yields": {"frame": 1}},
    {"id": "A-102", "duration": 2, "release": 4, "count": 3, "machine": "Press 2", "uses": {"resin": 2}}
  ],
  "schedule": [
    {"job": "A-101", "machine": "Press 1", "start": 0, "pinned": true},
    {"job": "A-102", "start": 4, "count": 3}
  ]
}
"""


@pytest.fixture
def read(tmp_path):
    def read(content):
        if isinstance(content, dict):
            content = json.dumps({"format": "nrgui", "version": 1, "jobs": []} | content)
        path = tmp_path / "plan.nrplan"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_plan(path)

    return read


@pytest.fixture
def errors(read):
    def errors(content):
        with pytest.raises(InvalidPlan) as refusal:
            read(content)
        return refusal.value.errors

    return errors


def test_reads_every_key_and_fills_in_the_defaults(read):
    plan = read(SAMPLE)
    assert plan.name == "Woche für Woche"
    assert plan.problem.jobs[0].uses == {"steel": Decimal("3.5")}
    assert plan.schedule[1] == Entry("A-102", "Press 2", 4, 3)
    assert check(plan.problem, plan.schedule).feasible
    bare = read({"jobs": [{"id": "A", "duration": 2.0, "due": None}], "schedule": [{"job": "A", "start": 1}]})
    assert (bare.problem.objective, bare.schedule) == ("makespan", (Entry("A", "M1", 1),))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_reads_the_same_however_it_was_saved(read, encoding, line_end):
    assert read(SAMPLE.replace("\n", line_end).encode(encoding)) == read(SAMPLE)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \n", "the file is empty"),
        (b"\0" * 4096, "only NUL bytes"),
        (SAMPLE[:300], "cut off in line 6"),
        (SAMPLE[:300] + "\0" * 100, "cut off in line 6"),
        (SAMPLE.encode("utf-16")[:301], "cut off"),
        ('{"jobs": ' + "[" * 200_000, "nested far too deeply"),
        (SAMPLE.encode("cp1252"), "line 2: byte 0xFC is not UTF-8"),
        (SAMPLE.replace('"due": 10,', '"due": 10'), "line 11, column"),
        ("order;duration\nA;3\n", "not a plan"),
        ("[1, 2]", "not a plan"),
        ('{"format": "other"}', "not a plan"),
        ({"version": 4, "novelty": 1}, "has version 4"),
        ({"version": True}, "version must be a whole number"),
        (
            SAMPLE.replace("12.5", "NaN"),
            'material "steel", supply number 1: quantity must be a number, not NaN',
        ),
        (SAMPLE.replace("12.5", "-Infinity"), "must be a number"),
        (SAMPLE.replace("12.5", "1e999999999"), "64 bits"),
        (SAMPLE.replace("12.5", "1e-999999999"), "6 decimal places"),
        (SAMPLE.replace('"due": 10', '"due": ' + "9" * 5000), "1,000,000,000 steps"),
        (SAMPLE.replace('"due": 10', '"due": 10, "due": 11'), 'job "A-101": the key "due" is repeated'),
        (SAMPLE.replace('"steel": 3.5', '"steel": 3.5, "steel": 1'), 'uses: the key "steel" is repeated'),
        (SAMPLE.replace("Woche", "\\ud800"), "name must be text"),
        (
            SAMPLE.replace('"start": 4, "count": 3', '"start": 4, "count": 4'),
            "places 4 units, but its count is 3",
        ),
        (SAMPLE.replace('"id": "resin"', '"id": "resin", "capacity": 9'), "both a capacity and a supply"),
        (SAMPLE.replace('{"frame": 1}', '{"resin": 1}'), 'cannot yield "resin"'),
        (SAMPLE.replace('"end": 20', '"end": 16'), "must end after its start"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_names_the_cause(errors, content, cause):
    (error,) = errors(content)
    assert cause in error


def test_gives_all_errors_at_once_by_name(errors):
    broken = (
        SAMPLE.replace('"duration": 3', '"duraton": 3')
        .replace('"steel": 3.5', '"stel": 3.5')
        .replace('"initial": 4', '"initial": -4')
        .replace('"release": 4', '"release": "soon"')
        .replace('"job": "A-102"', '"job": "A-103"')
        .replace("total_tardiness", "total tardiness")
    )
    assert sorted(errors(broken)) == [
        'job "A-101": "duration" is missing',
        'job "A-101": there is no material "stel"; did you mean "steel"?',
        'job "A-101": unknown key "duraton"; did you mean "duration"?',
        'job "A-102": release must be a whole number, not "soon"',
        'material "steel": initial cannot be negative, but is -4',
        'schedule entry of "A-103": there is no job "A-103"; did you mean "A-102"?',
        'the plan: unknown objective "total tardiness"; did you mean "total_tardiness"?',
    ]


def jobs(rows, **fields):
    return [{"id": f"J{number}", "duration": 1} | fields for number in range(rows)]


LIMITS = {
    "20,000": lambda over: {"jobs": jobs(20_000 + over)},
    "1,000,000": lambda over: {"jobs": jobs(2, count=500_000 + over)},
    "200": lambda over: {"machines": [f"M{number}" for number in range(200 + over)]},
    "materials; the limit is 20,000": lambda over: {
        "materials": [{"id": f"R{n}"} for n in range(20_000 + over)]
    },
    "200,000": lambda over: {
        "materials": [{"id": "R", "supplies": [{"time": 1, "quantity": 1}] * (200_000 + over)}]
    },
    "1,000,000,000 steps": lambda over: {"jobs": jobs(1, release=10**9 + over)},
    "1,000,000,000 a machine": lambda over: {"jobs": jobs(2, duration=5 * 10**8 + over)},
    "6 decimal places": lambda over: {"jobs": jobs(1, weight=[0.123456, 0.1234567][over])},
    "total_completion: its weights and times could overflow 64 bits": lambda over: {
        "objective": "total_completion",
        "jobs": jobs(1, release=10**9 - 1, weight=10 ** (9 + over)),
    },
    '"R": its quantities could overflow 64 bits': lambda over: {
        "materials": [{"id": "R"}],
        "jobs": jobs(1, count=10**6, uses={"R": 10 ** (12 + over)}),
    },
}


@pytest.mark.parametrize("limit", LIMITS)
def test_each_limit_is_allowed_and_one_more_is_refused_by_name(read, errors, limit):
    assert read(LIMITS[limit](0)).schedule == ()
    (error,) = errors(LIMITS[limit](1))
    assert limit in error


def test_an_oversized_or_absent_file_is_refused(errors, tmp_path):
    assert errors(SAMPLE + " " * 50 * 2**20) == ("the file is larger than the limit of 50 MB",)
    for path in (tmp_path, tmp_path / "absent.nrplan"):
        with pytest.raises(InvalidPlan, match="cannot be read"):
            read_plan(path)


def places(value):
    children = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, child in children:
        yield value, key
        yield from places(child)


ANY_JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from(["", "steel", "Press 1", "A-101"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["id", "resin"]), inner),
    max_leaves=3,
)


@settings(max_examples=1000)
@given(st.lists(st.tuples(st.integers(0, 999), ANY_JSON), min_size=1, max_size=3))
def test_any_value_anywhere_is_read_or_refused_but_never_crashes(tmp_path_factory, changes):
    content = json.loads(SAMPLE)
    for choice, value in changes:
        spots = list(places(content))
        holder, key = spots[choice % len(spots)]
        holder[key] = json.loads(json.dumps(value))
    path = Path(tmp_path_factory.getbasetemp(), "changed.nrplan")
    path.write_text(json.dumps(content))
    try:
        plan = read_plan(path)
    except InvalidPlan as refusal:
        assert all(refusal.errors)
    else:
        assert check(plan.problem, plan.schedule).objective is not None
