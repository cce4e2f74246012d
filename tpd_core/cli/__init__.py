"""The `tpd` command."""

import atexit
import gc
import io
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from tpd_core.model.errors import InputError, TPDError
from tpd_core.version import __version__

# Each command is the `command` of the module with its name, imported only when it is used.
COMMANDS = {
    "app": "Start the dashboard.",
    "solve": "Find the best monitoring plan.",
    "shortlist": "Choose whom to seek authority for, and plan within them.",
    "inspect": "Show how a network file is read.",
    "update": "Add files to a case, keep every edit, and say what changes.",
    "export": "Write a network in another format.",
    "compare": "Rank the plan, the usual heuristics and today's list.",
    "evaluate": "Judge a watch list of your own by its worst plot.",
    "whatif": "Ask what other resources, people or estimates would change.",
    "schedule": "Draw one watch list a day or a week from the plan.",
    "history": "List what was done to a case, and why.",
    "report": "Make a briefing, as a web page or a PowerPoint deck.",
    "experiment": "Reproduce the paper's Figures 1, 2 and 3.",
}
OBJECTS_BETWEEN_COLLECTIONS = 50_000


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(__version__)
def tpd() -> None:
    """Plan whom to monitor in a covert network when few can be monitored."""


def main(arguments: list[str] | None = None) -> int:
    """Run a command and return its exit status. Bad input gets one line and status 2."""
    # Importing makes many objects and little garbage. Going over them, then and at exit, took a quarter.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page cannot show every name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return tpd.main(arguments, prog_name="tpd", standalone_mode=False) or 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        return _fail(error.format_message(), 2)
    except TPDError as error:
        return _fail(str(error), 2 if isinstance(error, InputError) else 1, getattr(error, "__notes__", ()))
    except click.Abort:
        return _fail("Interrupted.", 130)


def _fail(message: str, status: int, choices: Sequence[str] = ()) -> int:
    """Programs get one line. At a terminal, each choice has a line of its own."""
    message, *choices = (" ".join(text.splitlines()) for text in (message, *choices))
    between = "\n  " if sys.stderr.isatty() else " "
    click.echo(between.join([f"tpd: {message}", *choices]), err=True)
    return status
