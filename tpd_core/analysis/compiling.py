"""Use every kernel once, which leaves it in the disk cache.

`python -m tpd_core.analysis.compiling` does that for a new installation, and waits. With a detection
chance, it is one of the processes that `precompiling` starts.
"""

import os
import sys
import threading

from tpd_core.solvers import precompiling

_LOWEST_PRIORITY = 19


def use_every_kernel(detection: float) -> None:
    """In the order that the first screen and its slider need them."""
    from tpd_core.baselines import BASELINES
    from tpd_core.baselines.shapley import sampled_shapley
    from tpd_core.baselines.shuffling import shuffled_sample
    from tpd_core.solvers import closed_form
    from tpd_core.solvers.kernels.preparing import tiny_game

    game = tiny_game(detection)
    if game.detection_is_certain:
        shuffled_sample(game, game.network.degrees / game.network.degrees.sum(), 0)
    closed_form.prepare(None, game.detection_is_certain)
    sampled_shapley(game, 0)
    for baseline in BASELINES.values():
        baseline.make(game, 0)


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main(arguments: list[str]) -> int:
    if not arguments:
        precompiling.start()
        return 0 if precompiling.wait() else 1
    if hasattr(os, "nice"):
        os.nice(_LOWEST_PRIORITY)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    use_every_kernel(chance := float(arguments[0]))
    precompiling.done_mark(chance).touch()
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
