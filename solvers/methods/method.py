"""What a method is made of. Nothing here loads a solver library until a part is needed."""

import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass

from solvers.model.features import Misfit, Scope
from solvers.runtime.context import SolveContext
from solvers.runtime.options import Options
from solvers.runtime.simplifying import simplified
from solvers.runtime.subproblem import Subproblem
from solvers.support.compiling import Compiler
from solvers.support.loading import imported

Promise = Callable[[Subproblem, Options], str]  # raises Misfit

_POLL = 0.02  # seconds

_compiling: set[str] = set()  # modules


@dataclass(frozen=True)
class Part:
    """An algorithm that finds schedules or proofs, gets the credit for them, and fails alone.

    `function` takes a `SolveContext` and returns when that is over or nothing is left to try. If its module
    has a `prepare()`, that loads or compiles its native code.
    """

    name: str
    module: str  # within `solvers`; named, not imported, since solver libraries take a second to load
    scope: Scope
    function: str = "optimise"
    is_added: bool = False  # to the paper's algorithm, so that a plain solve leaves it out
    condition: Callable[[Subproblem], bool] | None = None  # beyond its scope

    @property
    def is_compiling(self) -> bool:
        """Only after `load_in_background`. `auto` then makes do without it."""
        return self.module in _compiling

    def takes(self, free: Subproblem) -> bool:
        return self.scope.covers(free.features) and (self.condition is None or self.condition(free))

    def load(self) -> Callable[[SolveContext], None]:
        module = imported(self.module)
        if hasattr(module, "prepare"):
            module.prepare()
        function: Callable[[SolveContext], None] = getattr(module, self.function)
        return function

    def run(self, context: SolveContext, even_if_proved: bool = False) -> bool:
        """False if it does not take the plan, or has failed."""
        if (context.is_out_of_time if even_if_proved else context.is_over) or not self.takes(context.free):
            return False
        try:
            function = self.load()
        except Exception as error:
            reason = str(error).partition("\n")[0]
            sentence = f'The part "{self.name}" could not be loaded and was left out: {reason}.'
            context.incumbent.report_fault(self.name, sentence, error)
            return False
        with context.part(self.name) as part:
            function(part)
        return self.name not in context.incumbent.faults


@dataclass(frozen=True)
class Fit:
    fits: bool
    text: str  # the promise for this plan, or why the method does not fit it


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    promise: Promise
    parts: tuple[Part, ...]  # in the order in which they run
    settings: tuple[str, ...] = ()  # of `epsilon`, `formulation` and `plain`: those that it heeds
    share: float = 0  # of the time, that `auto` gives it on a plan that it fits
    simplifies: bool = False  # its parts get the plan without the rules that bind nothing

    def fit(self, free: Subproblem, options: Options) -> Fit:
        own = [part for part in self.parts if not part.is_added]
        try:
            own[-1].scope.require(free.features)
            return Fit(True, self.promise(free, options))
        except Misfit as misfit:
            return Fit(False, str(misfit))

    def view_of(self, free: Subproblem) -> Subproblem:
        return simplified(free) if self.simplifies else free

    def is_plain(self, options: Options) -> bool:
        return options.plain and "plain" in self.settings

    def parts_for(self, free: Subproblem, options: Options) -> list[Part]:
        wanted = (part for part in self.parts if not (part.is_added and self.is_plain(options)))
        return [part for part in wanted if part.takes(free)]

    def optimise(self, context: SolveContext) -> None:
        for part in self.parts_for(context.free, context.options):
            part.run(context)


def preload(parts: Iterable[Part]) -> None:
    """So that no part pays for it out of its share of the time. One that fails says so when it is run."""
    for part in parts:
        with suppress(Exception):
            part.load()


def preload_what_is_compiled(parts: Iterable[Part], compiler: Compiler) -> None:
    """The rest follows in the background, as that process compiles it."""
    loading = load_in_background(parts)
    while loading.is_alive() and not compiler.is_awaited.is_set():
        loading.join(_POLL)


def load_in_background(parts: Iterable[Part]) -> threading.Thread:
    """The first time on a computer, that takes about a minute."""
    by_module = {part.module: part for part in parts}
    _compiling.update(by_module)

    def load_each() -> None:
        for module, part in by_module.items():
            preload([part])
            _compiling.discard(module)

    thread = threading.Thread(target=load_each, name="compiler", daemon=True)
    thread.start()
    return thread
