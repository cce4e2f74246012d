"""Time every position of the resources slider, from cold and from its neighbour.

Run: python -m benchmarks.slider [NETWORK]
"""

import statistics

import click

from tpd_core import Game, read_network, solve


@click.command()
@click.argument("network", default="krebs37")
def main(network: str) -> None:
    people = read_network(network).network
    cold, ratios = {}, {}
    for delta in (0.0, 0.1):
        previous = None
        for resources in range(1, len(people) + 1):
            game = Game(people, resources, delta)
            solution = solve(game)
            cold[resources, delta] = solution.seconds if solution.proven else float("inf")
            if previous is not None:
                ratios[resources, delta] = solution.seconds / solve(game, warm_start=previous).seconds
            previous = solution
    slowest = max(cold, key=cold.__getitem__)
    print(
        f"From cold: median {statistics.median(cold.values()):.3f} s; "
        f"worst {cold[slowest]:.2f} s, at (R, δ) = {slowest}."
    )
    print(
        "From the position below: "
        f"{statistics.geometric_mean(ratios.values()):.1f}× faster in geometric mean."
    )
    slow = [ratio for position, ratio in ratios.items() if cold[position] > 0.1]
    if slow:
        print(
            f"Where cold takes over 0.1 s ({len(slow)} positions): "
            f"{statistics.geometric_mean(slow):.1f}× faster."
        )


if __name__ == "__main__":
    main()
