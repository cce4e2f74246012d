"""`tpd update`: add files to a case."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from tpd_core.analysis.replanning import replan_in, with_new_plan
from tpd_core.analysis.steps import Loop
from tpd_core.analysis.updating import add_records
from tpd_core.analysis.what_changed import Update
from tpd_core.cli.options import json_flag
from tpd_core.cli.outputs import OUTPUT_FILE, case_output, check_outputs
from tpd_core.cli.reading import reading_flags
from tpd_core.cli.terminal import names, print_lines, print_note, print_warning
from tpd_core.formats import ReadOptions, open_case, save_case
from tpd_core.model.case import Case
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted
from tpd_core.report.words import proofs
from tpd_core.report.words.replanning import NEW_PLAN, OLD_PLAN, replanning_sentences

_MOST_LINES = 10


@click.command("update")
@click.argument("network", metavar="CASE")
@click.argument("more", metavar="[FILE]...", nargs=-1)
@reading_flags
@click.option("--last-days", type=int, metavar="N", help="Count only so many days, up to the latest contact.")
@click.option("--all-dates", is_flag=True, help="Drop the case's range of dates.")
@click.option("--no-plan", is_flag=True, help="Drop a plan that is outdated, and make no new one.")
@click.option("--reason", default="", metavar="TEXT", help="For the case's history.")
@click.option(
    "--output", "-o", type=OUTPUT_FILE, help="Save the new case here. Without it, nothing is saved."
)
@json_flag
def command(
    network: str,
    more: tuple[str, ...],
    also: tuple[str, ...],
    nodes: str | None,
    options: ReadOptions,
    last_days: int | None,
    all_dates: bool,
    no_plan: bool,
    reason: str,
    output: Path | None,
    as_json: bool,
) -> None:
    """Add files to a case, keep every edit, and say what changes.

    The dates and --min-contacts hold for the whole case, and can be given with no file.
    If the case has a plan, that is judged on the new network beside a new plan, which is the one saved.
    """
    if not (more or also or nodes or all_dates) and last_days is None and options == ReadOptions():
        raise InputError("Give a file to add, or the dates or the least number of contacts to count.")
    check_outputs(case_output(output))
    case, report = open_case(network)
    update = add_records(case, [*more, *also], nodes, options, reason, last_days, all_dates)
    new, plans, plan_lines = update.case, None, []
    if case.current_solution and not new.current_solution:
        if no_plan:
            plan_lines = ["The plan was made for the network as it was: `tpd solve` makes a new one."]
        else:
            new, plans, plan_lines = _replan(new)
    if output:
        save_case(new, output)
    for warning in (*report.warnings, *update.warnings):
        print_warning(warning)
    for note in (*report.routine_notes, *update.notes):
        print_note(note)
    if as_json:
        click.echo(json.dumps(update.to_dict() | {"replanning": plans}, indent=2))
    else:
        print_lines(
            *_lines(case, update),
            *plan_lines,
            f"Wrote {output}." if output else "Nothing was saved: add --output.",
        )


def _replan(case: Case) -> tuple[Case, dict[str, Any] | None, list[str]]:
    """The case with its new plan, and the comparison as JSON and as lines."""
    try:
        found = replan_in(Loop(), case)
    except InputError as error:  # The records are worth saving without a plan.
        print_warning(f"No new plan could be made. {error}")
        return case, None, []
    plans = {OLD_PLAN: found.old_plan.evaluation, NEW_PLAN: found.new_plan}
    lines = [
        f"{title}, the worst-case damage is {proofs.damage_text(plan)}." for title, plan in plans.items()
    ]
    return with_new_plan(case, found), found.to_dict(), [*lines, *replanning_sentences(found)]


def _lines(before: Case, update: Update) -> Iterator[str]:
    old, new = before.network, update.case.network
    yield f"The case now has {counted(len(new), 'person', 'people')} and {counted(len(new.ties), 'tie')}."
    if update.new_contacts or update.repeated_contacts:
        yield f"New contacts: {update.new_contacts:,}, beside {update.repeated_contacts:,} that it had."
    yield f"New people: {names(new, update.new_people)}"
    yield f"New ties: {len(update.new_ties):,}"
    if update.lost_people or update.lost_ties:
        yield f"Left out: {counted(len(update.lost_ties), 'tie')}, and {names(old, update.lost_people)}"
    if update.gone_quiet:
        yield f"Gone quiet: {names(old, update.gone_quiet)}"
    for mark in update.active_again:
        yield f"Active again: {mark.name}, marked as {mark.status} on {mark.date}"
    joined = [
        f"Newly joined: groups of {len(groups.first)} and {len(groups.second)} people, "
        f"through {names(new, groups.through)}"
        for groups in update.joined_groups
    ]
    for lines in (joined, [f"Your edit stands. {sentence}" for sentence in update.disagreements]):
        yield from lines[:_MOST_LINES]
        if len(lines) > _MOST_LINES:
            yield f"--json lists the other {len(lines) - _MOST_LINES:,}."
