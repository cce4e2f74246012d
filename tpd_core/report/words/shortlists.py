"""What a shortlist costs, whom each claim holds for, and whose authority is ending."""

import datetime
from collections.abc import Mapping, Sequence

from tpd_core.analysis.scenario import Change
from tpd_core.analysis.shortlist import newcomer
from tpd_core.model.solution import Solution
from tpd_core.model.text import listed
from tpd_core.report.words import numbers, proofs, what_ifs
from tpd_core.report.words.people import labels_with_ids

CHOSEN_LABEL = "Chosen by TPD"
BY_RANK_LABEL = "Top by capability, then ties"
ANYONE_LABEL = "Watching anyone"
SIZE_AXIS = "People on the shortlist"
OTHER_SIZES = "Other sizes get only a short search, so may do better than is shown."


def price_sentence(solution: Solution, anyone: Solution | None) -> str:
    """The damage within the shortlist, beside that of a plan that may watch anyone."""
    who = numbers.people(len(solution.game.shortlist or ()))
    text = f"With a shortlist of {who}, the worst-case damage is {proofs.damage_text(solution)}."
    if solution.game.limits_plots:
        text = f"{text[:-1]}, for plots{proofs.of_limited_size(solution.game)}."
    if anyone is None:
        return text
    if solution.damage <= (1 + what_ifs.NOISE) * anyone.damage:
        return f"{text} The plan found for watching anyone does little or no better."
    multiple = proofs.multiple_text(solution, anyone)
    price = f": the price is {multiple}" if multiple else ""
    return f"{text} Watching anyone, it is {proofs.damage_text(anyone)}{price}."


def claims_sentence(solution: Solution, anyone: Solution | None) -> str:
    text = (
        f"No plan for these people can get below {numbers.at_least(solution.lower_bound)}. "
        "They come from a search, so another shortlist may do better"
    )
    if anyone is None or not anyone.lower_bound:
        return f"{text}."
    return f"{text}, but none can get below {numbers.at_least(anyone.lower_bound)}."


def next_sentence(solution: Solution, larger: Solution) -> str:
    if (person := newcomer(solution, larger)) is None:
        return "Nobody was found to add."
    gain = what_ifs.change_sentence("Adding them", Change.between(solution, larger), can_only="cut")
    return f"The next to add is {labels_with_ids(solution.game.network)[person]}. {gain}"


def lapsing_sentence(
    ends: Sequence[tuple[str, datetime.date]], labels: Mapping[str, str], today: datetime.date
) -> str:
    """Whose authority has ended or is about to, day by day. Empty if nobody's."""
    by_day: dict[datetime.date, list[str]] = {}
    for person, end in ends:
        by_day.setdefault(end, []).append(labels.get(person, person))
    days = [
        f"{'ended' if end < today else 'ends'} on {end.day} {end:%B %Y} for {listed(people, 4)}"
        for end, people in by_day.items()
    ]
    return f"Authority {listed(days, 6, '; it ')}." if days else ""
