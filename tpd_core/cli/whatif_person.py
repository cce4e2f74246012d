"""`tpd whatif person`."""

from dataclasses import asdict

import click

from tpd_core.analysis.person import Absence, facts_about, plots_with, without_watching
from tpd_core.analysis.scenario import Change
from tpd_core.analysis.shortlist import newcomer, with_stand_in
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.running import (
    announcing_loop,
    find_plan,
    interruptible,
    print_json,
    ran_to_the_end,
    say_if_stopped,
)
from tpd_core.cli.terminal import plot_lines, print_lines, table
from tpd_core.model.case import Case
from tpd_core.report.words import people

_PLOTS_SHOWN = 3


@click.command("person")
@case_argument
@click.argument("who", metavar="PERSON")
@json_flag
def command(case: Case, who: str, as_json: bool) -> None:
    """Why PERSON is watched: the facts, the cost of not watching them, and their worst plots."""
    network, person = case.network, case.network.find(who).id
    facts = facts_about(network, person)
    if not as_json:
        print_lines(network.labels[person], *(f"  {a}: {b}" for a, b in people.fact_rows(facts, case)), "")
        if ties := people.tie_rows(facts, network):
            print_lines(*table((*cells, other) for other, *cells in ties), "")
    with interruptible() as cancel:
        solution = find_plan(case, cancel)
        loop = announcing_loop(cancel)
        theirs = loop.do(plots_with(solution, person))
        without = loop.do(without_watching(solution, person, case.options))
        is_listed = person in (solution.game.shortlist or ()) and person not in solution.game.cannot_watch
        replaced = loop.do(with_stand_in(solution, case, person)) if is_listed else None
    complete = ran_to_the_end(cancel, solution)
    if as_json:
        print_json(
            {
                "coverage": solution.plan.coverage[person],
                "plots": [{**asdict(plot), "damage": plot.damage} for plot in theirs.worst_plots],
                "exact": theirs.exact,
                "not_watching": Change.between(solution, without).to_dict(),
                "stand_in": replaced and newcomer(solution, replaced),
                "complete": complete,
            }
        )
        return
    print_lines(people.watching_sentence(solution, person))
    if solution.game.watchable[network.index[person]]:
        print_lines(*people.absence_sentences(solution, Absence(without, replaced)))
    print_lines(people.NO_EVIDENCE)
    for plot in theirs.worst_plots[:_PLOTS_SHOWN]:
        print_lines(*plot_lines(network, "Plot", plot, theirs.exact))
    say_if_stopped(complete)
