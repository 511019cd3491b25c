"""Pass a named tuple of arrays between routines as one pointer.

Numba passes a tuple by value, seven words for each array in it. With the engine's state
that doubles the time to compile.
"""

from typing import Any

from numba import extending
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate

_api: Any = extending
_types: Any = types
_cgutils: Any = cgutils


class Reference(_types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target})")

    @property
    def key(self) -> Any:
        return self.target

    def field(self, name: str) -> Any:
        """A field's type. Nested state is a reference too; a formula stays a value."""
        kind = self.target[self.target.fields.index(name)]
        is_state = isinstance(kind, _types.BaseNamedTuple) and not hasattr(
            kind.instance_class, "gain"
        )
        return Reference(kind) if is_state else kind


@_api.register_model(Reference)
class _Model(_api.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


@_api.infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, kind: Reference, name: str) -> Any:  # type: ignore[override]
        return kind.field(name) if name in kind.target.fields else None


@_api.lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _get_field(_context: Any, builder: Any, kind: Reference, pointer: Any, name: str) -> Any:
    address = _cgutils.gep_inbounds(builder, pointer, 0, kind.target.fields.index(name))
    return address if isinstance(kind.field(name), Reference) else builder.load(address)
