"""Where the frozen program starts. The solver process is the same program, and branches off here."""

import multiprocessing
import sys
from types import ModuleType

from nrgui.core.alert import alert
from nrgui.core.error_log import log_error


def stand_in_for_pandas() -> None:
    """CP-SAT imports pandas for calls that nrgui never makes. Its annotations need only these names."""
    pandas = sys.modules["pandas"] = ModuleType("pandas")
    vars(pandas).update({name: type(name, (), {}) for name in ("Index", "Series")})


def start() -> int:
    sys.dont_write_bytecode = True
    stand_in_for_pandas()
    try:
        multiprocessing.freeze_support()
    except Exception as error:  # in the solver process, for which the window speaks
        log_error(error)
        return 1
    try:
        from nrgui.cli.main import main
    except Exception as error:
        reason = str(error).strip().rpartition("\n")[2]
        alert(f"the program cannot start ({reason}). Installing it again may help.\n{log_error(error)}")
        return 1
    return main()


if __name__ == "__main__":
    sys.exit(start())
