"""Time as the kernels count it: roughly in nanoseconds, and the same however busy the computer is."""

WORK_A_SECOND = 1e9
QUICK_WORK = 200_000_000
UNLIMITED = 2**62
