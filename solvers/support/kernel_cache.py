"""Keeps compiled kernels in the user's cache folder: one file for each, named after all that went into it.

numba's own cache goes by the program's folder, misses a change in a function that a kernel calls, and fails
for good on a damaged file. Here a file that fails its checksum is compiled again, and a folder that cannot
be written to is done without. One that was compiled for any processor, as an installer's are, serves too.
"""

import hashlib
import logging
import pickle
import re
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import EnumType
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from solvers.support import compiling

_CHECKSUM = hashlib.sha256().digest_size
_POLL = 0.2  # seconds

files_in_use: set[Path] = set()  # for an installer to take along

_log = logging.getLogger(__name__)


class KernelCache:
    """What a numba dispatcher asks of its cache."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    @property
    def cache_path(self) -> Path:
        return compiling.cache_folder()

    def load_overload(self, signature: object, target: Any) -> Any:
        target.refresh()
        system, *processor = target.codegen().magic_tuple()
        names = [self._name(signature, system, *each) for each in (processor, compiling.ANY_PROCESSOR)]
        paths = [folder / name for name in names for folder in (compiling.SHIPPED, self.cache_path)]
        compiled = _first_that_loads(paths, target)
        while compiled is None and compiling.elsewhere and compiling.elsewhere.is_at_work():
            time.sleep(_POLL)
            compiled = _first_that_loads(paths, target)
        return compiled

    def save_overload(self, signature: object, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses, which hold only in this process
            return
        path = self.cache_path / self._name(signature, *compiled.codegen.magic_tuple())
        payload = dumps(compiled._reduce())
        draft = path.with_suffix(f".{uuid.uuid4().hex}.tmp")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            draft.replace(path)
            files_in_use.add(path)
        except OSError as failure:
            _log.info("%s is not kept: %r", path, failure)
            with suppress(OSError):
                draft.unlink()

    def _name(self, signature: object, system: str, processor: str, features: str) -> str:
        toolchain = sys.version, numba.__version__, np.__version__, numba.config.BOUNDSCHECK
        target = re.sub(r"[\d.]+$", "", system), processor, features  # macOS adds its version
        key = repr((toolchain, target, str(signature), fingerprint(self._function)))
        return f"{self._function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:32]}"


def _first_that_loads(paths: list[Path], target: Any) -> Any:
    for path in paths:
        try:
            compiled = CompileResult._rebuild(target, *pickle.loads(_verified(path.read_bytes())))
        except OSError:
            continue
        except Exception as damage:
            _log.info("%s is compiled again: %r", path, damage)
            continue
        files_in_use.add(path)
        return compiled
    return None


def fingerprint(function: Callable[..., Any]) -> str:
    """Of a function's code, and of all the code and constants that it reaches, in whichever file."""
    return hashlib.sha256("\n".join(_describe(function, set())).encode()).hexdigest()


def _verified(content: bytes) -> bytes:
    """Damaged machine code might load, and then crash or give wrong answers."""
    checksum = content[:_CHECKSUM]
    payload = content[_CHECKSUM:]
    if hashlib.sha256(payload).digest() != checksum:
        raise ValueError("its checksum is wrong")
    return payload


def _describe(value: Any, seen: set[FunctionType]) -> Iterator[str]:
    if isinstance(value, numba.core.dispatcher.Dispatcher):
        yield repr(sorted(value.targetoptions.items()))
        yield from _describe(value.py_func, seen)
    elif isinstance(value, FunctionType):
        yield f"{value.__module__}.{value.__qualname__}"
        if value not in seen:
            seen.add(value)
            yield from _describe_function(value, seen)
    elif isinstance(value, EnumType):
        yield repr(list(value))
    elif isinstance(value, type):
        yield repr((value, getattr(value, "_fields", ())))
    elif isinstance(value, np.ndarray):
        yield repr((value.dtype, value.tolist()))
    elif isinstance(value, ModuleType):
        yield value.__name__
    else:
        yield repr(value)


def _describe_function(function: FunctionType, seen: set[FunctionType]) -> Iterator[str]:
    codes = list(_with_nested(function.__code__))
    for code in codes:
        constants = [constant for constant in code.co_consts if not isinstance(constant, CodeType)]
        yield repr((code.co_code, code.co_names, constants))
    names = dict.fromkeys(name for code in codes for name in code.co_names)
    reached = [function.__globals__[name] for name in names if name in function.__globals__]
    # In `module.name`, the name is among the function's own too.
    own_modules = [each for each in reached if isinstance(each, ModuleType) and _is_ours(each)]
    reached += (vars(module)[name] for module in own_modules for name in names if name in vars(module))
    reached += (cell.cell_contents for cell in function.__closure__ or ())
    reached += function.__defaults__ or ()
    for value in reached:
        yield from _describe(value, seen)


def _with_nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_nested(constant)


def _is_ours(module: ModuleType) -> bool:
    """The libraries that a kernel can call are covered by their versions."""
    package = module.__name__.partition(".")[0]
    return package not in ("numba", "numpy", *sys.stdlib_module_names)
