"""A study, its runs, and what each run gives."""

from collections.abc import Collection
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from tpd_core.model.errors import InputError

Status = Literal["done", "timeout", "refused", "failed"]


@dataclass(frozen=True, kw_only=True)
class Run:
    """One strategy, a method or a baseline, on one game. These fields decide all of its work.

    `network` is a random family or a sample. The plan is made with each capability misjudged by a
    factor uniform in [1 − `error`, 1 + `error`], and judged on the true ones.
    """

    figure: int
    network: str
    size: int
    resources: int
    delta: float
    strategy: str
    seed: int = 0
    error: float = 0.0
    gap: float = 0.01
    time_limit: float = 60.0


@dataclass(frozen=True)
class Result:
    """How a run ended. Only one that is done has a damage, which is "at least" unless `exact`.

    `seconds` is the time to make the plan, without the time to judge it.
    """

    run: Run
    status: Status
    seconds: float = 0.0
    damage: float | None = None
    exact: bool = False
    note: str = ""

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, document: dict[str, Any]) -> "Result":
        return cls(**{**document, "run": Run(**document["run"])})


@dataclass(frozen=True)
class Study:
    title: str
    description: str
    runs: tuple[Run, ...]

    def only(self, figures: Collection[int]) -> "Study":
        """The part of this study that these figures need."""
        if unknown := set(figures) - {run.figure for run in self.runs}:
            raise InputError(f"This study has no Figure {min(unknown)}.")
        return replace(self, runs=tuple(run for run in self.runs if run.figure in figures))
