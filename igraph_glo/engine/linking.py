"""Compile a routine only as far as a kernel needs to link it.

Left to itself, Numba optimises each function and makes machine code for it, together with
everything that it calls, and does so again for 32-bit and 64-bit arguments. For the engine
that more than doubles the first call's wait. Here only the kernel is optimised, once.
"""

import functools
from collections.abc import Callable
from typing import Any

from numba import extending
from numba.core import compiler, registry, types
from numba.core.typing import templates

_compiler: Any = compiler
_extending: Any = extending
_templates: Any = templates
_types: Any = types


def link_into_kernels(
    name: Callable[..., Any], choose: Callable[[Any], Callable[..., Any]], force_inline: bool
) -> None:
    """Where a kernel calls `name`, link what `choose` picks for the arguments' types."""

    def compiled(arguments: Any) -> Any:
        return _compile(choose(arguments), tuple(map(_widen, arguments)), force_inline)

    class Template(templates.AbstractTemplate):
        key = staticmethod(name)

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return None if keywords else compiled(arguments).signature

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = compiled(signature.args)
        context.add_linking_libs([result.library])
        # No routine raises, so its status needs no check.
        return context.call_internal_no_propagate(builder, result.fndesc, signature, values)[1]

    _templates.infer_global(name, _types.Function(Template))
    _extending.lower_builtin(name, _types.VarArg(_types.Any))(lower)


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
    return _compiler.compile_extra(
        target.typing_context, target.target_context, function, arguments, None, flags, {}, library
    )
