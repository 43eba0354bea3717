"""Keeps compiling short, in two ways that numba has no option for.

It would optimise and assemble each step of a kernel by itself, and again within each caller. And it would
pass a tuple of tables word by word, some 200 of them to each step.
"""

import operator
from types import SimpleNamespace
from typing import Any, TypeVar

import numpy as np
from numba.core import cgutils, codegen, compiler, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Tables = TypeVar("Tables", bound=type)


class _CompactLibrary(codegen.JITCodeLibrary):
    """A search's loops run once or twice, so unrolling and vectorising them only costs time."""

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            function.attributes.add("optsize")
        super().add_ir_module(module)


class _StepLibrary(_CompactLibrary):
    """Only ever linked into a kernel, which is then optimised as a whole."""

    codegen = SimpleNamespace(set_env=lambda *_: None)

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class CompactCompiler(compiler.Compiler):
    library_class = _CompactLibrary

    def __init__(self, typing: Any, target: Any, _library: None, *others: Any) -> None:
        library = self.library_class(target.codegen(), "kernel")
        library.enable_object_caching()
        super().__init__(typing, target, library, *others)


class StepCompiler(CompactCompiler):
    library_class = _StepLibrary


class _Rows(types.Array):
    """An array that takes no index from its end, which spares each look-up three instructions."""

    def __init__(self, array: types.Array) -> None:
        super().__init__(array.dtype, 1, array.layout, aligned=array.aligned, name=f"rows of {array.dtype}")

    def copy(self, *arguments: Any, **changes: Any) -> types.Array:
        """A slice is of the same type."""
        changed = super().copy(*arguments, **changes)
        return _Rows(changed) if changed.ndim == 1 and changed.layout == "C" else changed


register_model(_Rows)(models.ArrayModel)


@lower_builtin(operator.getitem, _Rows, types.Integer)
def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, index_kind = signature.args
    rows = context.make_array(kind)(context, builder, arguments[0])
    index = context.cast(builder, arguments[1], index_kind, types.intp)
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, index, builder.extract_value(rows.shape, 0))
    return context.unpack_value(builder, kind.dtype, builder.gep(rows.data, [index], inbounds=True))


@lower_builtin(operator.setitem, _Rows, types.Integer, types.Record)
def _set_row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """numba's own goes byte by byte."""
    kind = signature.args[0]
    target = _row(context, builder, signature.replace(args=signature.args[:2]), arguments)
    cgutils.raw_memmove(builder, target, arguments[2], context.get_constant(types.intp, 1), kind.dtype.size)
    return context.get_dummy_value()


class _Reference(types.Type):
    def __init__(self, target: types.BaseNamedTuple) -> None:
        self.target = target
        super().__init__(f"&{target} named {target.fields}")

    @property
    def key(self) -> types.BaseNamedTuple:
        return self.target

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.target.instance_class.__name__, ()


def by_reference(kind: Tables) -> Tables:
    """For a `NamedTuple`. Kernels then take it as one pointer, and can only read its fields by name.

    Its arrays of one dimension take no negative index. `NUMBA_BOUNDSCHECK=1` shows a kernel that uses one.
    """

    def field_type(field: Any, context: Any) -> Any:
        found = typeof_impl(field, context)
        return (
            _Rows(found)
            if isinstance(field, np.ndarray) and field.ndim == 1 and found.layout == "C"
            else found
        )

    @typeof_impl.register(kind)
    def type_of(value: Any, context: Any) -> _Reference:
        return _Reference(types.NamedTuple([field_type(field, context) for field in value], kind))

    return kind


@register_model(_Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


@unbox(_Reference)
def _from_python(kind: _Reference, value: Any, call: Any) -> Any:
    fields = call.unbox(kind.target, value)
    return NativeValue(cgutils.alloca_once_value(call.builder, fields.value), fields.is_error, fields.cleanup)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:
        return dict(zip(kind.target.fields, kind.target.types, strict=True)).get(name)


@lower_getattr_generic(_Reference)
def _field(_context: Any, builder: Any, kind: _Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, kind.target.fields.index(name)))
