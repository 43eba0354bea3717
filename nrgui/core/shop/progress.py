"""How far a job or an operation has got."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from nrgui.core.shop.times import Length, When
from solvers.model.problem import Quantity


@dataclass(frozen=True, slots=True)
class Run:
    """A unit that has begun, and so needs no set-up again."""

    machine: str = ""  # none: it is not known to be on a machine now
    worked: Length = 0  # beyond the pieces that are done. It is negative while the set-up goes on.
    has_material: bool = False  # all of it is taken. If not, the pieces that are left still need theirs.


@dataclass(frozen=True, slots=True)
class Progress:
    done: Quantity = 0  # pieces, or with no quantity the share of the work
    units: int = 0  # that are finished, of a job with a count
    runs: tuple[Run, ...] = ()
    is_finished: bool = False
    ended: When | None = None  # its last finished unit, if that is known
    ran_on: Mapping[str, When] = field(default_factory=dict)  # when its last finished unit began there
    is_assumed: bool = False  # by a roll forward. Nobody has reported it.
    is_rolled: bool = False  # a roll forward has taken its material, and no table has confirmed it since

    @property
    def has_begun(self) -> bool:
        return bool(self.is_finished or self.runs or self.units)


NOT_BEGUN = Progress()
# A job that is given as what is left of it, which is how formats 1 and 2 hold a running job.
REST = Progress(runs=(Run(),))
