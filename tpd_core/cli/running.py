"""Long work at a terminal: progress on stderr, and Ctrl-C for the best result so far."""

import json
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import click

from tpd_core.cli.terminal import print_lines
from tpd_core.model.case import Case
from tpd_core.model.solution import Solution
from tpd_core.report.words.proofs import progress_line
from tpd_core.report.words.what_ifs import STOPPED
from tpd_core.solvers import compile_notice, solve_with
from tpd_core.solvers.monitor import Progress, ProgressCallback


@contextmanager
def interruptible() -> Iterator[threading.Event]:
    """Turn the first Ctrl-C into a cancel signal. A second one interrupts as usual."""
    cancel = threading.Event()

    def on_interrupt(*_: object) -> None:
        cancel.set()
        waiting = "the solver has compiled" if compile_notice.is_compiling() else "there is a result to give"
        click.echo(f"Stopping as soon as {waiting}. Press Ctrl-C again to quit now.", err=True)
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, previous)


def progress_printer() -> ProgressCallback:
    """Print a line at the start, and then about one a second."""
    next_line = 0.0

    def show(progress: Progress) -> None:
        nonlocal next_line
        if progress.stage != "compiling" and progress.seconds >= next_line:  # Compiling announces itself.
            click.echo(f"{progress.seconds:5.1f} s  {progress_line(progress)}", err=True)
            next_line = progress.seconds + 1

    return show


def solved(case: Case, cancel: threading.Event) -> Solution:
    """The case's stored solution if it answers what is asked now, or else a new one."""
    stored = case.current_solution
    if stored is not None and stored.options == case.options:
        return replace(stored, game=case.game())
    # Starting from the stored caseloads keeps people with their teams.
    earlier = case.solution if case.options.method == "caseloads" else None
    return solve_with(
        case.game(), case.options, warm_start=earlier, progress=progress_printer(), cancel=cancel
    )


def print_json(document: object) -> None:
    click.echo(json.dumps(document, allow_nan=False))


def ran_to_the_end(cancel: threading.Event, *solutions: Solution) -> bool:
    """A plan that came with a case may have been stopped before it was saved."""
    return not cancel.is_set() and all(solution.stop_reason != "cancelled" for solution in solutions)


def say_if_stopped(complete: bool) -> None:
    if not complete:
        print_lines(STOPPED)
