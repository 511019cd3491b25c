"""Two promises that the engine's code keeps, and that make it a quarter faster.

No index is negative, so none is checked for that. And the state behind a reference never changes
(only its arrays' items do), so its fields need not be read again after each store.
"""

from typing import Any

from numba.core import compiler, compiler_machinery, lowering, typed_passes, types

from .reference_passing import Reference

_compiler: Any = compiler
_lowering: Any = lowering
_machinery: Any = compiler_machinery
_passes: Any = typed_passes
_types: Any = types


def _unsigned(signature: Any) -> Any:
    container, index, *value = signature.args
    if not isinstance(container, _types.Array):
        return signature
    if isinstance(index, _types.Integer):
        index = _types.uintp
    elif isinstance(index, _types.BaseTuple) and all(isinstance(i, _types.Integer) for i in index):
        index = _types.UniTuple(_types.uintp, len(index))
    return signature.return_type(container, index, *value)


class _Lower(_lowering.Lower):  # type: ignore[misc]
    def lower_getitem(
        self, kind: Any, expression: Any, value: Any, index: Any, signature: Any
    ) -> Any:
        return super().lower_getitem(kind, expression, value, index, _unsigned(signature))

    def lower_setitem(self, target: Any, index: Any, value: Any, signature: Any) -> Any:
        return super().lower_setitem(target, index, value, _unsigned(signature))

    def setup_function(self, description: Any) -> None:
        super().setup_function(description)
        kinds = dict(zip(description.args, description.argtypes, strict=True))
        for argument in self.call_conv.get_arguments(self.function):
            if isinstance(kinds.get(argument.name.removeprefix("arg.")), Reference):
                argument.add_attribute("noalias")


@_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(_passes.NativeLowering):  # type: ignore[misc]
    _name = "igraph_glo_lowering"
    lowering_class = _Lower


class Pipeline(_compiler.Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        [steps] = super().define_pipelines()
        steps.passes = [
            (_Lowering if step is _passes.NativeLowering else step, description)
            for step, description in steps.passes
        ]
        steps.finalize()
        return [steps]
