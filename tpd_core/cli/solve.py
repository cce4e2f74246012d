"""`tpd solve`."""

from collections.abc import Container, Iterator
from pathlib import Path
from threading import Event

import click

from tpd_core.analysis.overrides import without_pins
from tpd_core.analysis.scenario import Change
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.outputs import OUTPUT_FILE, case_output, check_outputs
from tpd_core.cli.running import announcing_loop, find_plan, interruptible, print_json
from tpd_core.cli.terminal import large_plot_lines, names, print_lines, table
from tpd_core.formats import save_case
from tpd_core.model.case import Case
from tpd_core.model.network import Network
from tpd_core.model.plans.base import BasePlan
from tpd_core.model.solution import Solution
from tpd_core.model.text import and_more, counted
from tpd_core.report.words import assumptions, caseloads, numbers, proofs

_PEOPLE_SHOWN, _LISTS_SHOWN = 15, 3


@click.command("solve")
@case_argument
@click.option("--output", "-o", type=OUTPUT_FILE, help="Save the solved case to this file.")
@json_flag
def command(case: Case, output: Path | None, as_json: bool) -> None:
    """Find the best monitoring plan.

    NETWORK is a sample (krebs19, krebs37, calls), a network file or a saved case. Ctrl-C gives the best
    plan so far.
    """
    check_outputs(case_output(output))
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
        unpinned = _solve_unpinned(solution, cancel)
    if as_json:
        cost = {"pins_cost": Change.between(unpinned, solution).to_dict()} if unpinned else {}
        print_json(solution.to_dict() | cost)
    else:
        print_lines(*_summary(solution, unpinned))
    if output is not None:
        save_case(case.with_solution(solution), output)


def _solve_unpinned(solution: Solution, cancel: Event) -> Solution | None:
    """None if nobody is pinned, or if the work was stopped: half a solve would understate the cost."""
    if cancel.is_set() or not (solution.plan.has_teams and solution.options.teams.pins):
        return None
    unpinned = announcing_loop(cancel).do(without_pins(solution))
    return None if cancel.is_set() else unpinned


def _summary(solution: Solution, unpinned: Solution | None) -> Iterator[str]:
    network, plan = solution.game.network, solution.plan
    yield proofs.headline(solution)
    yield from _proof_lines(solution)
    yield from large_plot_lines(solution)
    if unpinned:
        yield caseloads.pins_cost_sentence(unpinned, solution)
    heading = "Worst plot" if solution.exact else "Worst plot found"
    yield from ("", f"{heading}: {names(network, solution.best_response.members)}")
    yield from (f"  {proofs.worst_plot_sentence(solution, solution.best_response)}", "")
    if plan.has_teams:
        yield from _caseload_lines(network, plan, solution.options.teams.pins)
    else:
        yield from _coverage_lines(network, plan)
    game = solution.game
    detection = (
        "" if game.detection_is_certain else f" and a detection chance of {assumptions.detection_text(game)}"
    )
    method = solution.options.method
    yield f"Solved by {method} in {solution.seconds:.2f} s, with δ = {game.delta:g}{detection}."


def _proof_lines(solution: Solution) -> Iterator[str]:
    """What is proven, and what is not."""
    if solution.proven:
        yield proofs.proof_sentence(solution)
        return
    if proofs.has_guarantee(solution):  # The headline then has no lower bound.
        yield proofs.known_sentence(solution)
    yield proofs.unproven_sentence(solution)


def _coverage_lines(network: Network, plan: BasePlan) -> Iterator[str]:
    watched = sorted(plan.coverage.items(), key=lambda item: -item[1])[:_PEOPLE_SHOWN]
    yield f"Coverage, for the {len(watched)} most watched of {len(network):,}:"
    yield from table((numbers.percent(share), network.labels[person]) for person, share in watched)
    if likeliest := plan.likeliest_lists(_LISTS_SHOWN):
        yield from ("", f"The likeliest of {counted(plan.list_count, 'watch list')}:")
        yield from table((f"{probability:.1%}", names(network, watch)) for watch, probability in likeliest)
    yield ""


def _caseload_lines(network: Network, plan: BasePlan, pinned: Container[str]) -> Iterator[str]:
    for team, people in plan.caseloads:
        rows = [
            (numbers.percent(chance), network.labels[person] + (" (pinned)" if person in pinned else ""))
            for rank, (person, chance) in enumerate(people.items())
            if rank < _PEOPLE_SHOWN or person in pinned
        ]
        if rest := and_more(len(people), len(rows)):
            rows.append(("", rest))
        yield from (f"{team}:", *table(rows), "")
