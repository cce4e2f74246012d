"""`tpd compare`."""

from collections.abc import Iterator

import click

from tpd_core.analysis.comparison import Strategy, judge_baselines, likely_strongest_first, ranked, unjudged
from tpd_core.baselines import BASELINES
from tpd_core.case import Case
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.running import interruptible, print_json, solved
from tpd_core.cli.terminal import print_lines, table
from tpd_core.report import rivals, words
from tpd_core.report.charts.contents import PLAN_LABEL, comparison_bars
from tpd_core.solution import Solution


@click.command("compare")
@case_argument
@json_flag
def command(case: Case, as_json: bool) -> None:
    """Rank the plan and the usual heuristics by their worst plots."""
    with interruptible() as cancel:
        solution = solved(case, cancel)
        click.echo("Judging the baselines…", err=True)
        names = likely_strongest_first(BASELINES)
        judged = judge_baselines(solution.game, names, seed=case.options.seed, cancel=cancel)
        baselines = sorted(judged, key=lambda baseline: list(BASELINES).index(baseline.name))
    if not as_json:
        print_lines(*_summary(solution, baselines))
        return
    missing = unjudged(baselines)
    print_json(
        {
            "status": solution.status,
            "lower_bound": solution.lower_bound,
            "strategies": [strategy.to_dict() for strategy in (Strategy.of(solution), *baselines)],
            "complete": not missing and solution.stop_reason != "cancelled",
            "missing": missing,
        }
    )


def _summary(solution: Solution, baselines: list[Strategy]) -> Iterator[str]:
    def rows(group: list[Strategy], with_plan: bool = False) -> list[str]:
        bars = comparison_bars(ranked(solution, group)).bars
        return table((bar.text, bar.label) for bar in bars if with_plan or bar.label != PLAN_LABEL)

    groups = rivals.grouped(baselines)
    yield "Worst-case damage, and as a multiple of the plan's:"
    yield from rows(groups.usual, with_plan=True)
    if groups.cycles:
        yield from ("", f"{rivals.CYCLES_HEADING}.", *rows(groups.cycles))
    if groups.arbitrary:
        yield from ("", f"{rivals.ARBITRARY_HEADING}:", *rows(groups.arbitrary))
    if missing := rivals.unjudged_sentence(baselines):
        yield from ("", missing, *(f"  {label}" for label in rivals.unjudged_labels(baselines)))
    yield ""
    yield from filter(None, [rivals.strongest_sentence(baselines), words.proof_sentence(solution)])
    yield from rivals.notes(baselines, baselines)
