"""Vectors of eight numbers, and raw memory, for compiled code.

The kernel's loops are short, and a loop that LLVM vectorises by itself spends them in its scalar
remainder. So arrays are padded to whole vectors and the loops name their vectors. LLVM maps these to
whatever the processor has: one AVX-512 register, two of AVX2, four of NEON.
"""

import operator
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils, typing
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from lhtui.engine.families import draws

WIDTH = 8
TRIPLE = 3 * WIDTH

Lanes = Any
Pointer = Any
Emit = Callable[..., Any]


class Vector(types.Type):  # type: ignore[misc]
    def __init__(self, scalar: Any, element: Any, suffix: str) -> None:
        self.scalar, self.llvm, self.suffix = scalar, ir.VectorType(element, WIDTH), f"v{WIDTH}{suffix}"
        super().__init__(name=f"Vector({scalar})")


DOUBLES = Vector(types.float64, ir.DoubleType(), "f64")
UINTS = Vector(types.uint64, ir.IntType(64), "i64")
MASK = Vector(types.boolean, ir.IntType(1), "i1")
register_model(Vector)(lambda manager, vector: models.PrimitiveModel(manager, vector, vector.llvm))


def _broadcast(context: Any, builder: Any, value: Any, given: Any, vector: Vector) -> Any:
    """Put a scalar in every lane. A vector stays as it is."""
    if isinstance(given, Vector):
        return value
    scalar = context.cast(builder, value, given, vector.scalar)
    first = builder.insert_element(vector.llvm(ir.Undefined), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _llvm(builder: Any, name: str, result: Any, *arguments: Any, **flags: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(
        cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}"), arguments, **flags
    )


def _define(function: Any, arity: int, emitters: dict[Vector, Emit], result: Any = None) -> None:
    """Give `function` a meaning when an argument is a vector. Scalar arguments are broadcast.

    `emitters` has the LLVM instruction for each type of vector. Without a `result`, that type is returned.
    """
    _define_type(function, arity, emitters, result)
    _define_code(function, arity, emitters)


def _vector_among(given: Sequence[Any], emitters: dict[Vector, Emit]) -> Any:
    return next((each for each in given if each in emitters), None)


def _define_type(function: Any, arity: int, emitters: dict[Vector, Emit], result: Any) -> None:
    def result_type(*given: Any) -> Any:
        vector = _vector_among(given, emitters)
        return vector and (result or vector)

    # numba reads the number of arguments from the typing function.
    by_arity = {
        1: lambda a: result_type(a),
        2: lambda a, b: result_type(a, b),
        3: lambda a, b, c: result_type(a, b, c),
    }
    type_callable(function)(lambda _: by_arity[arity])


def _define_code(function: Any, arity: int, emitters: dict[Vector, Emit]) -> None:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, arguments = _vector_among(signature.args, emitters), zip(values, signature.args, strict=True)
        return emitters[vector](builder, *(_broadcast(context, builder, *each, vector) for each in arguments))

    for argument_types in product((Vector, types.Number), repeat=arity):
        if Vector in argument_types:
            lower_builtin(function, *argument_types)(lower)


def _primitive(arity: int, emitters: dict[Vector, Emit], result: Any = None) -> Callable[..., Lanes]:
    def compiled_only(*_: Any) -> Lanes:
        raise TypeError("vectors exist only in compiled code")

    _define(compiled_only, arity, emitters, result)
    return compiled_only


def _elementwise(name: str) -> dict[Vector, Emit]:
    return {
        DOUBLES: lambda builder, *values: _llvm(builder, f"{name}.{DOUBLES.suffix}", DOUBLES.llvm, *values)
    }


def _reduction(name: str, vector: Vector, *start: Any, **flags: Any) -> Callable[..., Any]:
    def emit(builder: Any, value: Any) -> Any:
        return _llvm(
            builder, f"vector.reduce.{name}.{vector.suffix}", vector.llvm.element, *start, value, **flags
        )

    return _primitive(1, {vector: emit}, vector.scalar)


_Build = ir.IRBuilder
_define(operator.add, 2, {DOUBLES: _Build.fadd, UINTS: _Build.add})
_define(operator.sub, 2, {DOUBLES: _Build.fsub})
_define(operator.mul, 2, {DOUBLES: _Build.fmul, UINTS: _Build.mul})
_define(operator.truediv, 2, {DOUBLES: _Build.fdiv})
_define(operator.and_, 2, {UINTS: _Build.and_, MASK: _Build.and_})
_define(operator.or_, 2, {UINTS: _Build.or_, MASK: _Build.or_})
_define(operator.xor, 2, {UINTS: _Build.xor})
_define(operator.rshift, 2, {UINTS: _Build.lshr})
_define(operator.gt, 2, {DOUBLES: lambda builder, a, b: builder.fcmp_ordered(">", a, b)}, MASK)
_define(operator.eq, 2, {UINTS: lambda builder, a, b: builder.icmp_unsigned("==", a, b)}, MASK)
_define(abs, 1, _elementwise("fabs"))
_define(np.sqrt, 1, _elementwise("sqrt"))
_define(np.rint, 1, _elementwise("rint"))
_define(np.floor, 1, _elementwise("floor"))
_define(draws.as_double, 1, {UINTS: lambda builder, bits: builder.bitcast(bits, DOUBLES.llvm)}, DOUBLES)
_define(draws.as_bits, 1, {DOUBLES: lambda builder, real: builder.bitcast(real, UINTS.llvm)}, UINTS)

multiply_add = _primitive(3, _elementwise("fmuladd"))
"""a·b + c, fused where the processor can."""
where = _primitive(3, {DOUBLES: _Build.select, UINTS: _Build.select})
"""Lanes of the second argument where the mask holds, and of the third elsewhere."""
from_integers = _primitive(1, {UINTS: lambda builder, value: builder.sitofp(value, DOUBLES.llvm)}, DOUBLES)
"""Convert signed integers to doubles."""
lane_sum: Callable[[Lanes], float] = _reduction("fadd", DOUBLES, ir.DoubleType()(-0.0), fastmath=("reassoc",))
lane_max = _reduction("smax", UINTS)
"""The greatest lane as a signed integer. The bits of positive floats have the floats' order."""
all_lanes: Callable[[Lanes], bool] = _reduction("and", MASK)


def _intrinsic(result: Any, emit: Emit, arity: int) -> Callable[..., Any]:
    """Make a function of a few LLVM instructions. Without a `result`, it has its first argument's type."""

    def typed(*given: Any) -> Any:
        signature = typing.signature(given[0] if result is None else result, *given)
        return signature, lambda context, builder, _, values: emit(context, builder, given, *values)

    typers = {
        0: lambda _: typed(),
        1: lambda _, a: typed(a),
        2: lambda _, a, b: typed(a, b),
        3: lambda _, a, b, c: typed(a, b, c),
        4: lambda _, a, b, c, d: typed(a, b, c, d),
    }
    function: Callable[..., Any] = intrinsic(typers[arity])
    return function


def _vector_at(builder: Any, pointer: Any, index: Any, offset: int = 0) -> Any:
    first = builder.bitcast(builder.gep(pointer, [index]), DOUBLES.llvm.as_pointer())
    return builder.gep(first, [ir.IntType(32)(offset)])


def _store(context: Any, builder: Any, given: Any, pointer: Any, index: Any, value: Any) -> Any:
    is_group = isinstance(given[2], types.UniTuple)
    parts = (
        cgutils.unpack_tuple(builder, value)
        if is_group
        else [_broadcast(context, builder, value, given[2], DOUBLES)]
    )
    for offset, part in enumerate(parts):
        builder.store(part, _vector_at(builder, pointer, index, offset), align=8)
    return context.get_dummy_value()


def _gather(_context: Any, builder: Any, _given: Any, pointer: Any, index: Any, step: Any) -> Any:
    gathered = DOUBLES.llvm(ir.Undefined)
    for lane in range(WIDTH):
        value = builder.load(builder.gep(pointer, [index]))
        gathered = builder.insert_element(gathered, value, ir.IntType(32)(lane))
        index = builder.add(index, step)
    return gathered


def _accumulate(
    context: Any, builder: Any, given: Any, sums: Any, pointer: Any, index: Any, weight: Any
) -> Any:
    weights = _broadcast(context, builder, weight, given[3], DOUBLES)
    for offset, part in enumerate(cgutils.unpack_tuple(builder, sums)):
        terms = builder.load(_vector_at(builder, pointer, index, offset), align=8)
        sums = builder.insert_value(
            sums, _elementwise("fmuladd")[DOUBLES](builder, terms, weights, part), offset
        )
    return sums


def at_address(kind: Any) -> Callable[..., Any]:
    """Make a function that turns an address into a pointer or a record, in compiled code."""
    return _intrinsic(
        kind, lambda context, builder, _, at: builder.inttoptr(at, context.get_value_type(kind)), 1
    )


float_array = at_address(types.CPointer(types.float64))
"""The array of doubles at an address."""
int_array = at_address(types.CPointer(types.int64))
"""The array of integers at an address."""
as_floats = _intrinsic(
    types.CPointer(types.float64),
    lambda _c, builder, _t, p: builder.bitcast(p, ir.DoubleType().as_pointer()),
    1,
)
"""An array's memory as doubles, so that it can be copied in vectors."""
uint_array = at_address(types.CPointer(types.uint64))
"""The array of integers modulo 2^64 at an address."""
fma: Callable[[float, float, float], float] = _intrinsic(
    types.float64, lambda _c, builder, _t, *abc: _llvm(builder, "fma.f64", ir.DoubleType(), *abc), 3
)
"""a·b + c, rounded only once on every processor."""
offset_by = _intrinsic(None, lambda _c, builder, _t, pointer, count: builder.gep(pointer, [count]), 2)
"""The part of an array that begins so many entries on."""
load = _intrinsic(DOUBLES, lambda _c, builder, _t, *at: builder.load(_vector_at(builder, *at), align=8), 2)
gather = _intrinsic(DOUBLES, _gather, 3)
"""array[index::step], as a vector."""
store = _intrinsic(types.none, _store, 3)
"""Write a vector, a tuple of vectors, or one number eight times."""
accumulate = _intrinsic(None, _accumulate, 4)
"""sums + array[at:]·weight, for a tuple of vectors. Independent sums keep the multipliers busy."""
broadcast = _intrinsic(
    DOUBLES, lambda context, builder, given, x: _broadcast(context, builder, x, given[0], DOUBLES), 1
)
lane_numbers = _intrinsic(UINTS, lambda *_: UINTS.llvm(list(range(WIDTH))), 0)
atomic_load = _intrinsic(
    types.int64, lambda _c, builder, _t, pointer: builder.load_atomic(pointer, "monotonic", 8), 1
)
"""Read an integer that another thread may set."""
