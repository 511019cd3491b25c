"""Compile a routine only as far as a kernel needs to link it.

Left to itself, Numba optimises each function and makes machine code for it, together with
everything that it calls, and does so again for 32-bit and 64-bit arguments. For the engine
that more than doubles the first call's wait. Here only the kernel is optimised, once.
"""

import functools
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending
from numba.core import cgutils, compiler, registry, types
from numba.core.typing import templates

from .lowering import Pipeline
from .reference_passing import Reference

_cgutils: Any = cgutils
_compiler: Any = compiler
_extending: Any = extending
_templates: Any = templates
_types: Any = types


def link(routine: Any, role: str, is_wanted: Callable[[], bool]) -> None:
    """Let kernels call a routine in its role (see runtime/jit.py), while that is wanted."""

    def compiled(arguments: Any) -> Any:
        owner = arguments[0].instance_class if role == "method" else None
        function = getattr(owner, routine.__name__) if owner else routine
        return _compile(function, tuple(map(_widen, arguments)), role != "routine")

    def signature_for(arguments: Any) -> Any:
        if role == "reference":
            return Reference(arguments[0])(*arguments)
        return _types.none(*arguments) if role == "prefetch" else compiled(arguments).signature

    class Template(templates.AbstractTemplate):
        key = staticmethod(routine)

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return signature_for(arguments) if is_wanted() and not keywords else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if role == "reference":
            return _cgutils.alloca_once_value(builder, values[0])
        if role == "prefetch":
            return _prefetch(context, builder, signature, values)
        result = compiled(signature.args)
        context.add_linking_libs([result.library])
        # No routine raises, so its status needs no check.
        return context.call_internal_no_propagate(builder, result.fndesc, signature, values)[1]

    if role == "view":  # Numba pastes in whatever looks like a dispatcher that asks for it
        routine.targetoptions, routine.py_func = {"inline": "always"}, routine
    _templates.infer_global(routine, _types.Function(Template))
    _extending.lower_builtin(routine, _types.VarArg(_types.Any))(lower)


def _widen(kind: Any) -> Any:
    return _types.int64 if isinstance(kind, _types.Integer) else _types.unliteral(kind)


@functools.cache
def _compile(function: Callable[..., Any], arguments: Any, force_inline: bool) -> Any:
    flags = _compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt = False
    flags.error_model = "numpy"
    flags.forceinline = force_inline
    target: Any = registry.cpu_target
    library = target.target_context.codegen().create_library(function.__qualname__)
    # Should Numba rename these steps, they run again: slower, and still right.
    library._optimize_final_module = lambda: None
    library._finalize_final_module = lambda: setattr(library, "_finalized", True)
    contexts = target.typing_context, target.target_context
    return _compiler.compile_extra(
        *contexts, function, arguments, None, flags, {}, library, Pipeline
    )


def _prefetch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    address = builder.bitcast(builder.gep(data, [values[1]]), _cgutils.voidptr_t)
    number = ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [address.type, number, number, number])
    hint = _cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(hint, [address, number(0), number(3), number(1)])  # read, keep, data
    return context.get_dummy_value()
