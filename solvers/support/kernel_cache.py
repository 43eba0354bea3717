"""Keeps compiled kernels in the user's cache folder: one file for each, named after all that went into it.

numba's own cache goes by the program's folder, misses a change in a function that a kernel calls, and fails
for good on a damaged file. Here a file that fails its checksum is compiled again, and a folder that cannot
be written to is done without.
"""

import hashlib
import logging
import pickle
import sys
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
from platformdirs import user_cache_path

_CHECKSUM = hashlib.sha256().digest_size

_log = logging.getLogger(__name__)


class KernelCache:
    """What a numba dispatcher asks of its cache."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    @property
    def cache_path(self) -> Path:
        return Path(numba.config.CACHE_DIR or user_cache_path("nrgui", appauthor=False)) / "kernels"

    def load_overload(self, signature: object, target: Any) -> Any:
        target.refresh()
        path = self._path(signature, target.codegen())
        try:
            return CompileResult._rebuild(target, *pickle.loads(_verified(path.read_bytes())))
        except OSError:
            return None
        except Exception as damage:
            _log.info("%s is compiled again: %r", path, damage)
            return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses, which hold only in this process
            return
        path = self._path(signature, compiled.codegen)
        payload = dumps(compiled._reduce())
        draft = path.with_suffix(f".{uuid.uuid4().hex}.tmp")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(hashlib.sha256(payload).digest() + payload)
            draft.replace(path)
        except OSError as failure:
            _log.info("%s is not kept: %r", path, failure)
            with suppress(OSError):
                draft.unlink()

    def _path(self, signature: object, codegen: Any) -> Path:
        toolchain = (
            sys.version,
            numba.__version__,
            np.__version__,
            codegen.magic_tuple(),
            numba.config.BOUNDSCHECK,
        )
        key = repr((toolchain, str(signature), fingerprint(self._function)))
        return self.cache_path / f"{self._function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:32]}"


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
