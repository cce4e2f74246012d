"""The answers to "what if surveillance misses things?" and "what if the chart is incomplete?"."""

from collections.abc import Mapping, Sequence

from tpd_core.analysis.detection import DetectionPoint, chance_that_matches
from tpd_core.analysis.scenario import Change, is_exact
from tpd_core.analysis.unknown_ties import UnknownTie
from tpd_core.model.solution import Solution
from tpd_core.model.text import counted
from tpd_core.report.words import proofs
from tpd_core.report.words.assumptions import detection_text
from tpd_core.report.words.numbers import chance, found, percent, worst_case
from tpd_core.report.words.what_ifs import change_sentence

NO_EVIDENCE_OF_A_TIE = (
    "This list comes from a search, which may have missed a worse tie. It is no evidence that any of these "
    "ties exists: they are questions worth an investigator's time."
)
NO_HARMFUL_TIE_FOUND = (
    "The search found no single unknown tie that raises the damage. It may have missed one."
)
HOW_TIES_ARE_DRAWN = "Unseen ties are drawn at random, and are likelier between people who share contacts."


def team_or_surveillance_sentence(
    solution: Solution, one_more: Solution, points: Sequence[DetectionPoint]
) -> str:
    """Whether one more team is worth more than better surveillance. `points` must reach 100%."""
    game, change = solution.game, Change.between(solution, one_more)
    team = change_sentence("One more team", change, can_only="cut")
    if all(person.detection is not None for person in game.network.people):
        return team
    if game.detection == 1:
        return f"{team} To weigh that against better surveillance, set Detection chance below 100%."
    if change.after >= change.before:
        return team
    matching = chance_that_matches(points, game.detection, one_more.damage)
    if matching is None:
        return f"{team} Going by the plans found, that is more than even perfect surveillance would buy."
    return (
        f"{team} Going by the plans found, surveillance would buy as much by raising the detection chance "
        f"from {chance(game.detection)} to about {percent(matching)}."
    )


def certainty_sentence(certain: Solution, point: DetectionPoint, solution: Solution) -> str:
    """What assuming certainty would cost in this solution's game, whose point this is."""
    really = _figure(point.assuming_certainty, point.assuming_certainty_exact)
    return (
        f"A plan that assumes certain detection would report {worst_case(certain)}, but at "
        f"{detection_text(solution.game)} it really leaves {really}. "
        f"The plan made for that leaves {proofs.damage_text(solution)}."
    )


def detection_caveat(solution: Solution, points: Sequence[DetectionPoint]) -> str:
    """Empty if nothing limits the figures."""
    own = sum(person.detection is not None for person in solution.game.network.people)
    is_loose = not all(is_exact(point) or proofs.is_upper_bound_telling(point) for point in points)
    sentences = (
        own and f"Own detection chances stay as they are, for {counted(own, 'person', 'people')}.",
        is_loose and proofs.ONLY_PLOTS_FOUND,
        not all(point.assuming_certainty_exact for point in points) and proofs.SEARCHES_CUT_SHORT,
    )
    return " ".join(sentence for sentence in sentences if isinstance(sentence, str))


def unknown_tie_question(tie: UnknownTie, labels: Mapping[str, str]) -> str:
    return f"Are {labels[tie.source]} and {labels[tie.target]} in contact?"


def unknown_tie_effect(tie: UnknownTie, solution: Solution) -> str:
    after = _figure(tie.damage, tie.exact)
    shared = counted(tie.shared_contacts, "contact") if tie.shared_contacts else "no contacts"
    return (
        f"If so, a group of {len(tie.plot):,} would do {after} against this plan, where the worst plot found "
        f"now does {worst_case(solution)}. They share {shared}."
    )


def _figure(damage: float, exact: bool) -> str:
    return ("" if exact else "at least ") + found(damage, exact)
