"""How a question is worked out: as keyed steps, which a runner does now or in the background.

A question is a function of a `Runner`. It hands over its steps, and makes its answer from whatever
results there are. The API and the command line give it a `Loop`; the dashboard gives it a runner
that returns at once, and asks again as results come. A question of one step is just that `Step`.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from tpd_core.analysis.packing import Packing, unpack
from tpd_core.solvers.monitor import CancelSignal, ProgressCallback

Result = TypeVar("Result")


class Step(NamedTuple, Generic[Result]):
    """Work that is worth keeping on its own. Making one costs nothing."""

    key: Hashable  # all that the result depends on
    work: Callable[["Loop"], Result]  # Once cancelled, it returns the best that it has.
    title: str = ""  # its line of progress; one of a series may do without
    seconds: float = 1.0  # a guess, for the progress bar
    packing: Packing | None = None  # if the result is worth saving with the case


class Runner(Protocol):
    def known(self, key: Hashable) -> Any:
        """The result of an earlier step, or None."""

    def do(self, step: Step[Result]) -> Result | None:
        """The result, even if it was cut short. None while it is still being worked out."""

    def do_each(self, title: str, steps: Sequence[Step[Any]], early: int = 0) -> list[Any]:
        """The results in order, with None for any that is unfinished or was cut short.

        The first `early` steps are worth doing while the plan is still being solved.
        """


@dataclass(frozen=True)
class Loop:
    """Does steps here and now, and each only once."""

    cancel: CancelSignal | None = None
    announce: Callable[[str], None] = lambda sentence: None
    progress: ProgressCallback | None = None
    stop_when_settled: bool = False
    results: dict[Hashable, Any] = field(default_factory=dict)
    saved: Mapping[str, str] = field(default_factory=dict)  # the entries of a case's `results`

    @property
    def is_cancelled(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    def known(self, key: Hashable) -> Any:
        return self.results.get(key)

    def remember(self, key: Hashable, result: object) -> None:
        self.results[key] = result

    def do(self, step: Step[Result]) -> Result:
        self.announce(f"{step.title}…")
        return self.work_or_recall(step)

    def do_each(self, title: str, steps: Sequence[Step[Any]], early: int = 0) -> list[Any]:
        self.announce(f"{title}…")
        for step in steps:
            if not self.is_cancelled:
                self.work_or_recall(step)
        return [self.known(step.key) for step in steps]

    def work_or_recall(self, step: Step[Result]) -> Result:
        """`do` in silence, as for a step that needs another's result."""
        known: Result | None = self.known(step.key)
        result = self.unpack_or_work(step) if known is None else known
        if not self.is_cancelled:
            self.remember(step.key, result)
        return result

    def unpack_or_work(self, step: Step[Result]) -> Result:
        saved: Result | None = step.packing and unpack(self.saved, step.key, step.packing)
        return step.work(self) if saved is None else saved
