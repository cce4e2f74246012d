"""The progress bar's estimate, on a clock that the test moves."""

import pytest

from tpd_ui.jobs.estimate import Wait


@pytest.mark.parametrize("seconds_a_step", [0.25, 1.0, 4.0])
def test_it_learns_the_pace_and_the_bar_never_goes_back(seconds_a_step):
    wait, shares = Wait(now=0.0), []
    for done in range(40):
        estimate = wait.estimate(dict.fromkeys(range(done, 40), 1.0), done * seconds_a_step)
        shares.append(estimate.share)
        if done == 30:
            assert estimate.seconds_left == pytest.approx(10 * seconds_a_step, rel=0.4)
    assert shares == sorted(shares) and 0.85 < shares[-1] < 1


def test_it_owns_up_to_being_late():
    wait = Wait(now=0.0)
    assert wait.estimate({"solve": 20.0}, 1.0).text == "About 20 s left"
    assert wait.estimate({"solve": 20.0}, 21.0).text == "Taking longer than expected"
