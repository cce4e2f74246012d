"""Seeds for kernels, which have random numbers of their own."""

import numpy as np


def kernel_seed(random: np.random.Generator) -> int:
    return int(random.integers(2**31))
