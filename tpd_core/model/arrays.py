"""Names for the NumPy arrays that the package passes around."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

Array = TypeVar("Array", bound=NDArray[Any])


def frozen(array: Array) -> Array:
    """Make an array read-only, so that a frozen value can hand it out."""
    array.flags.writeable = False
    return array


def set_cells(flags: Flags) -> tuple[Ints, Ints]:
    """The row and the column of each flag that is set. Many times quicker than `nonzero`."""
    return np.divmod(np.flatnonzero(flags), flags.shape[1])
