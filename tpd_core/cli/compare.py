"""`tpd compare`."""

import click

from tpd_core.analysis.comparison import Strategy, judge_baselines, ranked
from tpd_core.baselines import BASELINES
from tpd_core.case import Case
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.running import interruptible, print_json, solved
from tpd_core.cli.text import print_lines, table
from tpd_core.report import words
from tpd_core.report.charts import comparison_bars


@click.command("compare")
@case_argument
@json_flag
def command(case: Case, as_json: bool) -> None:
    """Rank the plan and the usual heuristics by their worst plots."""
    with interruptible() as cancel:
        solution = solved(case, cancel)
        click.echo("Judging the baselines…", err=True)
        # They share the time limit, so that a long one also buys longer searches here.
        seconds_each = case.options.time_limit / len(BASELINES)
        baselines = list(
            judge_baselines(solution.game, seed=case.options.seed, seconds_each=seconds_each, cancel=cancel)
        )
    if as_json:
        strategies = [strategy.to_dict() for strategy in (Strategy.of(solution), *baselines)]
        print_json({"status": solution.status, "lower_bound": solution.lower_bound, "strategies": strategies})
        return
    print_lines(
        "Worst-case damage, and as a multiple of the plan's:",
        *table((bar.text, bar.label) for bar in comparison_bars(ranked(solution, baselines)).bars),
        "",
        words.proof_sentence(solution),
        *dict.fromkeys(baseline.note for baseline in baselines if baseline.note),
    )
