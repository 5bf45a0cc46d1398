"""What kernels need and numba lacks: raw addresses, calls to C, and a decorator for lean code."""

# mypy: allow-untyped-calls

from collections.abc import Callable
from typing import Any, TypeVar, cast

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic

Function = TypeVar("Function", bound=Callable[..., Any])
_WORD = ir.IntType(64)

# No reference counts and no Python wrappers: less to run, and far less to compile.
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compiles a function that only other kernels call."""
    lean: dict[str, Any] = OPTIONS | {
        "no_cpython_wrapper": True,
        "no_cfunc_wrapper": True,
        "forceinline": True,
    }
    return cast(Function, njit(**lean)(function))


def instruction(definition: Callable[..., Any]) -> Callable[..., Any]:
    """Defines an operation by its LLVM code."""
    return cast(Callable[..., Any], intrinsic(definition))


@instruction
def floats_at(typing: Any, address: Any) -> Any:
    pointer = types.CPointer(types.float32)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.inttoptr(values[0], context.get_value_type(pointer))

    return pointer(types.int64), emit


@instruction
def call_c(typing: Any, address: Any, arguments: Any) -> Any:
    """Calls a C function with a tuple of integers and addresses. Those to spare do no harm."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        words = [
            context.cast(builder, value, kind, types.int64)
            for value, kind in zip(cgutils.unpack_tuple(builder, values[1]), arguments, strict=True)
        ]
        function = ir.FunctionType(_WORD, [_WORD] * len(words)).as_pointer()
        return builder.call(builder.inttoptr(values[0], function), words)

    return types.int64(types.int64, arguments), emit


@instruction
def fence(typing: Any) -> Any:
    """Keeps reads and writes of memory that another thread shares on their own side of it."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.fence("seq_cst")

    return types.none(), emit


@instruction
def prefetch(typing: Any, record: Any) -> Any:
    """Starts the first four cache lines of a record on their way."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        number, start = ir.IntType(32), builder.bitcast(values[0], cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [start.type, number, number, number])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for offset in range(0, 256, 64):
            builder.call(function, [builder.gep(start, [number(offset)]), number(1), number(3), number(1)])

    return types.none(record), emit
