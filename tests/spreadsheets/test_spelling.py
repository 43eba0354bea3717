from datetime import date, datetime
from decimal import Decimal

import pytest

from nrgui.core.clock.clock import Clock
from nrgui.spreadsheets.spelling.dates import date_readings
from nrgui.spreadsheets.spelling.doubt import BadCell
from nrgui.spreadsheets.spelling.durations import duration_readings, in_minutes
from nrgui.spreadsheets.spelling.numbers import number_readings


@pytest.mark.parametrize(
    ("cell", "point", "comma"),
    [
        ("1.234", "1.234", "1234"),
        ("1,234.5", "1234.5", None),
        ("1.234.567,8", None, "1234567.8"),
        ("1\u202f234,5", None, "1234.5"),
        ("1'234.50", "1234.5", None),
        ("12,34,567", "1234567", None),
        ("0,333", None, "0.333"),
        ("1234.567", "1234.567", None),
        ("(5)", "-5", "-5"),
        ("5-", "-5", "-5"),
        ("−.5", "-0.5", None),
        ("1.2E+03", "1200", None),
        ("$1,200.00", "1200", None),
        ("12 kg", "12", "12"),
        (0.1 + 0.2, "0.3", "0.3"),
    ],
)
def test_numbers(cell, point, comma):
    wanted = {name: Decimal(value) for name, value in (("point", point), ("comma", comma)) if value}
    assert {name: number.value for name, number in number_readings(cell).items()} == wanted


@pytest.mark.parametrize(
    "cell", ["n/a", "1,2,3", "1 2", "5%", "1/2", "3-4", ".", float("nan"), date(2027, 5, 1)]
)
def test_what_is_no_number(cell):
    with pytest.raises(BadCell):
        number_readings(cell)


@pytest.mark.parametrize(
    "cell",
    [
        "2027-01-13",
        "2027/1/13",
        "13.01.2027",
        "1/13/27",
        "13-Jan-27",
        "January 13th, 2027",
        "Mi, 13. Januar 2027",
        "13JAN2027",
    ],
)
@pytest.mark.parametrize(
    ("time", "wanted"),
    [
        ("", None),
        (" 0:00", (0, 0)),
        (" 12:30 AM", (0, 30)),
        (" 1 pm", (13, 0)),
        ("T14:05:00.000Z", (14, 5)),
        (", 14h05", (14, 5)),
    ],
)
def test_dates(cell, time, wanted):
    assert set(date_readings(cell + time).values()) == {
        datetime(2027, 1, 13, *wanted) if wanted else date(2027, 1, 13)
    }


@pytest.mark.parametrize(
    "cell", ["soon", "2027-02-30", "13/13/2027", "13 Jan", "2027-01-13 25:00", "1/2", "13 jui 2027"]
)
def test_what_is_no_date(cell):
    with pytest.raises(BadCell):
        date_readings(cell)


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ("1:30", 90),
        ("26:00:00", 1560),
        ("1h30", 90),
        ("1 h 30 min", 90),
        ("90 min", 90),
        ("1,5", 90),
        (0.666667, 40),
        ("2 d", 960),
    ],
)
def test_durations_in_a_column_of_hours(cell, minutes):
    clock = Clock(datetime(2027, 1, 11), 60, (((480, 960),),) * 5 + ((), ()))
    assert {in_minutes(each, clock) for each in duration_readings(cell, "hours").values()} == {minutes}
