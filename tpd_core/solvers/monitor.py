"""The clock, the cancel signal and the progress reports of one solve."""

import copy
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, Protocol

from tpd_core.model.plans.base import BasePlan
from tpd_core.model.solution import Solution, StopReason
from tpd_core.solvers.work import UNLIMITED, WORK_A_SECOND

Stage = Literal["compiling", "improving", "proving"]

PATIENCE = 13.0  # seconds for each 500 people


class CancelSignal(Protocol):
    """Anything that can ask a solve to stop, such as a `threading.Event`.

    >>> from threading import Event
    >>> from tpd_core import Game, read_network, solve
    >>> cancel = Event()
    >>> cancel.set()
    >>> solve(Game(read_network("krebs37").network), cancel=cancel).stop_reason
    'cancelled'
    """

    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Progress:
    """Where a solve stands. A figure is None until there is one.

    Attributes:
        stage: "compiling", "improving" or "proving".
        seconds: Since the solve began.
        lower_bound: Proven: no plan does better.
        damage: That of the worst plot found so far against the latest plan, which proves nothing.
        upper_bound: Proven of the best plan so far.
        current: The plan so far, with its own worst plots and bounds; `plan` is its plan. It is
            renewed a few times a second at most, so one object comes in several reports. The
            paper's methods give none.

    >>> from tpd_core import Game, read_network, solve
    >>> reports = []
    >>> solution = solve(Game(read_network("krebs19").network), progress=reports.append)
    >>> reports[-1].lower_bound <= solution.upper_bound
    True
    """

    stage: Stage
    seconds: float
    lower_bound: float | None = None
    damage: float | None = None
    upper_bound: float | None = None
    current: Solution | None = field(default=None, repr=False)

    @property
    def plan(self) -> BasePlan | None:
        return None if self.current is None else self.current.plan


ProgressCallback = Callable[[Progress], None]


class Monitor:
    """Tells a method when to stop, and passes its progress on. The clock starts at creation."""

    def __init__(
        self,
        time_limit: float,
        cancel: CancelSignal | None = None,
        progress: ProgressCallback | None = None,
        stop_when_settled: bool = False,
    ) -> None:
        self.stop_when_settled = stop_when_settled
        self.time_limit = time_limit
        self.cancel = cancel
        self._progress = progress
        self._started = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def remaining(self) -> float:
        return max(0.0, self.time_limit - self.elapsed)

    @property
    def cancelled(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    @property
    def wants_progress(self) -> bool:
        return self._progress is not None

    @property
    def work_left(self) -> int:
        """The most that a search may do. Against the clock, it is stopped by its flag instead."""
        return UNLIMITED

    def spend(self, work: int) -> None:
        """Take note of a search's work, which the clock has done already."""

    def should_stop(self) -> bool:
        return self.cancelled or self.remaining == 0

    def within(self, seconds: float) -> "Monitor":
        """A silent monitor for one step, which also stops when this one does."""
        return Monitor(min(seconds, self.remaining), self.cancel)

    def until(self, elapsed: float) -> "Monitor":
        """This monitor, on the same clock, with an earlier time limit."""
        earlier = copy.copy(self)
        earlier.time_limit = min(elapsed, self.time_limit)
        return earlier

    def patient(self, people: int) -> "Monitor":
        """This monitor, but if its solve may stop when settled, only for as long as someone would wait."""
        return self.until(self.elapsed + PATIENCE * max(1, people / 500)) if self.stop_when_settled else self

    def reporting_to(self, report: Callable[[], None]) -> "Monitor":
        """This monitor, on the same clock, for a step whose own figures are not those to show."""
        relayed = copy.copy(self)
        relayed._progress = self._progress and (lambda _: report())
        return relayed

    def stop_reason(self, gap_met: bool) -> StopReason:
        if gap_met:
            return "gap_met"
        if self.cancelled:
            return "cancelled"
        return "time_limit" if self.remaining == 0 else "stalled"

    def report(
        self,
        stage: Stage,
        lower: float | None = None,
        damage: float | None = None,
        upper: float | None = None,
        current: Solution | None = None,
    ) -> None:
        if self._progress is not None:
            self._progress(Progress(stage, self.elapsed, lower, damage, upper, current))


class WorkMonitor(Monitor):
    """A monitor whose clock moves only as searches spend work, so that no result depends on the load."""

    _WORK_A_SECOND = 1.3 * WORK_A_SECOND  # Two threads do about this much.

    def __init__(self, time_limit: float, cancel: CancelSignal | None = None) -> None:
        super().__init__(time_limit, cancel)
        self._spent = [0]  # shared with the monitors made from this one

    @property
    def elapsed(self) -> float:
        return self._spent[0] / self._WORK_A_SECOND

    @property
    def work_left(self) -> int:
        return int(min(UNLIMITED, self.remaining * self._WORK_A_SECOND))

    def spend(self, work: int) -> None:
        self._spent[0] += work

    def within(self, seconds: float) -> Monitor:
        return self.until(self.elapsed + seconds)
