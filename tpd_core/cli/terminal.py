"""Results as lines for a terminal."""

import re
from collections.abc import Iterable, Iterator, Sequence

import click

from tpd_core.analysis.concerns import TriedPlot
from tpd_core.model.network import Network
from tpd_core.model.plots import Plot
from tpd_core.model.solution import Evaluation
from tpd_core.model.text import listed
from tpd_core.report.words import plots, proofs

_MOST_NAMES = 12
# A name from a file must not be able to move the cursor or recolour the terminal.
_CONTROL_CHARACTERS = re.compile("[\x00-\x1f\x7f-\x9f]")


def print_lines(*lines: str) -> None:
    for line in lines:
        click.echo(_CONTROL_CHARACTERS.sub(" ", line))


def print_note(note: str) -> None:
    click.echo(f"Note: {_CONTROL_CHARACTERS.sub(' ', note)}", err=True)


def print_warning(warning: str, err: bool = True) -> None:
    click.secho(f"WARNING: {_CONTROL_CHARACTERS.sub(' ', warning)}", err=err, fg="yellow", bold=True)


def names(network: Network, ids: Sequence[str]) -> str:
    return listed([network.labels.get(person, person) for person in ids], _MOST_NAMES) or "nobody"


def plot_lines(network: Network, heading: str, plot: Plot, exact: bool = True) -> list[str]:
    return [f"{heading}: {names(network, plot.members)}", f"  {proofs.plot_sentence(plot, exact)}"]


def concern_lines(network: Network, concerns: Iterable[TriedPlot]) -> Iterator[str]:
    for tried in concerns:
        yield f"{tried.name or 'Plot'}: {names(network, tried.under_plan.members)}"
        yield f"  {plots.tried_sentence(tried)}"


def large_plot_lines(ours: Evaluation | None, rivals: Sequence[Evaluation] = ()) -> list[str]:
    sentence = plots.large_plots_sentence(ours, rivals)
    return [f"{sentence} To set a limit, add --largest-plot {plots.SUGGESTED_LIMIT}."] if sentence else []


def table(rows: Iterable[Sequence[str]]) -> list[str]:
    """Indented rows, with every column but the last aligned to the right."""
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)][:-1]
    return ["  " + "  ".join([*map(str.rjust, row, widths), row[-1]]) for row in rows]
