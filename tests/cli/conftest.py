import json

import pytest


@pytest.fixture
def as_json(tpd):
    def run(*arguments):
        outcome = tpd(*arguments, "--json")
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out)

    return run
