"""Finished work that is kept with a case, so that whoever opens it does not wait again."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tpd_core.model.read_only import ReadOnlyDict

_MOST_CHARACTERS = 3_000_000


@dataclass(frozen=True)
class SavedResults:
    """Only the step that made an entry can read it. Losing one costs time, and nothing else.

    Attributes:
        game: The digest of the case's game at the time. Once that changes, they are no longer saved.
        entries: JSON text, by a digest of all that the result depends on. The oldest come first.

    >>> from tpd_core import SavedResults
    >>> dict(SavedResults("one game", {"a": "1"}).adding("another", {"b": "2"}).entries)
    {'b': '2'}
    """

    game: str = ""
    entries: Mapping[str, str] = field(default_factory=dict, repr=False, hash=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "entries", ReadOnlyDict(self.entries))

    def adding(self, game: str, entries: Mapping[str, str]) -> "SavedResults":
        """With these too, and without those of another game or the oldest that no longer fit."""
        kept = {**(self.entries if game == self.game else {}), **entries}
        while sum(map(len, kept.values())) > _MOST_CHARACTERS:
            del kept[next(iter(kept))]
        return SavedResults(game, kept)
