import pytest

from tpd_core.analysis.experiments import Run, Study


def tiny_run(strategy="do-tpd", **changes):
    fields = {"figure": 1, "network": "rt", "size": 6, "resources": 1, "delta": 0.1, "strategy": strategy}
    return Run(**fields | changes)


@pytest.fixture
def run():
    """Make a run on a tiny network."""
    return tiny_run


@pytest.fixture
def study():
    runs = [tiny_run(strategy, seed=seed) for seed in range(3) for strategy in ("do-tpd", "DCP")]
    return Study("Tiny", "Six runs.", tuple(runs))


@pytest.fixture
def endless():
    """A run that will not finish while a test waits."""
    return tiny_run(network="ba2", size=150, resources=30, time_limit=3600.0)
