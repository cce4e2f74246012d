"""`tpd experiment`: reproduce the paper's figures."""

import os
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import click

from tpd_core.analysis.experiments import PRESETS, Result, run_study
from tpd_core.cli.options import json_flag
from tpd_core.cli.running import interruptible, print_json
from tpd_core.formats import write_atomically
from tpd_core.formats.sources import check_writable
from tpd_core.model.text import counted
from tpd_core.report.charts.experiments import experiment_page

_STATUS_WORDS = {
    "done": "done",
    "timeout": "timed out",
    "refused": "refused as too large",
    "failed": "failed",
}
_SECONDS_BETWEEN_LINES = 2.0


@click.command("experiment")
@click.option("--preset", type=click.Choice(list(PRESETS)), default="quick", help="The grid of runs.")
@click.option(
    "--output",
    "-o",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="FOLDER",
    default="tpd-experiments",
    help="Where the results and charts go.",
)
@click.option(
    "--figure", "figures", type=click.Choice([1, 2, 3]), multiple=True, help="Only this. Repeatable."
)
@click.option("--workers", type=int, help="Local processes.  [default: one a core]")
@click.option("--scheduler", metavar="ADDRESS", help="Send the runs to this Dask scheduler instead.")
@json_flag
def command(
    preset: str,
    folder: Path,
    figures: tuple[int, ...],
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
) -> int:
    """Reproduce the paper's Figures 1, 2 and 3.

    Each run is saved as it finishes. Stop with Ctrl-C, and give the same command to resume.
    """
    whole = PRESETS[preset]
    study = whole.only(figures) if figures else whole
    charts = folder / f"{preset}{''.join(f'-figure-{figure}' for figure in sorted(set(figures)))}.html"
    # A new folder is made, and checked, before the first run. Unlike Path's, this test never raises.
    if os.path.isdir(folder):  # noqa: PTH112
        check_writable(charts)
    with interruptible() as cancel:
        results = run_study(
            study, folder, workers=workers, scheduler=scheduler, progress=_progress_printer(), cancel=cancel
        )
    if results:
        write_atomically(charts, experiment_page(study, results).encode())
    if as_json:
        print_json(
            {
                "preset": preset,
                "runs": len(study.runs),
                "finished": len(results),
                "charts": str(charts) if results else None,
                "results": [result.to_dict() for result in results],
            }
        )
    else:
        click.echo(_summary(results, len(study.runs), charts))
    if len(results) < len(study.runs):
        return 130
    return 1 if any(result.status == "failed" for result in results) else 0


def _progress_printer() -> Callable[[int, int], None]:
    next_line = 0.0

    def show(done: int, total: int) -> None:
        nonlocal next_line
        if done == total or time.monotonic() >= next_line:
            click.echo(f"{done:,} of {counted(total, 'run')} finished", err=True)
            next_line = time.monotonic() + _SECONDS_BETWEEN_LINES

    return show


def _summary(results: list[Result], total: int, charts: Path) -> str:
    statuses = Counter[str](result.status for result in results)
    counts = [f"{statuses[status]:,} {word}" for status, word in _STATUS_WORDS.items() if statuses[status]]
    lines = [f"Of {counted(total, 'run')}: {', '.join(counts) or 'none finished'}."]
    if failed := [result for result in results if result.status == "failed"]:
        lines.append(f"The first failure: {failed[0].note}")
    if failed or len(results) < total:
        lines.append("Give the same command to do the rest.")
    if results:
        lines.append(f"Charts: {charts}")
    return "\n".join(lines)
