"""The tables that the compiled search works on."""

from typing import NamedTuple

from solvers.methods.local_search.job_list.decoding.checkpoints import Checkpoint
from solvers.support.arrays import Floats, Ints
from solvers.support.kernel_steps import by_reference
from solvers.support.kernels import Table


class Home:
    """What never changes about an item. Items are sorted by route and then by job."""

    job: int
    count: int  # of units; more than one only in a very large plan
    is_placed: int  # in the planner's schedule; to place any other item is no move
    option: int  # NONE if it has no machine that it may stay on
    start: int  # in the planner's schedule
    end: int
    earliest: int  # start at home: past the pin before it, or where nothing may advance, its old start
    latest: int  # start at home, which is that of the next pin
    previous: int  # the item before it on its machine, or NONE
    ignores: int  # for the decoder, while it is at home
    fills_store: int  # it needs room in a store as it ends
    due: int  # the last end that lets its route be on time, or FOREVER
    first_of_route: int
    end_of_route: int


class ItemRange:
    """The items of one job."""

    first_item: int
    end_item: int


class Item:
    # What a move changes.
    key: float  # roughly the step at which it is to start
    is_away: int
    option: int  # while it is away; NONE for whichever ends first
    not_before: int
    # What came of the last decoding.
    machine: int
    start: int
    end: int
    ready: int  # when its machine and its predecessors would have let it start
    behind: int  # the item that was placed on its machine before it, or NONE
    blame: float  # its share in the cost, by which items are chosen to move


class Score:
    value: float  # of the objective, for the free units
    cost: float  # the value, with a tie-break and a penalty for each broken rule
    is_feasible: int
    moves: int  # the jobs that have left their homes


class Control:
    random: int
    most_moves: int  # in a feasible lineup
    allowed_moves: int  # at this stage of the search
    may_advance: int  # a unit may start earlier than it did
    price: float  # of a move
    temperature: float
    penalty: float  # for a broken rule
    mean_duration: float


@by_reference
class Walk(NamedTuple):
    control: Table
    homes: Table
    ranges: Table  # by job
    items: Table  # the current lineup
    score: Table
    trial: Table  # the lineup that is being tried
    trial_score: Table
    records: Floats  # by the number of moves: the best value with no more
    # Room for the decoder to work in.
    order: Ints  # the items by key
    queue: Ints  # the items in the order of their placing
    last_item: Ints  # by machine
    batches: Table  # by item
    prices: Table
    heap: Table
    live: Checkpoint
    opening: Checkpoint
