"""Where the present lies in a plan."""

from datetime import datetime

from nrgui.core.clock.clock import Clock


def wall_time() -> datetime:
    return datetime.now()


def present_step(clock: Clock | None) -> int:
    """The first that has not begun. A plan with no dates has no past."""
    return min(clock.step_from(wall_time()), clock.last_step) if clock else 0


def present_position(clock: Clock | None) -> float | None:
    """On the time axis. None before the plan begins."""
    return clock.position(wall_time()) if clock and wall_time() > clock.origin else None
