"""Ask the processor for an array's item ahead of its use. It never changes a result."""

from typing import Any

from llvmlite import ir
from numba import extending
from numba.core import cgutils, types

_api: Any = extending
_types: Any = types
_cgutils: Any = cgutils


def prefetch(array: Any, index: int) -> None:
    """Any index is safe, and in plain Python this does nothing."""


@_api.type_callable(prefetch)  # type: ignore[untyped-decorator]
def _type_prefetch(_context: Any) -> Any:
    return lambda array, index: _types.none


@_api.lower_builtin(prefetch, _types.Array, _types.Integer)  # type: ignore[untyped-decorator]
def _lower_prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    address = builder.bitcast(builder.gep(data, [arguments[1]]), _cgutils.voidptr_t)
    number = ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [address.type, number, number, number])
    hint = _cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(hint, [address, number(0), number(3), number(1)])  # read, keep, data
    return context.get_dummy_value()
