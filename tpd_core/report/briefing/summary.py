"""The slide that makes the case for a decision: the proposal, its effect, its price, and how sure we are."""

from collections.abc import Iterator, Mapping, Sequence

from tpd_core.analysis.comparison import Strategy
from tpd_core.analysis.sweep import SweepPoint, one_more
from tpd_core.model.solution import Solution
from tpd_core.report import rivals
from tpd_core.report.words import findings, numbers, plots, proofs, what_ifs


def proposal(solution: Solution, labels: Mapping[str, str]) -> str:
    game = solution.game
    how = (
        "Each team has its own caseload, and draws whom to watch from it."
        if solution.plan.has_teams
        else "The list is drawn afresh each period, at the plan's odds."
    )
    watch = f"Watch {game.list_size:,} of {numbers.people(len(game.network))} at a time. {how}"
    return _joined(
        f"{watch} {proofs.reach_sentence(solution)}" if game.list_size else "Nobody is watched.",
        findings.overrides_sentence(game, labels),
    )


def effect(solution: Solution, labels: Mapping[str, str]) -> str:
    if not solution.damage:
        return proofs.no_damage_sentence(solution)
    worst = f"The worst plot{proofs.of_limited_size(solution.game)}"
    if proofs.has_guarantee(solution):
        limit = "" if solution.exact else "at most "
        claim = f"{worst} does an expected damage of {limit}{numbers.at_most(solution.upper_bound)}."
    else:
        claim = f"{worst} found does an expected damage of {numbers.worst_case(solution)}."
    return _joined(
        proofs.bottleneck_sentence(solution, labels) or claim,
        findings.yardstick_sentence(solution, is_named=bool(solution.bottleneck)),
        plots.large_plots_sentence(solution),
    )


def alternatives(solution: Solution, baselines: Sequence[Strategy], today: Strategy | None) -> str:
    """Today's list is easy to beat, so the strongest rival is given beside it."""

    def sentences() -> Iterator[str]:
        if today:
            yield f"{findings.rival_finding(today.label, today, solution)} ({_figure(today)})."
            yield today.note
        if best := rivals.strongest(baselines):
            finding = findings.rival_finding(f"The strongest simple rule, “{best.label}”,", best, solution)
            yield f"{finding} ({_figure(best)})."
            yield "That rests on a sample, and can be overstated." if best.sampled else ""
        yield rivals.unjudged_sentence(baselines)

    return _joined(*sentences())


def one_more_team(solution: Solution, sweep: Sequence[SweepPoint]) -> str:
    game = solution.game
    if game.list_size >= game.watchable.sum():
        return "Everyone who can be watched is watched already."
    if one_more(sweep, game.list_size) is None:
        return "Incomplete: this has not been worked out."
    return what_ifs.sweep_sentence(sweep, game.list_size)


def confidence(solution: Solution, provisional: bool) -> str:
    if provisional:
        return proofs.provisional_sentence(solution)
    if solution.proven:
        return f"{proofs.proof_sentence(solution)} That holds for the network as it was given."
    return _joined(
        proofs.known_sentence(solution),
        proofs.doubt_sentence(solution) or "A better plan has not been ruled out.",
    )


def _figure(rival: Strategy) -> str:
    return rivals.damage_text(rival) + plots.size_remark(rival.evaluation)


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
