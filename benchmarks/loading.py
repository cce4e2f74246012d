"""How long call logs of several sizes take to read: `python -m benchmarks.loading`."""

import datetime
import random
import time

import click

from tpd_core import ReadOptions, Upload, read_network
from tpd_core.formats import tables_to_xlsx

_HEADINGS = ["Start", "Calling Number", "Called Number", "Duration", "Type", "First Cell", "Last Cell"]
_PEOPLE, _PAIRS = 2000, 10_000
_WORKBOOK_ROWS = 100_000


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
    report = read_network(file, options=ReadOptions(strength_from="duration", since="2025-01-15")).report
    seconds = time.perf_counter() - began
    click.echo(f"| {file.name} | {rows:,} | {report.ties:,} | {seconds:.1f} | {seconds / rows * 1e6:.0f} |")


@click.command()
@click.option("--rows", "sizes", multiple=True, default=[10_000, 100_000, 1_000_000])
def main(sizes: tuple[int, ...]) -> None:
    click.echo("| File | Calls | Ties | Seconds | µs a call |\n|---|---|---|---|---|")
    for size in sizes:
        measure(Upload("CSV", "\n".join(map(",".join, calls(size))).encode()), size)
    measure(Upload("xlsx", tables_to_xlsx({"Calls": calls(_WORKBOOK_ROWS)})), _WORKBOOK_ROWS)


if __name__ == "__main__":
    main()
