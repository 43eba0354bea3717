"""Tells a run of HiGHS that has failed from one that has an answer, or was stopped."""

import highspy

from solvers.runtime.incumbent import MethodFault

Status = highspy.HighsModelStatus

# No model of ours is empty or unbounded.
_REFUSALS = {Status.kLoadError, Status.kModelError, Status.kModelEmpty, Status.kUnbounded}
# A run that HiGHS refuses or abandons has no status at all.
_BREAKDOWNS = {Status.kNotset, Status.kPresolveError, Status.kSolveError, Status.kPostsolveError}


def run(highs: highspy.Highs, may_break_down: bool = False) -> Status:
    """Raises `MethodFault` for a failure. `may_break_down` is for a caller that can do without an answer."""
    highs.run()
    status: Status = highs.getModelStatus()
    if status == Status.kMemoryLimit:
        raise MemoryError("in HiGHS")
    if status in _REFUSALS or (status in _BREAKDOWNS and not may_break_down):
        raise MethodFault(f"HiGHS ended with the status {status.name}")
    return status
