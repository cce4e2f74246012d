"""Checks on numbers from outside, with messages that say which value is wrong."""

import math
from numbers import Integral, Real

from tpd_core.errors import InputError

# Payoffs multiply three such amounts and sum over all ties; this keeps them far from overflow.
LARGEST_AMOUNT = 1e15


def checked_amount(value: object, what: str) -> float:
    """Return `value` as a finite float of at least 0."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= value < math.inf:  # type: ignore[operator]
        raise InputError(f"{what} must be a finite number of 0 or more, not {value!r}.")
    if not value <= LARGEST_AMOUNT:
        raise InputError(f"{what} is too large: the limit is {LARGEST_AMOUNT:g}.")
    return float(value)


def checked_count(value: object, what: str, least: int = 0) -> int:
    """Return `value` as a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number of {least} or more, not {value!r}.")
    return int(value)
