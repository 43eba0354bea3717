"""Tells which delivery of one list is which of another. They have no names."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from nrgui.core.clock.moments import seconds
from nrgui.core.shop.stock import Delivery
from nrgui.core.shop.times import When


def _texts(delivery: Delivery) -> Hashable:
    return frozenset(delivery.info.items())


# From the surest sign to the weakest. The planner's own columns often hold the purchase order's number.
_SIGNS: tuple[Callable[[Delivery], Hashable], ...] = (
    lambda each: (each.time, each.quantity, each.expires, _texts(each)),
    lambda each: (each.quantity, _texts(each)) if each.info else None,
    lambda each: (each.time, each.quantity),
    lambda each: _texts(each) if each.info else None,
    lambda each: each.quantity,
    lambda each: each.time,
)


def paired(old: Sequence[Delivery], new: Sequence[Delivery]) -> dict[int, int]:
    """From positions in `old` to positions in `new`. Among likes, the latest go together: the earliest are
    the ones that have come."""
    pairs: dict[int, int] = {}
    for sign in _SIGNS:
        if len(pairs) == min(len(old), len(new)):
            break
        taken = set(pairs.values())
        free = defaultdict(list)
        for at in (at for at in _by_time(new) if at not in taken):
            free[sign(new[at])].append(at)
        for at in (at for at in reversed(_by_time(old)) if at not in pairs):
            if (key := sign(old[at])) is not None and free[key]:
                pairs[at] = free[key].pop()
    return pairs


def in_seconds(moment: When) -> int:
    """By which moments, or steps, are put in order."""
    return moment if isinstance(moment, int) else seconds(moment)


def _by_time(deliveries: Sequence[Delivery]) -> list[int]:
    return sorted(range(len(deliveries)), key=lambda at: in_seconds(deliveries[at].time))
