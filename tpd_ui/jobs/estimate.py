"""How long a page's work will still take, for its one progress bar."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

# Until about this much is done, the steps' own guesses count for more than the pace so far.
_SECONDS_OF_TRUST = 4.0
_FULLEST = 0.95


class Estimate(NamedTuple):
    share: float
    seconds_left: float  # below 0 once the work is overdue

    @classmethod
    def of(cls, seconds_so_far: float, seconds_in_all: float) -> "Estimate":
        return cls(min(_FULLEST, seconds_so_far / seconds_in_all), seconds_in_all - seconds_so_far)

    @property
    def text(self) -> str:
        left = self.seconds_left
        if left <= 0:
            return "Taking longer than expected"
        if left > 90:
            return f"About {round(left / 60)} minutes left"
        return f"About {5 * round(left / 5)} s left" if left > 5 else "A few seconds left"


class Wait:
    """One stretch of waiting, over as many runs of a page as it takes."""

    def __init__(self, now: float) -> None:
        self._began = self._last_ended = now
        self._open: dict[Hashable, float] = {}
        self._guessed_for_done = self._share = 0.0

    def goes_on_with(self, guesses: Mapping[Hashable, float]) -> bool:
        return not self._open.keys().isdisjoint(guesses)

    def estimate(self, guesses: Mapping[Hashable, float], now: float) -> Estimate:
        """`guesses` has the seconds for each step that is not done yet. The bar never goes back."""
        if done := [seconds for key, seconds in self._open.items() if key not in guesses]:
            self._guessed_for_done, self._last_ended = self._guessed_for_done + sum(done), now
        self._open = dict(guesses)
        taken, guessed = self._last_ended - self._began, self._guessed_for_done
        pace = (taken + _SECONDS_OF_TRUST) / (guessed + _SECONDS_OF_TRUST)
        left, waited = pace * sum(guesses.values()) - (now - self._last_ended), now - self._began
        self._share = max(self._share, min(_FULLEST, waited / (waited + max(left, 1.0))))
        return Estimate(self._share, left)
