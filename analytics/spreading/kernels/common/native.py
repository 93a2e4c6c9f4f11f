"""Operations on 64-bit words that Numba lacks, written as LLVM instructions.

A word holds one bit, or *lane*, for each of 64 runs. Words are signed integers throughout, because Numba turns a mix
of signed and unsigned ones into floats. The vector types are LLVM's portable ones: they become AVX2 or NEON where the
processor has it, and give the same bits everywhere.
"""

from collections.abc import Callable
from typing import Any, cast

import numba
from llvmlite import ir
from numba.extending import intrinsic

from ....compiled import OPTIONS, Function, kernel, linked

LANES = 64
BIT, INT32, WORD = ir.IntType(1), ir.IntType(32), ir.IntType(64)

_njit: Any = numba.njit
_types: Any = numba.types
_intrinsic: Any = intrinsic
# These kernels allocate nothing. Without reference counts, threads do not contend for those of the shared arrays.
_OPTIONS = {"_nrt": False}


def entry(function: Function) -> Function:
    """A kernel that Python calls."""
    return kernel(function, **_OPTIONS)


def part(function: Function) -> Function:
    """A kernel that only kernels call."""
    return linked(function, forceinline=False, **_OPTIONS)


def inline(function: Function) -> Function:
    """A :func:`part` that is copied into its callers."""
    return linked(function, forceinline=True, **_OPTIONS)


def pasted(function: Function) -> Function:
    """For a function with one caller and many arrays: its source joins the caller's, so it is compiled only there."""
    return cast(Function, _njit(inline="always", **OPTIONS, **_OPTIONS)(function))


def instruction(returns: str = "int64") -> Callable[[Callable[..., Any]], Callable[..., int]]:
    """Turn ``build(builder, *values)`` into a function for kernels. Integers arrive as words, arrays as pointers."""

    def decorate(build: Callable[..., Any]) -> Callable[..., int]:
        def typed(_: Any, *given: Any) -> tuple[Any, Any]:
            def generate(context: Any, builder: Any, _: Any, packed: Any) -> Any:
                values = [builder.extract_value(packed[0], place) for place in range(len(given))]
                return build(builder, *(_lowered(context, builder, *pair) for pair in zip(values, given, strict=True)))

            return getattr(_types, returns)(_types.StarArgTuple.from_types(given)), generate

        typed.__name__, typed.__doc__ = build.__name__, build.__doc__
        return cast(Callable[..., int], _intrinsic(typed))

    return decorate


def _lowered(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if isinstance(kind, _types.Array):
        return context.make_array(kind)(context, builder, value).data
    return context.cast(builder, value, kind, _types.int64)


def spread(builder: Any, value: Any, count: int) -> Any:
    """A vector of ``count`` copies."""
    vector = ir.Constant(ir.VectorType(value.type, count), None)
    first = builder.insert_element(vector, value, INT32(0))
    return builder.shuffle_vector(first, vector, ir.Constant(ir.VectorType(INT32, count), None))


@instruction("uint64")
def at(builder: Any, index: Any) -> Any:
    """An index that is not negative, which spares the test for counting from the end."""
    return index


@instruction()
def count_lanes(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


@instruction()
def lowest_lane(builder: Any, word: Any) -> Any:
    """Of a word that is not 0."""
    return builder.cttz(word, BIT(1))


@instruction()
def other_lanes(builder: Any, word: Any) -> Any:
    """The word without its lowest lane."""
    return builder.and_(word, builder.sub(word, WORD(1)))


@instruction()
def top_bits(builder: Any, word: Any, count: Any) -> Any:
    return builder.lshr(word, builder.sub(WORD(64), count))


@instruction()
def scaled_down(builder: Any, word: Any, limit: Any) -> Any:
    """A random word as a whole number below ``limit``: the upper half of their product."""
    wide = ir.IntType(128)
    return builder.trunc(builder.lshr(builder.mul(builder.zext(word, wide), builder.zext(limit, wide)), wide(64)), WORD)


@instruction()
def prefetch(builder: Any, values: Any, index: Any) -> Any:
    """Have a value brought into the cache without waiting for it. An index past the end does no harm."""
    place = builder.bitcast(builder.gep(values, [index]), ir.IntType(8).as_pointer())
    kind = ir.FunctionType(ir.VoidType(), [place.type, INT32, INT32, INT32])
    builder.call(builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind), [place, INT32(0), INT32(3), INT32(1)])
    return index


@instruction()
def count_into(builder: Any, counters: Any, start: Any, word: Any) -> Any:
    """Add 1 to each of the 64 byte counters from ``start`` on whose lane is in the word."""
    vector = ir.VectorType(ir.IntType(8), LANES)
    place = builder.bitcast(builder.gep(counters, [start]), vector.as_pointer())
    minus_ones = builder.sext(builder.bitcast(word, ir.VectorType(BIT, LANES)), vector)
    builder.store(builder.sub(builder.load(place, align=1), minus_ones), place, align=1)
    return word
