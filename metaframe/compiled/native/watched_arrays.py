"""An array that reads as any other, but notes each entry that compiled code assigns to."""

import operator
from typing import Any

from numba import types
from numba.extending import intrinsic, models, overload, register_model

from metaframe.compiled.native.structs import StructType


class WatchedArray(types.Array):
    """It counts as read-only, so numba refuses every way to change it but the one below."""

    def __init__(self, ndim: int, state: StructType) -> None:
        self.state = state
        super().__init__(types.int64, ndim, "C", readonly=True, name=f"decision({ndim}d)")

    @property
    def key(self) -> Any:
        return self.ndim, self.state


register_model(WatchedArray)(models.ArrayModel)


@intrinsic
def watched(_: Any, array: Any, state: Any) -> Any:
    """Watch a part of `state.new`. The state is kept in the place of the array's Python object."""
    kind = WatchedArray(array.ndim, state)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        fields = context.make_helper(builder, kind, values[0])
        fields.parent = builder.bitcast(values[1], fields.parent.type)
        return fields._getvalue()

    return kind(array, state), generate


@intrinsic
def _state_and_address(_: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        fields = context.make_helper(builder, array, values[0])
        state = builder.bitcast(fields.parent, context.get_value_type(array.state))
        address = builder.ptrtoint(fields.data, context.get_value_type(types.int64))
        return context.make_tuple(builder, signature.return_type, (state, address))

    return types.Tuple((array.state, types.int64))(array), generate


@overload(operator.setitem, jit_options={"forceinline": True})
def _assign(array: Any, index: Any, value: Any) -> Any:
    """Write one entry, and put its address on the state's trail, once."""
    parts = index if isinstance(index, types.BaseTuple) else [index]
    if not isinstance(array, WatchedArray) or len(parts) != array.ndim:
        return None
    if not all(isinstance(each, types.Integer | types.Boolean) for each in (*parts, value)):
        return None
    if not isinstance(index, types.BaseTuple):
        return lambda array, index, value: operator.setitem(array, (index,), value)

    def assign(array: Any, index: Any, value: Any) -> None:
        position = 0
        for axis in range(array.ndim):
            size, at = array.shape[axis], index[axis]
            if not -size <= at < size:
                raise IndexError("index is out of bounds")
            position = position * size + at + size * (at < 0)
        state, start = _state_and_address(array)
        address = ((start - state.address_of_new) >> 3) + position
        state.new[address] = value
        if state.marks[address] != state.stamp:
            state.marks[address], state.trail[state.top] = state.stamp, address
            state.top += 1

    return assign
