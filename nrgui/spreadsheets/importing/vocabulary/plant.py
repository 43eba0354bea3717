"""The tables about the plant, its hours, and where work is placed."""

from dataclasses import replace

from nrgui.spreadsheets.importing.vocabulary import shared
from nrgui.spreadsheets.importing.vocabulary.field import Field, Holds, Kind

MACHINE = Field(
    "machine", "Machine", Holds.NAME, f"{shared.MACHINE}, downtime of, machines", shared.VAGUE_MACHINE, True
)
_ANY_MACHINE = replace(MACHINE, is_required=False)
_CREW = Field("crew", "Crew", Holds.NAME, "crew, team, tool, labor group, labour group, skill", "role", True)

SCHEDULE = Kind(
    "schedule",
    "Schedule",
    "schedule",
    (
        shared.JOB,
        MACHINE,
        Field("start", "Start", Holds.MOMENT, "start, planned start, scheduled start", is_required=True),
        shared.COUNT,
        Field("pinned", "Pinned", Holds.YES_NO, "pinned, pin, fixed, locked"),
        Field("entry", "Entry", Holds.NUMBER, "entry"),
    ),
)
SCENARIOS = Kind(
    "scenarios",
    "Scenarios",
    "scenario",
    (
        Field("scenario", "Scenario", Holds.NAME, "scenario", is_required=True),
        *(replace(each, is_required=False) for each in SCHEDULE.fields),
    ),
)
DOWNTIME = Kind(
    "downtime",
    "Downtime",
    "down maintenance outage",
    (
        MACHINE,
        Field("start", "Down from", Holds.MOMENT, "down from, from, start, begin, von", is_required=True),
        Field(
            "end", "Down until", Holds.MOMENT, "down until, until, to, end, back at, finish, bis", "", True
        ),
        shared.STATUS,
    ),
)
SHIFTS = Kind(
    "shifts",
    "Shifts",
    "shift week",
    (
        Field(
            "weekday", "Weekday", Holds.TEXT, "weekday, weekdays, day of week, day, days, wochentag", "", True
        ),
        Field("opens", "From", Holds.ANYTHING, "from, opens, start, start time, work from, von", "", True),
        Field("closes", "To", Holds.ANYTHING, "to, closes, end, until, end time, work to, bis", "", True),
        _ANY_MACHINE,
        replace(_CREW, is_required=False),
        shared.STATUS,
    ),
)
EXTRA_HOURS = Kind(
    "extra hours",
    "Extra hours on single days",
    "overtime extra additional mehrarbeit",
    (
        Field("day", "Day", Holds.MOMENT, "extra hours on", "date, day, datum", True),
        *SHIFTS.fields[1:],
        Field("reason", "Its name", Holds.TEXT, "", "type, description, reason"),
    ),
    least_columns=3,
)
SETTINGS = Kind(
    "settings",
    "Settings",
    "setting",
    (
        Field("setting", "Setting", Holds.TEXT, "setting", "", True),
        Field("value", "Value", Holds.ANYTHING, "value"),
    ),
)
CLOSED = Kind(
    "closed",
    "Closed days",
    "closed holiday feiertag shutdown",
    (
        Field(
            "day", "Day", Holds.MOMENT, "closed, closed day, holiday", "date, day, datum, from, start", True
        ),
        Field("last", "Until and including", Holds.MOMENT, "", "to, until, end"),
        Field(
            "reason", "Its name", Holds.TEXT, "", "description, name, holiday, holiday name, reason, occasion"
        ),
        _ANY_MACHINE,
        replace(_CREW, is_required=False),
    ),
    least_columns=1,
)
MACHINES = Kind(
    "machines",
    "Machines",
    "machine workcent workstation resource",
    (
        replace(MACHINE, vague=f"{shared.VAGUE_MACHINE}, name, no"),
        Field(
            "centre",
            "Its work centre",
            Holds.NAME,
            "",
            "work center, work centre, machine group, group, owner",
        ),
        Field(
            "places",
            "How many at a time",
            Holds.NUMBER,
            "production capacity, job capacity, no of machines, machine count, parallel jobs, parallel, "
            "no of individual capacities",
        ),
        Field(
            "efficiency", "Efficiency, in per cent", Holds.SHARE, "efficiency %, efficiency, time efficiency"
        ),
        Field("family", "Set up for", Holds.NAME, "set up for, current setup"),
        shared.STATUS,
    ),
    least_columns=1,
)
CREWS = Kind(
    "crews",
    "Crews or tools",
    "crew labo staff tool operator",
    (
        _CREW,
        Field(
            "size",
            "Size",
            Holds.NUMBER,
            "size, crew size, headcount",
            "available, people, count, quantity",
            True,
        ),
        Field("time", "Size from", Holds.MOMENT, "size from", "from"),
    ),
)
_CHANGEOVER = Field(
    "length",
    "Changeover",
    Holds.DURATION,
    "changeover, changeover time, setup, setup time, cleaning time, wash time",
    "duration, time, minutes, hours",
    is_required=True,
)
CHANGEOVER_LIST = Kind(
    "changeover list",
    "Changeovers, as a list",
    "changeover setup",
    (
        Field("source", "From", Holds.NAME, "from family, from setup, from product, from item", "from", True),
        Field("target", "To", Holds.NAME, "to family, to setup, to product, to item", "to", True),
        _CHANGEOVER,
        _ANY_MACHINE,
        shared.TIME_UNIT,
    ),
    least_columns=3,
)
# Told by its shape: the first column holds the same names as the headings.
CHANGEOVER_MATRIX = Kind(
    "changeover matrix",
    "Changeovers, as a matrix",
    "",
    (
        Field("source", "From", Holds.NAME, is_required=True),
        Field("lengths", "To this family", Holds.DURATION, is_shared=True),
    ),
)
