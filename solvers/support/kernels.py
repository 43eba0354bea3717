"""How hot loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast, get_type_hints

import numba
import numpy as np
from numpy.typing import NDArray

from solvers.support import arrays
from solvers.support.kernel_cache import KernelCache
from solvers.support.kernel_steps import CompactCompiler, StepCompiler

Function = TypeVar("Function", bound=Callable[..., Any])
Table = NDArray[Any]  # an array of records; kernels read a field as `row.field`
Row = Any

_AS_STEP = {"no_cpython_wrapper": True, "pipeline_class": StepCompiler}


def record(whole: str, real: str = "") -> np.dtype[np.void]:
    """The type of a table with these whole and real fields."""
    return np.dtype([(name, np.int64) for name in whole.split()] + [(name, float) for name in real.split()])


def row_type(declaration: type) -> np.dtype[np.void]:
    """The type of a table whose rows have the `int` and `float` fields that this class declares."""
    fields = get_type_hints(declaration).items()
    return np.dtype([(name, float if kind is float else np.int64) for name, kind in fields])


def filled(kind: np.dtype[np.void], **columns: Any) -> Table:
    """A table as long as the first of these columns. Its other fields are 0."""
    table = np.zeros(len(next(iter(columns.values()))), kind)
    for name, values in columns.items():
        table[name] = values
    return table


def set_rows(table: Table, name: str, counts: arrays.Ints) -> None:
    """Give each row its `first_` and `end_` in another table, of which it has so many rows."""
    table[f"end_{name}"] = np.cumsum(counts)
    table[f"first_{name}"] = table[f"end_{name}"] - counts


def kernel(function: Function) -> Function:
    """Compile on first use and keep the result. A kernel releases the GIL and cannot allocate."""
    return _cached(function, pipeline_class=CompactCompiler)


def number_kernel(function: Function) -> Function:
    """A kernel whose loops are long enough to be worth vectorising."""
    return _cached(function)


def _cached(function: Function, **options: Any) -> Function:
    dispatcher = _dispatcher(function, nogil=True, **options)
    dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """A step of a kernel, which Python never calls."""
    return cast(Function, _dispatcher(function, forceinline=True, **_AS_STEP))


def subroutine(function: Function) -> Function:
    """A step that is too long to be written out at each of its calls."""
    return cast(Function, _dispatcher(function, **_AS_STEP))


def _dispatcher(function: Callable[..., Any], **options: Any) -> Any:
    dispatcher = numba.njit(function, _nrt=False, error_model="numpy", no_cfunc_wrapper=True, **options)
    return _once_for_all_constants(dispatcher)


def _once_for_all_constants(dispatcher: Any) -> Any:
    """numba would compile a function again for each constant that another passes to it."""
    template_for = dispatcher.get_call_template
    dispatcher.get_call_template = lambda types, named: template_for(
        tuple(map(numba.types.unliteral, types)), named
    )
    return dispatcher


first_fit = inlined(arrays.first_fit)
