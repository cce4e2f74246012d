"""`tpd whatif`, and its questions."""

from collections.abc import Sequence
from dataclasses import asdict

import click

from tpd_core.analysis import comparison, scenario, sweep
from tpd_core.analysis.comparison import coverage_shifts
from tpd_core.analysis.overrides import without_overrides
from tpd_core.analysis.scenario import Change
from tpd_core.baselines import BASELINES
from tpd_core.cli import whatif_person, whatif_plots, whatif_uncertainty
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
from tpd_core.formats import open_case
from tpd_core.model.case import Case
from tpd_core.model.checks import checked_amount
from tpd_core.model.errors import InputError
from tpd_core.report.charts.contents import OTHER_PLOTS_LABEL
from tpd_core.report.words import numbers, proofs, what_ifs

_SHIFTS_SHOWN = 10


@click.group("whatif", commands=[*whatif_uncertainty.COMMANDS, *whatif_plots.COMMANDS, whatif_person.command])
def command() -> None:
    """Ask what other resources, overrides, estimates or networks would change."""


@command.command()
@case_argument
@click.option("--up-to", type=click.IntRange(min=0), metavar="R", help="The most resources to try.")
@click.option("--target", type=float, metavar="DAMAGE", help="Say how many resources keep damage this low.")
@json_flag
def resources(case: Case, up_to: int | None, target: float | None, as_json: bool) -> None:
    """Damage against resources, for the plan and the baselines."""
    if target is not None:
        checked_amount(target, "The target")
    game = case.game()
    levels, shown = sweep.resource_levels(game, up_to), sweep.shown_baselines(game)
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
        names = sweep.SWEPT_BASELINES if as_json else shown
        found = sweep.sweep_resources(solution, levels, cancel=cancel, baselines=names)
        points = sorted(found, key=lambda point: point.resources)
    need = None if target is None else sweep.resources_needed(points, target)
    missing = sweep.unsolved(points, levels)
    complete = not missing and solution.stop_reason != "cancelled"
    if as_json:
        answer = {"points": [point.to_dict() for point in points], "need": need and asdict(need)}
        print_json({**answer, "complete": complete, "missing": missing})
        return
    if points:
        print_lines(*_sweep_table(points, shown), "")
        print_lines(what_ifs.sweep_sentence(points, game.list_size))
        if solution.bottleneck:
            print_lines(proofs.bottleneck_sentence(solution, case.network.labels))
        if need is not None and target is not None:
            print_lines(what_ifs.need_sentence(need, target, points, proofs.within_shortlist(game)))
        print_lines(what_ifs.sweep_caveat(points, shown))
    if not complete:
        print_lines(what_ifs.unsolved_sentence(missing) or proofs.STOPPED)


def _sweep_table(points: Sequence[sweep.SweepPoint], baselines: Sequence[str]) -> list[str]:
    key = {name: BASELINES[name].label for name in baselines}
    if has_bottleneck := any(point.bottleneck for point in points):
        key = {"Other plots": OTHER_PLOTS_LABEL, **key}
    rows: list[tuple[str, ...]] = [("Resources", "Lower bound", "Plan", "Upper bound", *key, "")]
    for point in points:
        plan = numbers.worst_case(point)
        ours = [numbers.at_least(point.lower_bound), plan, numbers.at_most(point.upper_bound)]
        if has_bottleneck:
            ours.append(numbers.worst_case(point.other_plots or point))
        theirs = [numbers.found(point.baselines[name], name not in point.cut_short) for name in baselines]
        rows.append((str(point.resources), *ours, *theirs, ""))
    return [*table(rows), "", *(f"  {heading}: {label}" for heading, label in key.items())]


@command.command()
@case_argument
@json_flag
def overrides(case: Case, as_json: bool) -> None:
    """What --must-watch and --cannot-watch cost."""
    if not case.settings.must_watch + case.settings.cannot_watch:
        raise InputError("There are no overrides to cost: give --must-watch or --cannot-watch.")
    with interruptible() as cancel:
        bound = find_plan(case, cancel)
        free = announcing_loop(cancel).do(without_overrides(bound, case.options))
    change, complete = Change.between(free, bound), ran_to_the_end(cancel, bound)
    if as_json:
        print_json({**change.to_dict(), "complete": complete})
        return
    print_lines(what_ifs.change_sentence("Obeying the overrides", change, can_only="raise"))
    if bound.bottleneck:
        print_lines(proofs.bottleneck_sentence(bound, case.network.labels))
    say_if_stopped(complete)


@command.command("scenario")
@case_argument
@click.option(
    "--before", metavar="NETWORK", help="The case to compare with.  [default: NETWORK's pinned scenario]"
)
@json_flag
def before_and_after(case: Case, before: str | None, as_json: bool) -> None:
    """Before and after. The flags describe "after"."""
    with interruptible() as cancel:
        old = case.pinned if before is None else find_plan(open_case(before)[0], cancel)
        if old is None:
            raise InputError("This case has no pinned scenario: give --before with a network or a case file.")
        new = find_plan(case, cancel)
        old_plan = announcing_loop(cancel).do(comparison.old_plan_now(old, new.game))
    change, shifts = Change.between(old, new), coverage_shifts(old.plan, new.plan)
    differences = scenario.differences(old.game, new.game) + scenario.plan_differences(old, new)
    complete = ran_to_the_end(cancel, old, new)
    if as_json:
        print_json(
            {
                **change.to_dict(),
                "differences": differences,
                "coverage_shifts": dict(shifts),
                "old_plan": old_plan.to_dict(),
                "complete": complete,
            }
        )
        return
    labels = {**old.game.network.labels, **case.network.labels}
    largest = sorted(shifts, key=lambda shift: -abs(shift[1]))[:_SHIFTS_SHOWN]
    print_lines(
        *differences,
        what_ifs.change_sentence("This", change),
        f"The old plan would now leave {proofs.damage_text(old_plan.evaluation)}. {old_plan.note}".strip(),
        "Largest shifts in coverage:",
        *table((f"{shift:+.0%}", labels[person]) for person, shift in largest),
    )
    say_if_stopped(complete)
