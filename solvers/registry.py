"""Every method, by name. The method menu, `nrgui methods` and `solve` all read this table."""

import threading
from contextlib import suppress

from solvers.methods import method as loading
from solvers.methods.auto import AUTO
from solvers.methods.catalogue import CATALOGUE, CP, MOVE_SEARCH
from solvers.support.loading import imported

METHODS = {method.name: method for method in (AUTO, *CATALOGUE)}
# The constraint solver loads first, since `auto` makes do with it while the search compiles.
PARTS = (CP, *(part for method in METHODS.values() for part in method.parts), MOVE_SEARCH)


def load_in_background() -> threading.Thread:
    """Returns once the libraries are in, which a virus scanner can draw out. No run could do without them."""
    for part in PARTS:
        with suppress(Exception):  # it says so when it is run
            imported(part.module)
    return loading.load_in_background(PARTS)
