"""Who is selected on the Network page, and who its view shows."""

from collections.abc import Iterable
from itertools import compress

from tpd_core.analysis.columns import Columns
from tpd_core.analysis.filtering import shown_by
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.network import Network
from tpd_core.model.solution import Solution
from tpd_ui.widgets.controls import recalled, remember

_SELECTED = "selected people"


def select(ids: Iterable[str] = ()) -> None:
    remember(_SELECTED, tuple(ids))


def selected(network: Network) -> tuple[str, ...]:
    kept: tuple[str, ...] = recalled(_SELECTED, ())
    return tuple(person for person in kept if person in network.index)


def solution_at_hand(case: Case) -> Solution | None:
    """This page starts no solve, and must work while the settings make no game."""
    try:
        return case.current_solution
    except InputError:
        return None


def coverage_at_hand(case: Case) -> dict[str, float] | None:
    solution = solution_at_hand(case)
    return solution.plan.coverage if solution else None


def shown_people(case: Case) -> list[str]:
    return list(
        compress(case.network.ids, shown_by(case.view, Columns(case.network, coverage_at_hand(case))))
    )
