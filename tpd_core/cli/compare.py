"""`tpd compare`."""

from collections.abc import Iterator

import click

from tpd_core.analysis.comparison import OPTIMAL, Comparison, Strategy, compare, ranked
from tpd_core.analysis.concerns import try_concerns
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.running import find_plan, interruptible, print_json
from tpd_core.cli.terminal import concern_lines, large_plot_lines, print_lines, table
from tpd_core.model.case import Case
from tpd_core.report import rivals
from tpd_core.report.words import plots, proofs


@click.command("compare")
@case_argument
@json_flag
def command(case: Case, as_json: bool) -> None:
    """Rank the plan, the usual heuristics and today's list by their worst plots."""
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
        click.echo("Judging the baselines…", err=True)
        comparison = compare(solution, todays_list=case.watched_today, cancel=cancel)
    concerns = try_concerns(case, solution)
    if as_json:
        kept = {"plots_of_concern": [tried.to_dict() for tried in concerns]} if concerns else {}
        print_json(comparison.to_dict() | kept)
        return
    print_lines(*_summary(comparison))
    if concerns:
        print_lines("", "Plots of concern:", *concern_lines(case.network, concerns))


def _summary(comparison: Comparison) -> Iterator[str]:
    solution, baselines, today = comparison.solution, comparison.baselines, comparison.today

    def row(strategy: Strategy) -> tuple[str, str, str]:
        judged = strategy.evaluation
        multiple = "" if judged is solution else proofs.multiple_text(judged, solution)
        return rivals.damage_text(strategy), multiple, strategy.label + plots.size_remark(judged)

    def rows(group: list[Strategy], with_plan: bool = False) -> list[str]:
        return table(row(each) for each in ranked(solution, group) if with_plan or each.name != OPTIMAL)

    groups = rivals.grouped(baselines)
    yield "Worst-case damage, and as a multiple of the plan's:"
    yield from rows([*groups.usual, today] if today else groups.usual, with_plan=True)
    if groups.cycles:
        yield from ("", f"{rivals.CYCLES_HEADING}.", *rows(groups.cycles))
    if groups.arbitrary:
        yield from ("", f"{rivals.ARBITRARY_HEADING}:", *rows(groups.arbitrary))
    if missing := rivals.unjudged_sentence(baselines):
        yield from ("", missing, *(f"  {label}" for label in rivals.unjudged_labels(baselines)))
    yield ""
    yield from filter(None, [rivals.strongest_sentence(baselines), proofs.proof_sentence(solution)])
    yield proofs.reach_sentence(solution)
    yield from large_plot_lines(solution, [rival.evaluation for rival in (*baselines, today) if rival])
    if today and today.note:
        yield f"{today.label}: {today.note}"
    yield from rivals.notes(baselines, baselines)
