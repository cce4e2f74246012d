"""How long call logs of several sizes take to read, and to add to: `python -m benchmarks.loading`."""

import datetime
import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import click

from tpd_core import ReadOptions, Upload, add_records, open_case
from tpd_core.formats import case_to_bytes, tables_to_xlsx

_HEADINGS = ["Start", "Calling Number", "Called Number", "Duration", "Type", "First Cell", "Last Cell"]
_PEOPLE, _PAIRS = 2000, 10_000
_WORKBOOK_ROWS = 100_000
_ADDED_ROWS = 10_000
_OPTIONS = ReadOptions(strength_from="duration", since="2025-01-15")


def calls(count: int) -> list[list[str]]:
    rng = random.Random(0)
    pairs = [
        [f"0{7_700_000_000 + person}" for person in rng.sample(range(_PEOPLE), 2)] for _ in range(_PAIRS)
    ]
    rows = [_HEADINGS]
    for _ in range(count):
        start = datetime.datetime(2025, 1, 1) + datetime.timedelta(seconds=rng.randrange(10**7))
        tower, kind = f"T{rng.randrange(99)}", rng.choice(["voice", "sms"])
        rows.append([str(start), *rng.choice(pairs), str(rng.randrange(600)), kind, tower, tower])
    return rows


def measure(file: Upload, rows: int) -> None:
    began = time.perf_counter()
    report = open_case(file, options=_OPTIONS)[1]
    seconds = time.perf_counter() - began
    click.echo(f"| {file.name} | {rows:,} | {report.ties:,} | {seconds:.1f} | {seconds / rows * 1e6:.0f} |")


def as_csv(name: str, rows: list[list[str]]) -> Upload:
    return Upload(name, "\n".join(map(",".join, rows)).encode())


@contextmanager
def timed(what: str) -> Iterator[None]:
    began = time.perf_counter()
    yield
    click.echo(f"| {what} | {time.perf_counter() - began:.3f} |")


def measure_adding(size: int) -> None:
    """Half of the added calls are in the case already, and all fall on days that it has."""
    headings, *rows = calls(size + _ADDED_ROWS // 2)
    case = open_case(as_csv("first", [headings, *rows[:size]]), options=_OPTIONS)[0]
    more = as_csv("more", [headings, *rows[-_ADDED_ROWS:]])
    del rows
    click.echo(f"\n| With a case of {size:,} calls | Seconds |\n|---|---|")
    with timed(f"Add {_ADDED_ROWS:,} calls"):
        case = add_records(case, more).case
    with timed("Save"):
        saved = case_to_bytes(case)
    renamed = replace(case, name="Heron")
    with timed("Compare and hash after an edit"):
        _ = renamed == case, hash(renamed)
    with timed("Save after an edit, as for a recovery copy"):
        case_to_bytes(renamed)
    with timed(f"Reopen its {len(saved) / 2**20:.0f} MB"):
        reopened = open_case(Upload("case", saved))[0]
    if reopened != case:
        raise click.ClickException("The case did not reopen as it was saved.")


@click.command()
@click.option("--rows", "sizes", multiple=True, default=[10_000, 100_000, 1_000_000])
def main(sizes: tuple[int, ...]) -> None:
    click.echo("| File | Calls | Ties | Seconds | µs a call |\n|---|---|---|---|---|")
    for size in sizes:
        measure(as_csv("CSV", calls(size)), size)
    measure(Upload("xlsx", tables_to_xlsx({"Calls": calls(_WORKBOOK_ROWS)})), _WORKBOOK_ROWS)
    measure_adding(max(sizes))


if __name__ == "__main__":
    main()
