"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import overload

from tpd_core.solvers import compile_notice
from tpd_core.solvers.kernels.disk_cache import cache_on_disk

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing: callers pass their workspace in. That lets us turn reference counting
# off, which otherwise costs more than the small loops themselves.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _CompileListener(event.Listener):
    """Numba raises this event when it really compiles, and not when it loads from its cache."""

    def on_start(self, compiling: event.Event) -> None:
        if compiling.data["dispatcher"] in _kernels:
            compile_notice.begin()

    def on_end(self, compiling: event.Event) -> None:
        if compiling.data["dispatcher"] in _kernels:
            compile_notice.end()


_kernels: set[object] = set()
event.register("numba:compile", _CompileListener())


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL, and is cached on disk."""
    compiled = numba.njit(**_OPTIONS)(function)
    cache_on_disk(compiled)
    _kernels.add(compiled)
    return cast(Function, compiled)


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


def by_kind(steps: dict[type, Any]) -> Callable[..., Any]:
    """A `step` that is one of these, by the class of its first argument. The choice is made in compiling."""

    def chosen(*arguments: Any) -> Any:
        raise NotImplementedError("Only kernels call a step.")

    def choose(*kinds: Any) -> Any:
        inner = steps[kinds[0].instance_class]
        return lambda *kinds: inner(*kinds)

    overload(chosen, strict=False, jit_options={"forceinline": True, **_OPTIONS})(choose)
    return chosen
