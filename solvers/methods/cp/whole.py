"""The model with every rule."""

from collections.abc import Callable

import numpy as np

from solvers.methods.cp.changeovers import arc_count, leave_time_to_change
from solvers.methods.cp.crews import share_crews
from solvers.methods.cp.model import Freedom, Model
from solvers.methods.cp.precedence import order_jobs
from solvers.methods.cp.stock import limit_stock, stock_size, turnover
from solvers.runtime.subproblem import Subproblem

_TERMS_A_UNIT = 30


def whole_model(free: Subproblem, freedom: Freedom, go_on: Callable[[], None]) -> Model:
    """Raises `TooLarge`, or whatever `go_on` raises once the time is up."""
    model = Model(free, freedom, _known_terms(free))
    order_jobs(model)
    share_crews(model)
    for machine in np.flatnonzero(free.data.changeovers.has_any).tolist():
        go_on()
        leave_time_to_change(model, machine)
    for store in free.data.stores:
        go_on()
        limit_stock(model, store)
    model.require_room_for(max((turnover(free, store) for store in free.data.stores), default=0))
    return model


def _known_terms(free: Subproblem) -> int:
    data = free.data
    choices = 1 if free.machines_are_alike else data.may_run.sum(axis=1)
    terms = int((free.count * (choices + _TERMS_A_UNIT)).sum()) + sum(map(len, free.blocked))
    terms += int(free.count[data.links.successor].sum()) + arc_count(free)
    return terms + sum(stock_size(free, store) for store in data.stores)
