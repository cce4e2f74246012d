"""How good, and how honest, plans are with few teams: python -m benchmarks.few_teams --help."""

import statistics
from pathlib import Path

import click

from benchmarks.networks import named_network
from tpd_core import Game, Progress, evaluate, solve

STANDARD_SET = "cells-60:3 cells-150:5 cells-500:10"
EARLY = 2.0  # seconds
HEADINGS = (
    "network",
    "teams",
    "lower bound",
    "reported",
    "audited",
    "upper bound",
    "gap",
    "at 2 s",
    "seconds",
)


def measure(game: Game, method: str, time_limit: float, audit: float, seed: int) -> dict[str, float]:
    """The audit is a fresh search with other seeds and starts, and a time limit of its own."""
    reports: list[Progress] = []
    solution = solve(game, method=method, time_limit=time_limit, seed=seed, progress=reports.append)
    early = [report.plan for report in reports if report.plan is not None and report.seconds <= EARLY]
    early_plan = solution.plan if solution.seconds <= EARLY or not early else early[-1]
    return {
        "lower bound": solution.lower_bound,
        "reported": solution.damage,
        "audited": max(solution.damage, evaluate(game, solution.plan, time_limit=audit).damage),
        "upper bound": solution.upper_bound,
        "gap": solution.gap,
        "at 2 s": evaluate(game, early_plan, time_limit=audit / 4).damage,
        "seconds": solution.seconds,
    }


@click.command(context_settings={"show_default": True})
@click.argument("games", nargs=-1)
@click.option("--method", default="fast")
@click.option("--time-limit", default=20.0)
@click.option("--audit", default=2.0, help="Seconds of fresh search against each plan.")
@click.option("--seed", default=0, help="For the network and the solver.")
def main(games: tuple[str, ...], method: str, time_limit: float, audit: float, seed: int) -> None:
    """Each of GAMES is NETWORK:TEAMS, with a file, a sample or a family such as cells-200."""
    print(f"| {' | '.join(HEADINGS)} |\n{'|---' * len(HEADINGS)}|", flush=True)
    rows = []
    for name, _, teams in (game.rpartition(":") for game in games or STANDARD_SET.split()):
        rows.append(
            row := measure(Game(named_network(name, seed), int(teams)), method, time_limit, audit, seed)
        )
        cells = (
            f"{row[heading]:.0%}" if heading == "gap" else f"{row[heading]:.4g}" for heading in HEADINGS[2:]
        )
        print(f"| {Path(name).stem} | {teams} | {' | '.join(cells)} |", flush=True)
    for above, below in (("audited", "reported"), ("audited", "lower bound"), ("at 2 s", "audited")):
        ratios = [row[above] / row[below] for row in rows]
        print(f"{above} / {below}: median {statistics.median(ratios):.3f}, worst {max(ratios):.3f}")
    print(f"gap: median {statistics.median(row['gap'] for row in rows):.0%}")


if __name__ == "__main__":
    main()
