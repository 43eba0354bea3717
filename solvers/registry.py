"""Every method, by name. The method menu, `nrgui methods` and `solve` all read this table."""

import threading

from solvers.methods import method as loading
from solvers.methods.auto import AUTO
from solvers.methods.catalogue import CATALOGUE, CP

METHODS = {method.name: method for method in (AUTO, *CATALOGUE)}
# The constraint solver loads first, since `auto` makes do with it while the search compiles.
PARTS = (CP, *(part for method in METHODS.values() for part in method.parts))


def load_in_background() -> threading.Thread:
    return loading.load_in_background(PARTS)
