"""What caseloads and pins cost. These compare the plans that were found, and not the best of each kind."""

from collections.abc import Mapping

from tpd_core.model.game import Game
from tpd_core.model.solution import Solution
from tpd_core.model.teams import Teams
from tpd_core.model.text import listed
from tpd_core.report.words import proofs
from tpd_core.report.words.numbers import percent, worst_case

ONE_POOL, A_CASELOAD_EACH = "One pool for all teams", "A caseload for each team"
HOW_CASELOADS_WORK = "Each period, every team draws one of its own people to watch, at these odds."
PINS_SET_ASIDE_AT_SOME_LEVELS = "Some levels cannot take every pin, and are solved without those."

# The share of the damage within which a worst case counts as known.
_SAME = 0.01
_MOST_NAMED = 4


def other_kind_sentence(shown: Solution, other: Solution) -> str:
    """What the other kind of plan would cost or save."""
    if other.plan.has_teams:
        return f"{A_CASELOAD_EACH} is simpler to work, and would {_effect(shown, other)}."
    return f"{ONE_POOL} would {_effect(shown, other)}. Any team might then watch anyone."


def pins_cost_sentence(unpinned: Solution, pinned: Solution) -> str:
    if pinned.damage < (1 - _SAME) * unpinned.damage:  # A pin cannot help: the other search was unlucky.
        return "No cost has been found for the pins: the caseloads found without them were no better."
    return f"Against the best caseloads found without them, the pins {_effect(unpinned, pinned)}."


def set_aside_sentence(teams: Teams, game: Game, labels: Mapping[str, str]) -> str:
    """Whose pins this game cannot take. Empty if it takes them all."""
    kept = teams.fitting(game).pins
    if names := [labels.get(person, person) for person in teams.pins if person not in kept]:
        return (
            f"Pins set aside, as these resources and overrides rule them out: {listed(names, _MOST_NAMED)}."
        )
    return ""


def _effect(start: Solution, end: Solution) -> str:
    is_known = proofs.is_pinned_down(start) and proofs.is_pinned_down(end)
    measure = "the worst-case damage" if is_known else "the damage of the worst plot found"
    before, after = worst_case(start), worst_case(end)
    if abs(end.damage - start.damage) <= _SAME * max(start.damage, end.damage):
        return f"leave {measure} at about {before}"
    share = f" ({percent(abs(end.damage / start.damage - 1))})" if start.damage else ""
    return f"{'raise' if end.damage > start.damage else 'cut'} {measure} from {before} to {after}{share}"
