"""`tpd report`."""

import sys
from collections.abc import Collection, Iterator
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path

import click

from tpd_core.analysis.comparison import judge_baselines
from tpd_core.analysis.sweep import resource_levels, sweep_resources
from tpd_core.baselines import BASELINES
from tpd_core.case import BRIEFING_SECTIONS, Case
from tpd_core.cli.options import case_argument
from tpd_core.cli.outputs import OUTPUT_FILE, Output, check_outputs, checked_ending
from tpd_core.cli.running import interruptible, solved
from tpd_core.cli.terminal import print_lines
from tpd_core.errors import InputError
from tpd_core.formats import write_atomically
from tpd_core.report import words
from tpd_core.report.briefing.slides import Briefing
from tpd_core.report.exports import BRIEFING_FILES, CHECK_CODED_WORDS, code_key, coded_words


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
@click.option(
    "--key", type=OUTPUT_FILE, help="Save who is behind each code to this CSV file. Implies --anonymise."
)
def command(case: Case, output: Path, key: Path | None, **choices: object) -> None:
    """Make a briefing: a web page, a PowerPoint deck, or the network picture."""
    ending = checked_ending(output, BRIEFING_FILES)
    check_outputs(Output("the briefing", output, ending), Output("the key", key, ".csv"))
    given = {name: value for name, value in choices.items() if value not in (None, ())}
    case = replace(case, briefing=replace(case.briefing, **given))  # type: ignore[arg-type]
    if key is not None and not case.briefing.anonymise:
        if "anonymise" in given:
            raise InputError("A briefing with real names has no key: give --key or --no-anonymise, not both.")
        click.echo("Note: --key implies --anonymise, so the briefing shows codes for names.", err=True)
        case = replace(case, briefing=replace(case.briefing, anonymise=True))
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
    if case.briefing.anonymise and ending != ".svg":
        _tell(CHECK_CODED_WORDS, *(f"  {line}" for line in coded_words(briefing)))
    if cancel.is_set() and (missing := list(_missing(briefing, sections))):
        _tell(f"Interrupted: saved {output}, but it is incomplete.", *missing)
        return
    if not solution.proven:
        click.echo(f"Note: {words.proof_sentence(solution)}", err=True)
    click.echo(f"Saved {output}.", err=True)


def _tell(*lines: str) -> None:
    with redirect_stdout(sys.stderr):
        print_lines(*lines)


def _missing(briefing: Briefing, sections: Collection[str]) -> Iterator[str]:
    if not briefing.solution.proven:
        yield f"  {words.proof_sentence(briefing.solution)}"
    if "comparison" in sections:
        if len(briefing.baselines) < len(BASELINES):
            yield f"  The comparison has {len(briefing.baselines)} of {len(BASELINES)} baselines."
        if briefing.baselines and not (last := briefing.baselines[-1]).evaluation.exact:
            yield f'  The search against "{last.label}" was cut short.'
    levels = resource_levels(briefing.solution.game)
    if "resources" in sections and len(briefing.sweep) < len(levels):
        yield f"  The resource sweep has {len(briefing.sweep)} of {len(levels)} levels."
