"""What a copy is made of."""

from dataclasses import dataclass

from tpd_core.model.case import Case


@dataclass(frozen=True)
class Snapshot:
    """The open case at one moment. `sample` names the sample that it is, until the analyst changes it."""

    case: Case
    case_id: str
    unsaved: bool
    sample: str | None = None

    @property
    def bookmark(self) -> str:
        """Enough to find the case again, and nothing about it."""
        return self.sample or self.case_id
