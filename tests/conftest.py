from collections import namedtuple

import pytest
from hypothesis import HealthCheck, settings

from tpd_core.cli import main

# Seeded, so that a failure repeats; without deadlines, so that a busy machine fails nothing.
settings.register_profile(
    "quick", max_examples=60, deadline=None, derandomize=True, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("quick")

Outcome = namedtuple("Outcome", "status out err")


@pytest.fixture
def tpd(capsys):
    """Run the `tpd` command in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run
