"""Time `fast` and `do-tpd` on the same games: python -m benchmarks.solver --help."""

import json
import multiprocessing
import statistics
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path

import click
import psutil

from benchmarks.networks import named_network
from tpd_core import Game, Plan, Progress, TPDError, solve
from tpd_core.generators import random_network

STANDARD_SET = "krebs37 rt-40 er1-40 ba1-40 er2-40 ba2-40 rt-100 er1-100 ba1-100 er2-60 ba2-60"


@dataclass(frozen=True)
class Task:
    network: str
    seed: int
    method: str
    resources: int | None
    delta: float
    gap: float
    time_limit: float


@dataclass(frozen=True)
class Measurement:
    task: Task
    first_plan: float
    seconds: float
    proven: bool
    lower_bound: float
    damage: float
    gap: float
    lists: int
    peak_megabytes: float

    def row(self) -> str:
        cells = [
            Path(self.task.network).stem,
            str(self.task.seed),
            self.task.method,
            f"{self.first_plan:.2f}",
            f"{self.seconds:.2f}" if self.proven else f"> {self.seconds:.1f}",
            f"{self.lower_bound:.4f}",
            f"{self.damage:.4f}",
            f"{self.gap:.2%}",
            f"{self.lists:,}",
            f"{self.peak_megabytes:.0f}",
        ]
        return f"| {' | '.join(cells)} |"


def measure(task: Task) -> Measurement:
    """Run in a fresh process, so that the memory is this solve's alone. Compiling is not timed."""
    game = Game(named_network(task.network, task.seed), task.resources, task.delta)
    finished, memory = threading.Event(), [0]
    solve(Game(random_network("rt", 5)), method=task.method)

    def watch_memory() -> None:
        while not finished.is_set():
            memory.append(psutil.Process().memory_info().rss)
            finished.wait(0.02)

    threading.Thread(target=watch_memory, daemon=True).start()
    reports: list[Progress] = []
    solution = solve(
        game,
        method=task.method,
        gap=task.gap,
        time_limit=task.time_limit,
        seed=task.seed,
        progress=reports.append,
    )
    finished.set()
    return Measurement(
        task,
        first_plan=next(
            (report.seconds for report in reports if report.damage is not None), solution.seconds
        ),
        seconds=solution.seconds,
        proven=solution.proven,
        lower_bound=solution.lower_bound,
        damage=solution.damage,
        gap=solution.gap,
        lists=len(solution.plan) if isinstance(solution.plan, Plan) else 0,
        peak_megabytes=max(memory) / 2**20,
    )


def speed_up(measurements: list[Measurement]) -> str:
    by_game = {(m.task.network, m.task.seed, m.task.method): m for m in measurements}
    pairs = [(fast, by_game.get((*key[:2], "do-tpd"))) for key, fast in by_game.items() if key[2] == "fast"]
    compared = [(fast, paper) for fast, paper in pairs if paper is not None and fast.proven]
    if not compared:
        return ""
    ratios = [paper.seconds / fast.seconds for fast, paper in compared]
    capped = sum(not paper.proven for _, paper in compared)
    return (
        f"On the {len(compared)} of {len(pairs)} games that fast proved, "
        f"it was {'at least ' if capped else ''}"
        f"{statistics.geometric_mean(ratios):.0f}× faster than do-tpd in geometric mean, "
        f"and {min(ratios):.1f}× at the "
        f"least. do-tpd hit its cap on {capped}."
    )


@click.command(context_settings={"show_default": True})
@click.argument("networks", nargs=-1)
@click.option("--method", "methods", multiple=True, default=("fast", "do-tpd"), help="Repeatable.")
@click.option("--seeds", default=1, help="How many seeds, from 0, for the network and the solver.")
@click.option("--resources", type=int, help="[default: a fifth of the people]")
@click.option("--delta", default=0.1)
@click.option("--gap", default=0.01)
@click.option("--time-limit", default=60.0, help="For fast.")
@click.option("--cap", default=300.0, help="The time limit for the paper's methods.")
@click.option(
    "--paper-jobs", default=1, help="How many of the paper's solves, which use one core, run at once."
)
@click.option(
    "--json", "json_file", type=click.Path(path_type=Path), help="Also write the measurements here."
)
def main(
    networks: tuple[str, ...],
    methods: tuple[str, ...],
    seeds: int,
    resources: int | None,
    delta: float,
    gap: float,
    time_limit: float,
    cap: float,
    paper_jobs: int,
    json_file: Path | None,
) -> None:
    """NETWORKS are files, samples, or seeded families such as er2-60. Without any, a standard set is run."""
    print(
        "| network | seed | method | first plan, s | proven, "
        "s | lower bound | damage | gap | lists | peak MB |"
    )
    print("|---" * 10 + "|", flush=True)
    measurements = []
    for method in methods:
        limit, jobs = (time_limit, 1) if method == "fast" else (cap, paper_jobs)
        tasks = [
            Task(name, seed, method, resources, delta, gap, limit)
            for name in networks or STANDARD_SET.split()
            for seed in range(seeds)
        ]
        with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
            try:
                for measurement in pool.map(measure, tasks):
                    measurements.append(measurement)
                    print(measurement.row(), flush=True)
            except TPDError as error:
                sys.exit(str(error))
    print(f"\n{speed_up(measurements)}")
    if json_file is not None:
        json_file.write_text(json.dumps([asdict(measurement) for measurement in measurements], indent=1))


if __name__ == "__main__":
    main()
