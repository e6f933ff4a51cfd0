"""An array that reads as any other, but notes each entry that compiled code assigns to."""

import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_cast, lower_getattr, models, overload, register_model

from metaframe.compiled.native.structs import StructType


class WatchedArray(types.Array):
    """It counts as read-only, so numba refuses to change it, and its views, in the usual ways."""

    def __init__(self, ndim: int, state: StructType) -> None:
        self.state = state
        super().__init__(types.int64, ndim, "C", readonly=True, name=f"decision({ndim}d)")

    @property
    def key(self) -> Any:
        return self.ndim, self.state


@register_model(WatchedArray)
class _Fields(models.StructModel):
    """The fields of an array, and then the state."""

    def __init__(self, manager: Any, kind: WatchedArray) -> None:
        plain = models.ArrayModel(manager, kind)
        fields = [(name, plain.get_type(name)) for name in plain._fields]
        super().__init__(manager, kind, [*fields, ("state", kind.state)])


@intrinsic
def watched(_: Any, array: Any, state: Any) -> Any:
    """Watch an array that is a part of `state.new`."""
    kind = WatchedArray(array.ndim, state)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        fields = [*cgutils.unpack_tuple(builder, values[0]), values[1]]
        return cgutils.make_anonymous_struct(builder, fields)

    return kind(array, state), generate


@lower_cast(WatchedArray, types.Array)
def _unwatched(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return cgutils.make_anonymous_struct(builder, cgutils.unpack_tuple(builder, value)[:-1])


@lower_getattr(WatchedArray, "T")
def _transposed(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """numba's own code would give the result the fields of its argument."""
    if kind.ndim < 2:
        return value
    plain = kind.copy()
    value = context.cast(builder, value, kind, plain)
    return context.get_getattr(plain, "T")(context, builder, plain, value, "T")


@intrinsic
def _state_and_address(_: Any, array: Any, index: Any) -> Any:
    """Find an entry in memory. An index that is out of range raises IndexError."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        fields = context.make_helper(builder, array, values[0])
        is_tuple = isinstance(index, types.BaseTuple)
        parts = cgutils.unpack_tuple(builder, values[1], len(index)) if is_tuple else values[1:]
        pairs = zip(parts, _parts_of(index), strict=True)
        at = [context.cast(builder, part, kind, types.intp) for part, kind in pairs]
        checks = {"wraparound": True, "boundscheck": True}
        entry = cgutils.get_item_pointer(context, builder, array, fields, at, **checks)
        address = builder.ptrtoint(entry, context.get_value_type(types.int64))
        return context.make_tuple(builder, signature.return_type, (fields.state, address))

    return types.Tuple((array.state, types.int64))(array, index), generate


@overload(operator.setitem, jit_options={"forceinline": True})
def _assign(array: Any, index: Any, value: Any) -> Any:
    """Write a whole number to one entry, and put its address on the state's trail, once."""
    if not isinstance(array, WatchedArray) or not isinstance(value, types.Integer | types.Boolean):
        return None
    if [isinstance(each, types.Integer) for each in _parts_of(index)] != [True] * array.ndim:
        return None

    def assign(array: Any, index: Any, value: Any) -> None:
        state, byte = _state_and_address(array, index)
        address = (byte - state.address_of_new) >> 3
        state.new[address] = value
        if state.marks[address] != state.stamp:
            state.marks[address], state.trail[state.top] = state.stamp, address
            state.top += 1

    return assign


def _parts_of(index: Any) -> list[Any]:
    return list(index) if isinstance(index, types.BaseTuple) else [index]
