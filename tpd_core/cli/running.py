"""Long work at a terminal: progress on stderr, and Ctrl-C for the best result so far."""

import json
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import click

from tpd_core.analysis.solving import solve_or_reuse, takes_determinantal_plan
from tpd_core.analysis.steps import Loop
from tpd_core.cli.terminal import print_lines, print_note
from tpd_core.model.case import Case
from tpd_core.model.solution import Solution
from tpd_core.report.words.proofs import STOPPED, may_gain_from_auto, progress_line
from tpd_core.solvers import compile_notice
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


def find_plan(case: Case, cancel: threading.Event) -> Solution:
    solution = solve_or_reuse(Loop(cancel, progress=progress_printer()), case)
    if may_gain_from_auto(solution) and takes_determinantal_plan(solution.game):
        print_note("The gap is wide. With few teams, --method auto can usually prove a lower worst case.")
    return solution


def announcing_loop(cancel: threading.Event) -> Loop:
    return Loop(cancel, announce=lambda sentence: click.echo(sentence, err=True))


def print_json(document: object) -> None:
    click.echo(json.dumps(document, allow_nan=False))


def ran_to_the_end(cancel: threading.Event, *solutions: Solution) -> bool:
    """A plan that came with a case may have been stopped before it was saved."""
    return not cancel.is_set() and all(solution.stop_reason != "cancelled" for solution in solutions)


def say_if_stopped(complete: bool) -> None:
    if not complete:
        print_lines(STOPPED)
