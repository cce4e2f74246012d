"""The questions of `tpd whatif` about plotters who do not adapt."""

from dataclasses import replace
from pathlib import Path

import click

from tpd_core.analysis import fixed_core
from tpd_core.analysis.concerns import try_concerns, try_plot, with_concern
from tpd_core.cli.options import case_argument, json_flag, todays_list_flag, with_todays_list
from tpd_core.cli.outputs import OUTPUT_FILE, case_output, check_outputs
from tpd_core.cli.running import (
    announcing_loop,
    find_plan,
    interruptible,
    print_json,
    ran_to_the_end,
    say_if_stopped,
)
from tpd_core.cli.terminal import concern_lines, names, print_lines, table
from tpd_core.formats import save_case
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.plots import PlotOfConcern
from tpd_core.report.words import numbers, plots, proofs


@click.command()
@case_argument
@click.option("--member", "members", metavar="ID", multiple=True, help="Someone in the plot. Repeatable.")
@click.option("--name", default="", help="What to call the plot.")
@todays_list_flag
@click.option(
    "--save-case", "output", type=OUTPUT_FILE, help="Save the case, with this as a plot of concern."
)
@json_flag
def plot(
    case: Case,
    members: tuple[str, ...],
    name: str,
    todays_list: tuple[str, ...],
    output: Path | None,
    as_json: bool,
) -> None:
    """How a plot of your choosing would fare. Without --member, the case's plots of concern."""
    check_outputs(case_output(output))
    case, ids = with_todays_list(case, todays_list), tuple(case.network.find(who).id for who in members)
    if not ids and (name or not case.plots_of_concern):
        raise InputError("There is no plot to try: give each of its people with --member.")
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
    if ids:
        tried = [try_plot(solution, PlotOfConcern(ids, name), case.watched_today)]
        case = with_concern(case, ids, name)
    else:
        tried = try_concerns(case, solution)
    complete = ran_to_the_end(cancel, solution)
    if as_json:
        print_json({"plots": [each.to_dict() for each in tried], "complete": complete})
    else:
        print_lines(*concern_lines(case.network, tried))
        say_if_stopped(complete)
    if output is not None:
        save_case(case.with_solution(solution), output)


@click.command()
@case_argument
@click.option(
    "--on",
    "ranking",
    type=click.Choice(list(fixed_core.RANKINGS)),
    default="degree",
    help="Whom to keep teams on: the top people by a score, or today's list.",
)
@todays_list_flag
@json_flag
def core(case: Case, ranking: str, todays_list: tuple[str, ...], as_json: bool) -> None:
    """The price of keeping 0, 1, 2… teams always on the same people."""
    case = with_todays_list(case, todays_list)
    cores = fixed_core.cores(case, ranking)
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
        loop = replace(announcing_loop(cancel), stop_when_settled=True)
        rows = list(filter(None, fixed_core.price_cores(loop, case, solution, ranking)))
    complete = len(rows) == len(cores) and ran_to_the_end(cancel, solution)
    if as_json:
        print_json({"rows": [row.to_dict() for row in rows], "complete": complete})
        return
    lines = [("Fixed", proofs.DAMAGE_LABEL, "Plots of concern detected", "Always watched")]
    for row in rows:
        damage = proofs.damage_text(row.solution) + plots.size_remark(row.solution)
        detected = "–" if row.detection is None else numbers.percent(row.detection)
        lines.append((str(len(row.core)), damage, detected, names(case.network, row.core)))
    print_lines(*table(lines), "", plots.ABOUT_A_CORE, "To apply a row, give its people with --must-watch.")
    say_if_stopped(complete)


COMMANDS = (plot, core)
