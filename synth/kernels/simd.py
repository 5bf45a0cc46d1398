"""A numba type of sixteen float32 lanes, so that kernels are vector code whatever the optimiser thinks.

LLVM maps it to the registers that the machine has: one of AVX-512, two of AVX2, four of NEON.
Arithmetic mixes it freely with plain numbers.
"""

# mypy: allow-untyped-calls

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from synth.kernels.layout import LANES
from synth.kernels.native import instruction

Lanes = Any
_FLOAT, _INT = ir.FloatType(), ir.IntType(32)
_VECTOR = ir.VectorType(_FLOAT, LANES)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


register_model(_LanesType)(_LanesModel)
_lanes = _LanesType()


def _shuffle(builder: Any, first: Any, second: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(_INT, len(order)), order))


def _widen(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _lanes:
        return value
    first = builder.insert_element(_VECTOR(None), context.cast(builder, value, kind, types.float32), _INT(0))
    return _shuffle(builder, first, first, [0] * LANES)


def _define(function: Callable[..., Any], emit: Callable[..., Any]) -> None:
    """Gives a function of two arguments its meaning when either of them is a vector."""

    def result_type(left: Any, right: Any) -> Any:
        return _lanes if _lanes in (left, right) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_widen(context, builder, value, kind) for value, kind in pairs))

    type_callable(function)(lambda context: result_type)
    for kinds in (_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType):
        lower_builtin(function, *kinds)(lower)


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, left, right: getattr(builder, name)(left, right, flags=["contract"])


def _choice(comparison: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(comparison, a, b), a, b)


def lower_of(left: Lanes, right: Lanes) -> Lanes:
    """The minimum in each lane."""


def higher_of(left: Lanes, right: Lanes) -> Lanes:
    """The maximum in each lane."""


for _function, _emit in {
    operator.add: _arithmetic("fadd"),
    operator.iadd: _arithmetic("fadd"),
    operator.sub: _arithmetic("fsub"),
    operator.mul: _arithmetic("fmul"),
    operator.imul: _arithmetic("fmul"),
    operator.truediv: _arithmetic("fdiv"),
    lower_of: _choice("<"),
    higher_of: _choice(">"),
}.items():
    _define(_function, _emit)


def _each_lane(name: str) -> Callable[..., Any]:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR])
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f32")
        return builder.call(function, values)

    return instruction(lambda typing, vector: (_lanes(_lanes), emit))


def _across_lanes(combine: Callable[..., Any]) -> Callable[..., Any]:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, distance = values[0], LANES
        while distance := distance // 2:
            partners = _shuffle(builder, vector, vector, [lane ^ distance for lane in range(LANES)])
            vector = combine(builder, vector, partners)
        return builder.extract_element(vector, _INT(0))

    return instruction(lambda typing, vector: (types.float32(_lanes), emit))


rounded, magnitude, root = _each_lane("rint"), _each_lane("fabs"), _each_lane("sqrt")
total, highest = _across_lanes(_arithmetic("fadd")), _across_lanes(_choice(">"))


@instruction
def splat(typing: Any, number: Any) -> Any:
    """The same number in every lane."""
    return _lanes(number), lambda context, builder, _, values: _widen(context, builder, values[0], number)


@instruction
def ramp(typing: Any) -> Any:
    """0, 1, 2 and so on."""
    return _lanes(), lambda *_: _VECTOR([float(lane) for lane in range(LANES)])


def _place(context: Any, builder: Any, kind: Any, memory: Any, index: Any, vector: Any = _VECTOR) -> Any:
    if isinstance(kind, types.Array):
        memory = context.make_array(kind)(context, builder, memory).data
    return builder.bitcast(builder.gep(memory, [index]), vector.as_pointer())


@instruction
def load(typing: Any, memory: Any, index: Any) -> Any:
    """Reads from a float32 array or pointer, at a flat index that is not checked."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_place(context, builder, memory, *values), align=4)

    return _lanes(memory, types.int64), emit


@instruction
def store(typing: Any, memory: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        place = _place(context, builder, memory, values[0], values[1])
        builder.store(_widen(context, builder, values[2], vector), place, align=4)

    return types.none(memory, types.int64, vector), emit


@instruction
def add_to(typing: Any, memory: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        place = _place(context, builder, memory, values[0], values[1])
        builder.store(_arithmetic("fadd")(builder, builder.load(place, align=4), values[2]), place, align=4)

    return types.none(memory, types.int64, _lanes), emit


@instruction
def transpose(typing: Any, source: Any, start: Any, stride: Any, target: Any, to: Any, to_stride: Any) -> Any:
    """Copies an eight by eight tile, turning its rows into columns."""
    four, eight = ir.VectorType(_FLOAT, 4), ir.VectorType(_FLOAT, 8)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def place(kind: Any, tile: Any, row: int, column: int, vector: Any) -> Any:
            memory, first, step = tile
            index = builder.add(builder.add(first, step.type(column)), builder.mul(step, step.type(row)))
            return _place(context, builder, kind, memory, index, vector)

        def read(row: int, column: int) -> Any:
            return builder.load(place(source, values[:3], row, column, four), align=4)

        # Halves are joined as they load, as shuffles that cross the middle of a register are slow.
        for column in 0, 4:
            rows = [_shuffle(builder, read(n, column), read(n + 4, column), [*range(8)]) for n in range(4)]
            for _ in range(2):
                rows = [
                    _shuffle(builder, rows[n], rows[n + 2], [half + i for i in (0, 8, 1, 9, 4, 12, 5, 13)])
                    for n in (0, 1)
                    for half in (0, 2)
                ]
            for n, row in enumerate(rows):
                builder.store(row, place(target, values[3:], column + n, 0, eight), align=4)

    return types.none(source, types.int64, types.int64, target, types.int64, types.int64), emit
