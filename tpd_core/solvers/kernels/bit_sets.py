"""Sets as rows of 64-bit words: of people, or of watch lists."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tpd_core.model.arrays import Flags, Floats, Ints
from tpd_core.solvers.kernels.jit import kernel, step
from tpd_core.solvers.kernels.simd import LANES, add_where, load_lanes, lowest_bit, same_lanes, sum_lanes

Words = NDArray[np.uint64]
Singles = NDArray[np.float32]
# Unsigned, since Numba tests every signed index for counting from the end.
Indices = NDArray[np.uint32]
# One byte, which another thread sets to make a kernel return early.
StopFlag = NDArray[np.uint8]

ONE = np.uint64(1)
# Numba turns a mix of signed and unsigned 64-bit integers into a float, so indices are cast first.
signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]


def word_count(bits: int) -> int:
    return -(-bits // LANES)


def pack(flags: Flags) -> Words:
    """Rows of flags as rows of words."""
    packed = np.zeros((len(flags), 8 * word_count(flags.shape[1])), dtype=np.uint8)
    packed[:, : -(-flags.shape[1] // 8)] = np.packbits(flags, axis=1, bitorder="little")
    return packed.view(np.uint64)


def unpack(rows: Words, width: int) -> Flags:
    return np.unpackbits(rows.view(np.uint8), axis=1, count=width, bitorder="little").view(np.bool_)


def all_bits(width: int) -> Words:
    """One row with its first `width` bits set."""
    return pack(np.ones((1, width), dtype=np.bool_))


def one_bit_each(positions: Ints, width: int) -> Words:
    """One row a position, with that bit alone set."""
    rows = np.zeros((len(positions), word_count(width)), dtype=np.uint64)
    rows[np.arange(len(positions)), positions // LANES] = ONE << (positions % LANES).astype(np.uint64)
    return rows


def in_lanes(values: Floats) -> Singles:
    """Values as 32-bit floats, padded with zeros to whole words."""
    padded = np.zeros(LANES * word_count(len(values)), dtype=np.float32)
    padded[: len(values)] = values
    return padded


def transposed(rows: Words, width: int) -> Words:
    """One row for each of the `width` columns."""
    columns = np.zeros((width, word_count(len(rows))), dtype=np.uint64)
    _transpose(rows, columns)
    return columns


def sparse_rows(rows: Words) -> tuple[Indices, Indices]:
    """Where each row starts, and the positions of all set bits."""
    first = np.zeros(len(rows) + 1, dtype=np.uint32)
    first[1:] = np.cumsum(np.bitwise_count(rows).sum(axis=1))
    positions = np.empty(first[-1], dtype=np.uint32)
    _list_all_bits(rows, first, positions)
    return first, positions


@step
def set_bit(row: Words, position: int) -> None:
    row[np.uint64(position) >> np.uint64(6)] |= ONE << (np.uint64(position) & np.uint64(63))


@step
def toggle_bit(row: Words, position: int) -> None:
    row[np.uint64(position) >> np.uint64(6)] ^= ONE << (np.uint64(position) & np.uint64(63))


@step
def clear_bits(row: Words) -> None:
    for index in range(len(row)):
        row[index] = 0


@step
def has_bit(row: Words, position: int) -> bool:
    return bool(row[np.uint64(position) >> np.uint64(6)] >> (np.uint64(position) & np.uint64(63)) & ONE)


@step
def list_bits(row: Words, positions: Indices) -> int:
    """Write down the positions of the set bits, and return how many there are."""
    count = 0
    for index in range(len(row)):
        word = row[index]
        while word:
            positions[count] = LANES * index + lowest_bit(word)
            count += 1
            word &= word - ONE
    return count


@step
def weigh(row: Words, weights: Singles) -> float:
    """The sum of the weights whose bit is set."""
    sums = same_lanes(0)
    for index in range(len(row)):
        sums = add_where(sums, row[index], load_lanes(weights, LANES * index))
    return sum_lanes(sums)


@kernel
def _transpose(rows: Words, columns: Words) -> None:
    for number in range(len(rows)):
        for index in range(rows.shape[1]):
            word = rows[number, index]
            while word:
                set_bit(columns[LANES * index + lowest_bit(word)], number)
                word &= word - ONE


@kernel
def _list_all_bits(rows: Words, first: Indices, positions: Indices) -> None:
    for number in range(len(rows)):
        list_bits(rows[number], positions[first[number] :])
