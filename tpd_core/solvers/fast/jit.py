"""How kernels are compiled, and where the compiled code is kept."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing: callers pass their workspace in. That lets us turn reference counting
# off, which otherwise costs more than the small loops themselves.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

# Numba notices a change to a kernel's own file only. Kernels may also use code from these files,
# so their contents go into the name of the cache folder.
_SHARED_FILES = (
    "jit.py",
    "simd.py",
    "bits.py",
    "layout.py",
    "list_walk.py",
    "plot_walk.py",
    "carving.py",
    "search_state.py",
    "search_bounds.py",
)


def cache_root() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("tpd", appauthor=False))


def _cache_folder() -> str:
    digest = hashlib.sha256(b"".join(Path(__file__).with_name(name).read_bytes() for name in _SHARED_FILES))
    return str(cache_root() / f"kernels-{digest.hexdigest()[:12]}")


_CACHE_FOLDER = _cache_folder()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL, and is cached on disk."""
    usual_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _CACHE_FOLDER
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # No folder is writable, so each process compiles for itself.
        return cast(Function, numba.njit(**_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual_folder


def step(function: Function, fastmath: set[str] | bool = False) -> Function:
    """Compile a function that only kernels call."""
    compile_inline = numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS, fastmath=fastmath)
    return cast(Function, compile_inline(function))


def summing_step(function: Function) -> Function:
    """A `step` whose sums may be taken in any order, so that they use vector instructions."""
    return step(function, fastmath={"reassoc", "nsz"})


def view(function: Function) -> Function:
    """A `step` that returns part of an array. Without reference counts it must be pasted in."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))
