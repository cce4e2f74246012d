import numba
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tpd_core.solvers.kernels.bit_sets import in_lanes, pack, transposed, unpack
from tpd_core.solvers.kernels.simd import gather_bits, gather_by_shifts
from tpd_core.solvers.kernels.survival import MissBits, survivals

words = st.integers(0, 2**64 - 1)


@numba.njit
def gather_both_ways(word, mask):
    return gather_bits(word, mask), gather_by_shifts(word, mask)


@given(words, words)
def test_gathering_bits_works_with_and_without_the_instruction(word, mask):
    kept = [word >> place & 1 for place in range(64) if mask >> place & 1]
    expected = sum(bit << place for place, bit in enumerate(kept))
    assert gather_both_ways(np.uint64(word), np.uint64(mask)) == (expected, expected)


@given(st.integers(1, 150), st.integers(1, 150))
def test_rows_of_bits_behave_like_rows_of_flags(rows, columns):
    random = np.random.default_rng(rows)
    flags, weights = random.random((rows, columns)) < 0.4, random.random(columns)
    assert (unpack(transposed(pack(flags), columns), rows) == flags.T).all()
    assert np.allclose(survivals(MissBits(pack(flags)), in_lanes(weights)), flags @ weights, rtol=1e-5)
