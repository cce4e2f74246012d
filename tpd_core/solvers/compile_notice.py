"""Whether a kernel is being compiled, for those who must say so without importing Numba."""

import logging
import threading

NOTICE = "Compiling the solver for this computer. This happens once and takes under a minute"

_compiling, _announced = threading.Event(), threading.Event()


def is_compiling() -> bool:
    return _compiling.is_set()


def begin() -> None:
    """The notice is logged once a process. Unless logging is set up otherwise, that prints it to stderr."""
    _compiling.set()
    if not _announced.is_set():
        _announced.set()
        logging.getLogger("tpd").warning("%s…", NOTICE)


def end() -> None:
    _compiling.clear()
