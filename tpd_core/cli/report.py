"""`tpd report`."""

from dataclasses import replace
from pathlib import Path

import click

from tpd_core.analysis.comparison import judge_baselines
from tpd_core.analysis.sweep import resource_levels, sweep_resources
from tpd_core.case import BRIEFING_SECTIONS, Case
from tpd_core.cli.options import OUTPUT_FILE, case_argument, checked_ending
from tpd_core.cli.running import interruptible, solved
from tpd_core.formats import write_atomically
from tpd_core.report.briefing import Briefing
from tpd_core.report.exports import BRIEFING_FILES, code_key


@click.command("report")
@case_argument
@click.option("--output", "-o", type=OUTPUT_FILE, required=True, help="An .html, .pptx or .svg file.")
@click.option("--title", help="The briefing's title.")
@click.option("--notes", help="Your own remarks, shown after the cover.")
@click.option(
    "--section",
    "sections",
    multiple=True,
    type=click.Choice(BRIEFING_SECTIONS),
    help="Include only these. Repeatable.",
)
@click.option("--anonymise/--no-anonymise", default=None, help="Replace every name with a code.")
@click.option("--key", type=OUTPUT_FILE, help="Save who is behind each code to this CSV file.")
def command(case: Case, output: Path, key: Path | None, **choices: object) -> None:
    """Make a briefing: a web page, a PowerPoint deck, or the network picture."""
    ending = checked_ending(output, BRIEFING_FILES)
    given = {name: value for name, value in choices.items() if value not in (None, ())}
    case = replace(case, briefing=replace(case.briefing, **given))  # type: ignore[arg-type]
    sections = () if ending == ".svg" else case.briefing.sections
    with interruptible() as cancel:
        briefing = Briefing(case, solution := solved(case, cancel))
        if "comparison" in sections:
            click.echo("Judging the baselines…", err=True)
            briefing = replace(
                briefing,
                baselines=list(judge_baselines(solution.game, seed=case.options.seed, cancel=cancel)),
            )
        if "resources" in sections:
            click.echo("Solving for other resources…", err=True)
            briefing = replace(
                briefing, sweep=list(sweep_resources(solution, resource_levels(solution.game), cancel=cancel))
            )
    write_atomically(output, BRIEFING_FILES[ending].make(briefing))
    if key is not None:
        write_atomically(key, code_key(briefing))
    click.echo(f"Saved {output}.", err=True)
