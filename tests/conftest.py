from collections import namedtuple
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from tpd_core.cli import main

# Seeded, so that a failure repeats; without deadlines, so that a busy machine fails nothing.
settings.register_profile(
    "seeded", max_examples=60, deadline=None, derandomize=True, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")
# Hypothesis also draws constants from whichever of our modules are loaded by then. That depends on which
# worker ran which tests, and so on the load, and the same seed would give other examples.
_NO_CONSTANTS = providers.Constants()
assert callable(providers._get_local_constants)
providers._get_local_constants = lambda: _NO_CONSTANTS

Outcome = namedtuple("Outcome", "status out err")

# What `-m quick` runs, in under a minute. The API tests reach every layer but the dashboard.
QUICK = (
    "test_api.py",
    "test_architecture.py",
    "test_caseload_plan.py",
    "test_generators.py",
    "test_teams.py",
    "test_values.py",
    "analysis/test_schedule.py",
    "formats/case",
    "solvers/fast/test_exact_searches.py",
    "solvers/test_comb.py",
)


def pytest_itemcollected(item):
    if any(item.path.is_relative_to(Path(__file__).parent / place) for place in QUICK):
        item.add_marker("quick")


@pytest.fixture
def tpd(capsys):
    """Run the `tpd` command in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run
