"""`tpd evaluate`."""

import click

from tpd_core.analysis.comparison import judge_own_list
from tpd_core.cli.options import case_argument, json_flag
from tpd_core.cli.running import interruptible, print_json
from tpd_core.cli.terminal import large_plot_lines, names, plot_lines, print_lines
from tpd_core.model.case import Case
from tpd_core.report.words import proofs


@click.command("evaluate")
@case_argument
@click.option("--watch", metavar="ID", multiple=True, required=True, help="Someone on your list. Repeatable.")
@json_flag
def command(case: Case, watch: tuple[str, ...], as_json: bool) -> None:
    """Judge a watch list of your own by its worst plot."""
    ids = list(dict.fromkeys(case.network.find(person).id for person in watch))
    game = case.game()
    with interruptible() as cancel:
        judged = judge_own_list(game, ids, cancel)
    if as_json:
        print_json(judged.to_dict())
        return
    print_lines(
        f"Always watching {names(case.network, ids)} leaves a worst-case damage of "
        f"{proofs.damage_text(judged.evaluation)}, "
        f"against {proofs.unwatched_text(game)} with nobody watched.",
        *filter(None, [judged.note]),
        *plot_lines(case.network, "Worst plot", judged.evaluation.best_response, judged.evaluation.exact),
        *large_plot_lines(None, [judged.evaluation]),
    )
