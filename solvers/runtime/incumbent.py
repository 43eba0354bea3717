"""The best schedule and the proofs so far, which all the parts of one solve share across their threads."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile

from solvers.model.data import ProblemData
from solvers.model.result import Result, Status
from solvers.model.schedule import Entry
from solvers.support.deadline import Deadline

_REFUTED = "its proof is refuted by a schedule that passes the checker"

_log = logging.getLogger(__name__)


class MethodFault(RuntimeError):
    """A part claimed something that the checker refutes."""


@dataclass(frozen=True)
class Proof:
    """That no schedule beats `bound`, or where that is None, that there is no schedule."""

    part: str
    bound: int | None
    reason: str = ""

    def admits(self, value: int) -> bool:
        return self.bound is not None and self.bound <= value

    def improves_on(self, other: "Proof") -> bool:
        return other.bound is not None and (self.bound is None or self.bound > other.bound)


class Incumbent:
    """Values and bounds are whole numbers here: the objective times the problem's `value_scale`."""

    def __init__(
        self, data: ProblemData, deadline: Deadline, on_progress: Callable[[Result], None] | None = None
    ) -> None:
        self.schedule: tuple[Entry, ...] | None = None
        self.value: int | None = None
        self.found_by: str | None = None
        self.withdrawals = 0
        self.is_closed = False
        self.callback_error: BaseException | None = None
        self.data = data
        self._deadline = deadline
        self._on_progress = on_progress
        self._lock = threading.RLock()
        self._proofs: list[Proof] = []  # each better than the last
        self._remarks: list[str] = []
        self.faults: list[str] = []  # the parts that have failed

    @property
    def proof(self) -> Proof | None:
        """The best."""
        proofs = self._proofs  # another thread may withdraw some
        return proofs[-1] if proofs else None

    def keep(self, schedule: tuple[Entry, ...], value: int, part: str, on_a_tie: bool = False) -> None:
        """If it is the best so far. The checker must have passed it."""
        with self._lock:
            is_better = self.value is None or value < self.value or (on_a_tie and value == self.value)
            if self.is_closed or not is_better:
                return
            self.schedule = schedule
            self.value = value
            self.found_by = part
            if self.proof and not self.proof.admits(value):
                first_false = next(proof for proof in self._proofs if not proof.admits(value))
                self.report_bug(first_false.part, MethodFault(_REFUTED))
            self._tell()

    def accept(self, proof: Proof, withdrawals: int) -> None:
        """`withdrawals` is their number when the part began. After one, it may have built on a falsehood."""
        with self._lock:
            if self.is_closed or withdrawals != self.withdrawals:
                return
            if self.value is not None and not proof.admits(self.value):
                raise MethodFault(_REFUTED)
            if self.proof is None or proof.improves_on(self.proof):
                self._proofs.append(proof)
                self._tell()

    def remark(self, sentence: str) -> None:
        """Add to the result's message."""
        with self._lock:
            if sentence not in self._remarks:
                self._remarks.append(sentence)

    def report_fault(self, part: str, sentence: str, error: BaseException) -> None:
        """Its schedules have passed the checker, and stay. Its proofs go, and so do all made since."""
        with self._lock:
            if sentence not in self._remarks:
                _log.error(sentence, exc_info=error)
                self.faults.append(part)
                self._remarks.append(sentence)
            sound = list(takewhile(lambda proof: proof.part != part, self._proofs))
            if len(sound) < len(self._proofs):
                self._proofs = sound
                self.withdrawals += 1

    def report_bug(self, part: str, error: BaseException) -> None:
        detail = str(error) if isinstance(error, MethodFault) else repr(error)
        sentence = f'The part "{part}" met a bug in nrgui and was left out; please report it: {detail}.'
        self.report_fault(part, sentence, error)

    def close(self) -> Result:
        """Work that is still going on can no longer change the result, or report progress."""
        with self._lock:
            self.is_closed = True
            return self.result()

    def result(self) -> Result:
        with self._lock:
            status, sentence = self._status()
            bound = self.proof.bound if self.proof else None
            return Result(
                status,
                objective=None if self.value is None else self.data.value(self.value),
                bound=None if bound is None else self.data.value(bound),
                schedule=self.schedule,
                method=self.found_by,
                seconds=self._deadline.seconds,
                message=" ".join([sentence, *self._remarks]),
                proved_by=self.proof.part if self.proof else None,
                faults=tuple(self.faults),
            )

    def _status(self) -> tuple[Status, str]:
        if self.proof and self.proof.bound is None:
            return Status.INFEASIBLE, f"No schedule exists. {self.proof.reason}"
        if self.proof and self.proof.bound == self.value:
            return Status.OPTIMAL, "Proved optimal."
        when = " before the stop" if self._deadline.cancel.is_set() else ""
        if self.value is None:
            return Status.UNKNOWN, f"No schedule was found{when}, nor a proof that there is none."
        return Status.FEASIBLE, f"The best schedule found{when}; a better one may exist."

    def _tell(self) -> None:
        """An error in the caller's own function is no fault of a method: it ends the solve."""
        try:
            if self._on_progress:
                self._on_progress(self.result())
        except BaseException as error:
            self.callback_error = error
            self.is_closed = True
