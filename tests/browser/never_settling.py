"""Start the dashboard with solves that only a proof, the time limit or Stop can end."""

import runpy
import sys

from tpd_core import solvers

solve_with = solvers.solve_with


def solve_to_the_end(*arguments, **options):
    return solve_with(*arguments, **options | {"stop_when_settled": False})


if __name__ == "__main__":
    solvers.solve_with = solve_to_the_end
    sys.argv.append("--server.headless=true")
    runpy.run_module("tpd_ui.launch", run_name="__main__")
