"""Whether a kernel is being compiled, for those who must say so without importing Numba."""

import functools
import logging
import threading
import time

NOTICE = "Compiling the solver for this computer. This happens once and takes a minute or two"

_USUAL_SECONDS = 90.0

_compiling, _announced = threading.Event(), threading.Event()
_first_began = functools.cache(time.monotonic)


def is_compiling() -> bool:
    return _compiling.is_set()


def seconds_so_far_and_in_all() -> tuple[float, float]:
    return time.monotonic() - _first_began(), _USUAL_SECONDS


def begin() -> None:
    """The notice is logged once a process. Unless logging is set up otherwise, that prints it to stderr."""
    _compiling.set()
    _first_began()
    if not _announced.is_set():
        _announced.set()
        logging.getLogger("tpd").warning("%s…", NOTICE)


def end() -> None:
    _compiling.clear()
