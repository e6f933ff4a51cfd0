"""Call functions by address. An address is data, so the caller can be compiled once and cached."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic


@intrinsic
def call_kernel(_: Any, returns: Any, address: Any, args: Any) -> Any:
    """Call a kernel with a tuple of integers and addresses, and pass on what it raises."""
    result_type = getattr(returns, "instance_type", types.none)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        convention, arg_types = context.call_conv, tuple(args)
        function_type = convention.get_function_type(result_type, arg_types)
        function = builder.inttoptr(values[1], function_type.as_pointer())
        arg_values = cgutils.unpack_tuple(builder, values[2])
        status, result = convention.call_function(
            builder, function, result_type, arg_types, arg_values
        )
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return result

    return result_type(returns, address, args), generate


@intrinsic
def call_python(_: Any, address: Any) -> Any:
    """Call a Python object that returns a number. Signal handlers get their turn here too."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        python = context.get_python_api(builder)
        result = python.call_function_objargs(builder.inttoptr(values[0], python.pyobj), ())
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, result)):
            context.call_conv.return_exc(builder)
        number = python.float_as_double(result)
        python.decref(result)
        return number

    return types.float64(address), generate


@intrinsic
def draw(_: Any, function: Any, generator: Any) -> Any:
    """Draw from a numpy generator, through its documented C interface."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        function_type = ir.FunctionType(ir.DoubleType(), [values[1].type])
        return builder.call(builder.inttoptr(values[0], function_type.as_pointer()), values[1:])

    return types.float64(function, generator), generate


@intrinsic
def array_at(_: Any, address: Any, element: Any, shape: Any) -> Any:
    """View the memory at an address as an array that cannot be changed."""
    array_type = types.Array(element.instance_type, len(shape), "C", readonly=True)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        from numba.np.arrayobj import populate_array  # Only compiling needs this large module.

        item = context.get_data_type(array_type.dtype)
        sizes = cgutils.unpack_tuple(builder, values[2])
        strides = [values[0].type(context.get_abi_sizeof(item))]
        for size in reversed(sizes[1:]):
            strides.insert(0, builder.mul(strides[0], size))
        array = context.make_array(array_type)(context, builder)
        data = builder.inttoptr(values[0], item.as_pointer())
        populate_array(array, data, sizes, strides[: len(sizes)], strides[-1], meminfo=None)
        return array._getvalue()

    return array_type(address, element, shape), generate
