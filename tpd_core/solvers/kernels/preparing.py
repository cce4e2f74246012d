"""Getting a method's kernels ready before a solve's clock starts."""

import threading
from collections.abc import Callable
from functools import partial

from numba.core import event

from tpd_core.model.game import Game
from tpd_core.model.network import Network, Person, Tie
from tpd_core.solvers.monitor import Progress, ProgressCallback


def tiny_game(detection: float) -> Game:
    network = Network([Person(name) for name in "abc"], [Tie("a", "b"), Tie("b", "c")])
    return Game(network, resources=1, detection=detection)


class Preparation:
    """A method's `prepare`. Imperfect detection has kernels of its own, which wait until they are needed."""

    def __init__(self, use_every_kernel: Callable[[float], None]) -> None:
        """`use_every_kernel` is given a detection chance."""
        self._certain, self._imperfect = (_Once(partial(use_every_kernel, chance)) for chance in (1.0, 0.5))

    def __call__(self, progress: ProgressCallback | None, certain_detection: bool = True) -> None:
        (self._certain if certain_detection else self._imperfect)(progress)


class _Once(event.Listener):
    """Called with a progress callback, it loads the kernels, or compiles them and says so. It works once."""

    def __init__(self, use_every_kernel: Callable[[], None]) -> None:
        self._use_every_kernel, self._lock = use_every_kernel, threading.Lock()
        self._is_ready = self._is_compiling = False
        self._progress: ProgressCallback | None = None

    def __call__(self, progress: ProgressCallback | None) -> None:
        if self._is_ready:
            return
        if self._is_compiling:  # Another thread is at it.
            _announce(progress)
        with self._lock, event.install_listener("numba:compile", self):
            if not self._is_ready:
                self._progress = progress
                self._use_every_kernel()
                self._is_ready, self._progress = True, None

    def on_start(self, _: event.Event) -> None:
        """Numba raises this event when it really compiles, and not when it loads from its cache."""
        if not self._is_compiling:
            self._is_compiling = True
            _announce(self._progress)

    def on_end(self, _: event.Event) -> None:
        pass


def _announce(progress: ProgressCallback | None) -> None:
    if progress is not None:
        progress(Progress("compiling", 0.0))
