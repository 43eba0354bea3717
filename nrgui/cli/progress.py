"""A progress bar for one optimisation, drawn only on a terminal."""

import threading
import time
from pathlib import Path
from typing import Self

from tqdm import tqdm

from nrgui.core.phrases import percent, worth
from solvers import Problem, Result

_TICK = 0.1  # seconds


def standing(result: Result, problem: Problem) -> str:
    if result.objective is None:
        return "no schedule yet"
    if result.bound is None or result.gap is None:
        return worth(problem, result.objective)
    value = worth(problem, result.objective)
    bound = worth(problem, result.bound)
    return f"{value} (bound {bound}, gap {percent(result.gap)})"


class Progress:
    def __init__(self, file: str, time_limit: float, problem: Problem) -> None:
        self._problem = problem
        self._bar = tqdm(
            desc=Path(file).name,
            total=time_limit or 1,
            postfix="loading the optimiser, which takes a while the first time",
            bar_format="{desc} {bar:16} {n:.1f}/{total:g} s{postfix}",
            leave=False,
            disable=None,
        )
        self.has_begun = False
        self._done = threading.Event()
        self._ticker = threading.Thread(target=self._tick)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        if self._ticker.is_alive():
            self._ticker.join()
        self._bar.close()

    def show(self, result: Result) -> None:
        if not self.has_begun and not self._bar.disable:
            self._ticker.start()
        self.has_begun = True
        self._bar.set_postfix_str(standing(result, self._problem), refresh=False)

    def _tick(self) -> None:
        began = time.monotonic()
        while not self._done.wait(_TICK):
            self._bar.n = min(self._bar.total, time.monotonic() - began)
            self._bar.refresh()
