"""Vector operations for the kernels, written in portable LLVM.

A set of watch lists is a row of bits, so most of the solver's time goes into "add up the floats
whose bit is set". Numba cannot vectorise that by itself. Three vector types fill the gap:

- *lanes*: 64 floats, one for each bit of a word;
- *counts*: the same in whole numbers, whose sums are exact;
- a *block*: 8 words, for set operations on 512 bits at once.

Nothing here checks an index: arrays must be padded to whole lanes and blocks.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, models, register_model

from tpd_core.solvers.kernels.jit import step

LANES = 64
BLOCK = 8

_WORD = ir.IntType(64)
_LANES = ir.VectorType(ir.FloatType(), LANES)
_COUNTS = ir.VectorType(ir.IntType(32), LANES)
_BLOCK = ir.VectorType(_WORD, BLOCK)


class _Vector(types.Type):
    def __init__(self, llvm_type: ir.VectorType) -> None:
        super().__init__(f"vector{llvm_type}")
        self.llvm_type = llvm_type


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: _Vector) -> None:
        super().__init__(manager, vector, vector.llvm_type)


_lanes, _counts, _block = _Vector(_LANES), _Vector(_COUNTS), _Vector(_BLOCK)
_floats, _words = types.float32[::1], types.uint64[::1]


def _operation(signature: Any) -> Callable[[Callable[..., Any]], Any]:
    """Make a kernel operation from a function that emits its LLVM. Arrays arrive as pointers."""

    def define(emit: Callable[..., Any]) -> Any:
        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            unpacked = [
                context.make_array(kind)(context, builder, value).data
                if isinstance(kind, types.Array)
                else value
                for kind, value in zip(signature.args, values, strict=True)
            ]
            result = emit(builder, *unpacked)
            return context.get_dummy_value() if signature.return_type == types.void else result

        typed = signature, generate
        by_arity = (lambda _: typed, lambda _, a: typed, lambda _, a, b: typed, lambda _, a, b, c: typed)
        return intrinsic(by_arity[len(signature.args)])

    return define


def _address(builder: Any, array: Any, start: Any, vector: ir.VectorType) -> Any:
    return builder.bitcast(builder.gep(array, [start]), vector.as_pointer())


def _call(builder: Any, name: str, returns: Any, *arguments: Any, **options: Any) -> Any:
    kind = ir.FunctionType(returns, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments, **options)


def _in_every_lane(builder: Any, value: Any) -> Any:
    first = builder.insert_element(ir.VectorType(value.type, LANES)(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _COUNTS(None))


@_operation(_lanes(types.float32))
def same_lanes(builder: Any, value: Any) -> Any:
    """`value` in every lane."""
    return _in_every_lane(builder, value)


@_operation(_lanes(_floats, types.int64))
def load_lanes(builder: Any, array: Any, start: Any) -> Any:
    return builder.load(_address(builder, array, start, _LANES), align=4)


@_operation(types.void(_floats, types.int64, _lanes))
def store_lanes(builder: Any, array: Any, start: Any, lanes: Any) -> None:
    builder.store(lanes, _address(builder, array, start, _LANES), align=4)


@_operation(_lanes(_lanes, types.uint64, _lanes))
def add_where(builder: Any, sums: Any, word: Any, addends: Any) -> Any:
    """Add `addends` to `sums` in the lanes whose bit is set in `word`."""
    chosen = builder.bitcast(word, ir.VectorType(ir.IntType(1), LANES))
    return builder.select(chosen, builder.fadd(sums, addends), sums)


@_operation(_lanes(_lanes, types.uint64, _lanes))
def scale_where(builder: Any, values: Any, word: Any, factors: Any) -> Any:
    """Multiply `values` by `factors` in the lanes whose bit is set in `word`."""
    chosen = builder.bitcast(word, ir.VectorType(ir.IntType(1), LANES))
    return builder.select(chosen, builder.fmul(values, factors), values)


@_operation(_lanes(_lanes, _lanes, _lanes))
def add_product(builder: Any, sums: Any, left: Any, right: Any) -> Any:
    return builder.fadd(sums, builder.fmul(left, right))


@_operation(_lanes(_lanes, _lanes))
def multiply_lanes(builder: Any, left: Any, right: Any) -> Any:
    return builder.fmul(left, right)


@_operation(_lanes(_lanes, _lanes))
def larger_lanes(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


@_operation(_lanes(_lanes, _lanes))
def divide_lanes(builder: Any, above: Any, below: Any) -> Any:
    return builder.fdiv(above, below)


@_operation(types.uint64(_lanes, _lanes))
def lanes_above(builder: Any, left: Any, right: Any) -> Any:
    """A word with a bit set for each lane in which `left` is the greater."""
    return builder.bitcast(builder.fcmp_ordered(">", left, right), _WORD)


@_operation(types.float32(_lanes))
def sum_lanes(builder: Any, lanes: Any) -> Any:
    zero = ir.FloatType()(-0.0)
    return _call(builder, "llvm.vector.reduce.fadd.v64f32", zero.type, zero, lanes, fastmath=("reassoc",))


@_operation(_counts())
def no_counts(builder: Any) -> Any:
    return _COUNTS(None)


@_operation(_counts(_counts, types.uint64, types.uint32))
def count_where(builder: Any, counts: Any, word: Any, amount: Any) -> Any:
    """Add `amount` in the lanes whose bit is set in `word`."""
    chosen = builder.bitcast(word, ir.VectorType(ir.IntType(1), LANES))
    return builder.select(chosen, builder.add(counts, _in_every_lane(builder, amount)), counts)


@_operation(types.void(types.uint32[::1], types.int64, _counts))
def store_counts(builder: Any, array: Any, start: Any, counts: Any) -> None:
    builder.store(counts, _address(builder, array, start, _COUNTS), align=4)


@_operation(_block())
def empty_block(builder: Any) -> Any:
    return _BLOCK(None)


@_operation(_block(_words, types.int64))
def load_block(builder: Any, array: Any, start: Any) -> Any:
    return builder.load(_address(builder, array, start, _BLOCK), align=8)


@_operation(types.void(_words, types.int64, _block))
def store_block(builder: Any, array: Any, start: Any, block: Any) -> None:
    builder.store(block, _address(builder, array, start, _BLOCK), align=8)


@_operation(_block(_block, _block))
def union(builder: Any, left: Any, right: Any) -> Any:
    return builder.or_(left, right)


@_operation(_block(_block, _block))
def intersection(builder: Any, left: Any, right: Any) -> Any:
    return builder.and_(left, right)


@_operation(types.boolean(_block, _block))
def blocks_differ(builder: Any, left: Any, right: Any) -> Any:
    differing = builder.bitcast(builder.icmp_unsigned("!=", left, right), ir.IntType(BLOCK))
    return builder.icmp_unsigned("!=", differing, differing.type(0))


@_operation(types.int64(types.uint64))
def count_bits(builder: Any, word: Any) -> Any:
    return builder.ctpop(word)


@_operation(types.int64(types.uint64))
def lowest_bit(builder: Any, word: Any) -> Any:
    """The position of the lowest set bit."""
    return builder.cttz(word, ir.IntType(1)(0))


@_operation(types.boolean(types.uint8[::1]))
def is_raised(builder: Any, flag: Any) -> Any:
    """Read a flag that another thread may set. A plain read could be hoisted out of its loop."""
    value = builder.load_atomic(flag, "monotonic", 1)
    return builder.icmp_unsigned("!=", value, value.type(0))


@_operation(types.uint64(types.uint64, types.uint64))
def _gather_by_instruction(builder: Any, word: Any, mask: Any) -> Any:
    return _call(builder, "llvm.x86.bmi.pext.64", _WORD, word, mask)


@step
def gather_by_shifts(word: Any, mask: Any) -> Any:
    """`gather_bits` for any processor: in round r, bits that must move 2^r places do so together."""
    word &= mask
    gaps = ~mask << types.uint64(1)
    for power in range(6):
        odd_gaps_below = gaps
        for doubling in range(6):
            odd_gaps_below ^= odd_gaps_below << types.uint64(1 << doubling)
        moving, distance = odd_gaps_below & mask, types.uint64(1 << power)
        mask = (mask ^ moving) | (moving >> distance)
        word = (word & ~moving) | ((word & moving) >> distance)
        gaps &= ~odd_gaps_below
    return word


_FEATURES = cpu_target.target_context.codegen().magic_tuple()[2]
gather_bits = _gather_by_instruction if "+bmi2" in _FEATURES else gather_by_shifts
"""The bits of `word` where `mask` is set, packed into the low end."""
