"""`tpd solve`."""

from pathlib import Path

import click

from tpd_core.case import Case
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.outputs import OUTPUT_FILE, case_output, check_outputs
from tpd_core.cli.running import interruptible, print_json, solved
from tpd_core.cli.terminal import names, plot_lines, print_lines, table
from tpd_core.formats import save_case
from tpd_core.report import words
from tpd_core.solution import Solution
from tpd_core.text import counted

_PEOPLE_SHOWN, _LISTS_SHOWN = 15, 3


@click.command("solve")
@case_argument
@click.option("--output", "-o", type=OUTPUT_FILE, help="Save the solved case to this file.")
@json_flag
def command(case: Case, output: Path | None, as_json: bool) -> None:
    """Find the best monitoring plan.

    NETWORK is a sample (krebs19, krebs37), a network file or a saved case. Ctrl-C gives the best
    plan so far.
    """
    check_outputs(case_output(output))
    with interruptible() as cancel:
        solution = solved(case, cancel)
    if as_json:
        print_json(solution.to_dict())
    else:
        print_lines(*_summary(solution))
    if output is not None:
        save_case(case.with_solution(solution), output)


def _summary(solution: Solution) -> list[str]:
    network, plan = solution.game.network, solution.plan
    watched = sorted(plan.coverage.items(), key=lambda item: -item[1])[:_PEOPLE_SHOWN]
    likeliest = [plan.watch_list(rank) for rank in range(min(len(plan), _LISTS_SHOWN))]
    return [
        words.headline(solution),
        words.proof_sentence(solution),
        "",
        *plot_lines(
            network,
            "Worst plot" if solution.exact else "Worst plot found",
            solution.best_response,
            solution.exact,
        ),
        "",
        f"Coverage, for the {len(watched)} most watched of {len(network):,}:",
        *table((words.percent(share), network.labels[person]) for person, share in watched),
        "",
        f"The likeliest of {counted(len(plan), 'watch list')}:",
        *table((f"{probability:.1%}", names(network, watch)) for watch, probability in likeliest),
        "",
        f"Solved by {solution.options.method} in {solution.seconds:.2f} s, with δ = {solution.game.delta:g}.",
    ]
