"""`tpd whatif`, and its questions."""

from dataclasses import asdict
from statistics import median

import click

from tpd_core.analysis import scenario, sensitivity, sweep
from tpd_core.analysis.comparison import coverage_shifts
from tpd_core.analysis.scenario import Change
from tpd_core.baselines import BASELINES
from tpd_core.case import Case
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.running import interruptible, print_json, solved
from tpd_core.cli.text import plot_lines, print_lines, table
from tpd_core.errors import InputError
from tpd_core.formats import open_case
from tpd_core.report import words
from tpd_core.report.charts import PLAN_LABEL
from tpd_core.solvers import evaluate, solve_with

_SHIFTS_SHOWN, _PLOTS_SHOWN = 10, 3


@click.group("whatif")
def command() -> None:
    """Ask what other resources, overrides, estimates or networks would change."""


@command.command()
@case_argument
@click.option("--up-to", type=click.IntRange(min=0), metavar="R", help="The most resources to try.")
@click.option("--target", type=float, metavar="DAMAGE", help="Say how many resources keep damage this low.")
@json_flag
def resources(case: Case, up_to: int | None, target: float | None, as_json: bool) -> None:
    """Damage against resources, for the plan and the baselines."""
    with interruptible() as cancel:
        solution = solved(case, cancel)
        found = sweep.sweep_resources(solution, sweep.resource_levels(solution.game, up_to), cancel=cancel)
        points = sorted(found, key=lambda point: point.resources)
    need = None if target is None else sweep.resources_needed(points, target)
    if as_json:
        print_json({"points": [asdict(point) for point in points], "need": need and asdict(need)})
        return
    rows: list[tuple[str, ...]] = [
        ("Resources", "Lower bound", "Plan", "Upper bound", *sweep.SWEPT_BASELINES, "")
    ]
    for point in points:
        plan = words.at_least(point.lower_bound), words.amount(point.damage), words.at_most(point.upper_bound)
        rows.append((str(point.resources), *plan, *map(words.amount, point.baselines.values()), ""))
    print_lines(
        *table(rows), "", words.sweep_sentence(sweep.one_more(points, solution.game.list_size), points)
    )
    if need is not None and target is not None:
        print_lines(words.need_sentence(need, target))


@command.command()
@case_argument
@json_flag
def overrides(case: Case, as_json: bool) -> None:
    """What --must-watch and --cannot-watch cost."""
    if not case.settings.must_watch + case.settings.cannot_watch:
        raise InputError("There are no overrides to cost: give --must-watch or --cannot-watch.")
    with interruptible() as cancel:
        bound = solved(case, cancel)
        free = solve_with(
            scenario.without_overrides(bound.game), case.options, warm_start=bound, cancel=cancel
        )
    change = Change.between(free, bound)
    if as_json:
        print_json(change.to_dict())
    else:
        print_lines(words.change_sentence("Obeying the overrides", change))


@command.command()
@case_argument
@click.option("--theta", type=float, default=0.2, help="How far off each capability may be: 0.2 is ±20%.")
@click.option(
    "--draws", type=int, default=sensitivity.DRAWS, help="How many sets of true capabilities to try."
)
@json_flag
def errors(case: Case, theta: float, draws: int, as_json: bool) -> None:
    """How the plan and the baselines fare if capabilities were misjudged."""
    with interruptible() as cancel:
        found = list(sensitivity.misjudged(solved(case, cancel), theta, draws, case.options.seed, cancel))
    spreads, exact = sensitivity.spreads(found), all(draw.exact for draw in found)
    if as_json:
        print_json({"theta": theta, "exact": exact, "damages": spreads})
        return
    rows = [("Least", "Median", "Most", "")]
    for name, damages in spreads.items():
        label = BASELINES[name].label if name in BASELINES else PLAN_LABEL
        rows.append(
            (words.amount(damages[0]), words.amount(median(damages)), words.amount(damages[-1]), label)
        )
    print_lines(*table(rows), *([] if exact else ['Some searches were cut short: read these as "at least".']))


@command.command()
@case_argument
@click.argument("who", metavar="PERSON")
@json_flag
def person(case: Case, who: str, as_json: bool) -> None:
    """Why PERSON is watched: their worst plots, and the cost of not watching them."""
    chosen = case.network.find(who)
    with interruptible() as cancel:
        solution = solved(case, cancel)
        theirs = evaluate(solution.game, solution.plan, including=chosen.id, cancel=cancel)
        game = scenario.without_watching(solution.game, chosen.id)
        change = Change.between(solution, solve_with(game, case.options, warm_start=solution, cancel=cancel))
    coverage = solution.plan.coverage[chosen.id]
    if as_json:
        plots = [{**asdict(plot), "damage": plot.damage} for plot in theirs.worst_plots]
        print_json(
            {"coverage": coverage, "plots": plots, "exact": theirs.exact, "not_watching": change.to_dict()}
        )
        return
    print_lines(
        f"{chosen.name} is watched {words.percent(coverage)} of the time.",
        words.change_sentence("Never watching them", change),
    )
    for plot in theirs.worst_plots[:_PLOTS_SHOWN]:
        print_lines(*plot_lines(case.network, "Plot", plot))


@command.command("scenario")
@case_argument
@click.option(
    "--before", metavar="NETWORK", help="The case to compare with.  [default: NETWORK's pinned scenario]"
)
@json_flag
def before_and_after(case: Case, before: str | None, as_json: bool) -> None:
    """Before and after. The flags describe "after"."""
    with interruptible() as cancel:
        old = case.pinned if before is None else solved(open_case(before)[0], cancel)
        if old is None:
            raise InputError("This case has no pinned scenario: give --before with a network or a case file.")
        new = solved(case, cancel)
        old_plan = scenario.old_plan_now(old, new.game, cancel)
    change, shifts = Change.between(old, new), coverage_shifts(old.plan, new.plan)
    differences = scenario.differences(old.game, new.game)
    if as_json:
        print_json(
            {
                **change.to_dict(),
                "differences": differences,
                "coverage_shifts": dict(shifts),
                "old_plan": old_plan.to_dict(),
            }
        )
        return
    labels = {**old.game.network.labels, **case.network.labels}
    largest = sorted(shifts, key=lambda shift: -abs(shift[1]))[:_SHIFTS_SHOWN]
    print_lines(
        *differences,
        words.change_sentence("This", change),
        f"The old plan would now leave {words.damage_text(old_plan.evaluation)}. {old_plan.note}".strip(),
        "Largest shifts in coverage:",
        *table((f"{shift:+.0%}", labels[person]) for person, shift in largest),
    )
