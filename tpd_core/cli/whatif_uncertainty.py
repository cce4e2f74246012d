"""The questions of `tpd whatif` about what is not known: capabilities, ties, and what surveillance misses."""

from statistics import median

import click

from tpd_core.analysis import sensitivity, sweep
from tpd_core.analysis.comparison import compare
from tpd_core.analysis.detection import (
    weigh_surveillance,
)
from tpd_core.analysis.scenario import Change
from tpd_core.analysis.unknown_ties import TIES_LISTED, find_unknown_ties
from tpd_core.baselines import BASELINES
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.running import (
    announcing_loop,
    find_plan,
    interruptible,
    print_json,
    ran_to_the_end,
    say_if_stopped,
)
from tpd_core.cli.terminal import print_lines, table
from tpd_core.model.case import Case
from tpd_core.report.charts.contents import PLAN_LABEL
from tpd_core.report.words import numbers, proofs, uncertainty, what_ifs


@click.command()
@case_argument
@click.option(
    "--theta", type=float, default=sensitivity.THETA, help="How far off each capability may be: 0.2 is ±20%."
)
@click.option(
    "--draws", type=int, default=sensitivity.DRAWS, help="How many sets of true capabilities to try."
)
@click.option(
    "--unseen-ties", default="0", metavar="SHARE", help="Also add this share more ties, as 0.1 or 10%."
)
@json_flag
def errors(case: Case, theta: float, draws: int, unseen_ties: str, as_json: bool) -> None:
    """How the plan and the baselines fare if capabilities were misjudged, or ties not seen."""
    sensitivity.check_errors(theta, draws)
    share = sensitivity.checked_unseen_ties(unseen_ties)
    names = sweep.SWEPT_BASELINES if as_json else sweep.shown_baselines(case.game())
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
        if share:
            names = sensitivity.with_the_strongest(names, compare(solution, cancel=cancel).baselines)
        found = sensitivity.vary_estimates(
            solution, theta, draws, baselines=names, cancel=cancel, unseen_ties=share
        )
    if as_json:
        print_json(found.to_dict())
        return
    if found.damages:
        rows: list[tuple[str, ...]] = [("Least", "Median", "Most", "")]
        for name, damages in found.damages.items():
            figures = (
                numbers.found(each, found.exact) for each in (damages[0], median(damages), damages[-1])
            )
            rows.append((*figures, BASELINES[name].label if name in BASELINES else PLAN_LABEL))
        print_lines(*table(rows), *[uncertainty.HOW_TIES_ARE_DRAWN] * bool(share), what_ifs.SAMPLED)
        if not found.exact:
            print_lines(proofs.SEARCHES_CUT_SHORT)
    if not found.complete:
        print_lines(what_ifs.undrawn_sentence(draws - found.missing, draws) or proofs.STOPPED)


@click.command()
@case_argument
@click.option("--count", type=click.IntRange(1, 50), default=TIES_LISTED, help="The most ties to list.")
@json_flag
def ties(case: Case, count: int, as_json: bool) -> None:
    """The single unknown ties that would hurt the plan most."""
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
        click.echo("Searching for harmful ties…", err=True)
        found = find_unknown_ties(solution, count, cancel=cancel)
    complete = ran_to_the_end(cancel, solution)
    if as_json:
        answer = {"damage": solution.damage, "ties": [tie.to_dict() for tie in found]}
        print_json({**answer, "note": uncertainty.NO_EVIDENCE_OF_A_TIE, "complete": complete})
        return
    for tie in found:
        question = uncertainty.unknown_tie_question(tie, case.network.labels)
        print_lines(question, f"  {uncertainty.unknown_tie_effect(tie, solution)}")
    if found or complete:
        print_lines(uncertainty.NO_EVIDENCE_OF_A_TIE if found else uncertainty.NO_HARMFUL_TIE_FOUND)
    say_if_stopped(complete)


@click.command()
@case_argument
@json_flag
def detection(case: Case, as_json: bool) -> None:
    """Damage against the detection chance, beside what one more team buys."""
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
        loop = announcing_loop(cancel)
        points, missing, _, one_more = weigh_surveillance(loop, solution, case.options)
        # The JSON has this figure even after Ctrl-C.
        one_more = one_more or loop.work_or_recall(sweep.one_more_team(solution, case.options))
    points.sort(key=lambda point: point.detection)
    complete = ran_to_the_end(cancel, solution)
    if as_json:
        team = Change.between(solution, one_more).to_dict()
        answer = {"points": [point.to_dict() for point in points], "one_more_team": team}
        print_json({**answer, "complete": complete, "missing": missing})
        return
    rows = [("Chance", "Lower bound", "Plan made for it", "Upper bound", "Plan that assumes certainty", "")]
    for point in points:
        plan = numbers.worst_case(point)
        blind = numbers.found(point.assuming_certainty, point.assuming_certainty_exact)
        lower, upper = numbers.at_least(point.lower_bound), numbers.at_most(point.upper_bound)
        rows.append((numbers.chance(point.detection), lower, plan, upper, blind, ""))
    print_lines(*table(rows), "")
    if not missing:
        print_lines(uncertainty.team_or_surveillance_sentence(solution, one_more, points))
    print_lines(*filter(None, [uncertainty.detection_caveat(solution, points)]))
    say_if_stopped(complete)


COMMANDS = (errors, ties, detection)
