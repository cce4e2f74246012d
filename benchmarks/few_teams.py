"""How good, how quick and how honest plans are with few teams: python -m benchmarks.few_teams --help."""

import statistics
import threading
from dataclasses import replace
from pathlib import Path

import click

from benchmarks.networks import named_network
from tpd_core import BasePlan, Game, Progress, Solution, evaluate, solve

STANDARD_SET = "cells-60:3 cells-150:5 cells-150:5:0.6 cells-500:10"
NEAR = 1.05
SETTLED = 5.0  # seconds for each 500 people, after which a warm start's plan counts as final
HEADINGS = ("lower bound", "damage", "audited", "upper bound", "gap", "seconds", "near")
WARM_HEADINGS = ("near: one more team", "near: an edit")


def timed_solve(
    game: Game, method: str, time_limit: float, seed: int, start: Solution | None = None
) -> tuple[Solution, float]:
    """The solution, and the seconds until it had a plan that a fresh search finds near the final one."""
    first_seen: dict[BasePlan, float] = {}
    cancel, patience = threading.Event(), SETTLED * max(1, len(game.network) / 500)

    def note(now: Progress) -> None:
        if now.plan is not None:
            first_seen.setdefault(now.plan, now.seconds)
        if start is not None and now.seconds > patience:
            cancel.set()

    solution = solve(
        game, method=method, time_limit=time_limit, seed=seed, progress=note, warm_start=start, cancel=cancel
    )
    for plan, seconds in first_seen.items():
        if evaluate(game, plan, time_limit=0.5).damage <= NEAR * solution.damage:
            return solution, seconds
    return solution, solution.seconds


def edited(game: Game) -> Game:
    """With one tie fewer, and one person's capability doubled."""
    first, *others = game.network.people
    people = (replace(first, capability=2 * first.capability), *others)
    return replace(game, network=replace(game.network, people=people, ties=game.network.ties[:-1]))


def measure(
    game: Game, method: str, time_limit: float, audit: float, seed: int, warm: bool
) -> dict[str, float]:
    """The audit is a fresh search with other seeds and starts, and a time limit of its own."""
    solution, near = timed_solve(game, method, time_limit, seed)
    audited = max(solution.damage, evaluate(game, solution.plan, time_limit=audit).damage)
    figures = solution.lower_bound, solution.damage, audited, solution.upper_bound, solution.gap
    row = dict(zip(HEADINGS, (*figures, solution.seconds, near), strict=True))
    if warm:
        for heading, similar in zip(
            WARM_HEADINGS, (replace(game, resources=game.resources + 1), edited(game)), strict=True
        ):
            row[heading] = timed_solve(similar, method, time_limit, seed, solution)[1]
    return row


@click.command(context_settings={"show_default": True})
@click.argument("games", nargs=-1)
@click.option("--method", default="auto")
@click.option("--time-limit", default=20.0)
@click.option("--audit", default=1.0, help="Seconds of fresh search against each plan.")
@click.option("--warm", is_flag=True, help="Also time a plan after one more team, and after a small edit.")
@click.option("--seed", default=0, help="For the network and the solver.")
def main(games: tuple[str, ...], method: str, time_limit: float, audit: float, warm: bool, seed: int) -> None:
    """Each of GAMES is NETWORK:TEAMS or NETWORK:TEAMS:DETECTION, with a file, a sample or cells-200."""
    headings, gaps = (*HEADINGS, *(WARM_HEADINGS if warm else ())), []
    print(
        f"| network | teams | detection | {' | '.join(headings)} |\n{'|---' * (3 + len(headings))}|",
        flush=True,
    )
    for name, teams, *chance in (game.split(":") for game in games or STANDARD_SET.split()):
        game = Game(named_network(name, seed), int(teams), detection=chance[0] if chance else 1)
        row = measure(game, method, time_limit, audit, seed, warm)
        cells = (f"{row[heading]:.1%}" if heading == "gap" else f"{row[heading]:.4g}" for heading in headings)
        print(f"| {Path(name).stem} | {teams} | {game.detection:.0%} | {' | '.join(cells)} |", flush=True)
        gaps.append(row["gap"])
    print(f"gap: median {statistics.median(gaps):.1%}, worst {max(gaps):.1%}")


if __name__ == "__main__":
    main()
