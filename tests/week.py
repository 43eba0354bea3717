"""A small shop with dates, in hours from Monday 1 March 2027 at 08:00, eight a day."""

from datetime import date, datetime

from nrgui.core.clock.clock import Clock
from nrgui.core.document import job_edits
from nrgui.core.document.calendar_edits import set_clock
from nrgui.files import Plan
from solvers import Entry, Job, Material, Objective, Problem, Supply

MONDAY = datetime(2027, 3, 1, 8)
_WEEK = (*[((8 * 60, 16 * 60),)] * 5, (), ())

_IN_STEPS = Plan(
    Problem(
        jobs=(
            Job("WO-1", 8, uses={"steel": 4}, info={"Customer": "Mill"}),
            Job("WO-2", 8, info={"Customer": "Yard"}),
            Job("WO-3", 9, uses={"steel": 5}, info={"Customer": "Mill"}),
            Job("WO-4", 4, uses={"brass": 3}),
            Job("WO-5", 4, uses={"resin": 7}),
        ),
        materials=(
            Material("steel", 4, supplies=(Supply(32, 6, info={"PO": "77"}),), info={"Supplier": "Depot"}),
            Material("brass", 1, lead_time=16),
            Material("resin", 2),
        ),
        machines=("Lathe", "Saw"),
        objective=Objective.TOTAL_TARDINESS,
    ),
    (
        Entry("WO-1", "Lathe", 0),
        Entry("WO-2", "Lathe", 8),
        Entry("WO-3", "Lathe", 32),
        Entry("WO-4", "Saw", 24),
    ),
)
_DUE_DAYS = (1, 1, 5, 12, 12)

# WO-2 queues and is a day late. WO-3 waits for steel, and ends an hour into Monday. WO-5 lacks resin.
WEEK = job_edits.change_jobs(
    set_clock(_IN_STEPS, Clock(MONDAY, 60, _WEEK)).plan,
    {job: {"due": date(2027, 3, day)} for job, day in enumerate(_DUE_DAYS)},
)
