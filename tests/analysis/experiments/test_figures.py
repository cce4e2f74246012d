import pytest

from tpd_core.analysis.experiments import PRESETS, Result
from tpd_core.analysis.experiments.summary import points
from tpd_core.report.charts.experiments import experiment_figures


def hovers(figure):
    return [text for trace in figure.data for text in trace.hovertext or ()]


def test_a_point_is_a_mean_with_its_standard_error(run):
    results = [Result(run(seed=seed), "done", 1.0, damage, True) for seed, damage in enumerate([2.0, 4.0])]
    (point,) = points(results, 1, "damage")
    assert (point.mean, point.standard_error, point.at_least) == (3, pytest.approx(1), False)
    figure = experiment_figures(results)[1][2]
    assert (figure.data[0].y, figure.data[0].error_y.array) == ((3,), pytest.approx((1,)))


@pytest.mark.parametrize(
    ("status", "words"), [("timeout", "Timed out"), ("refused", "Refused as too large"), ("failed", "Failed")]
)
def test_an_unfinished_sample_is_shown_and_never_averaged(run, status, words):
    results = [Result(run(), "done", 1.0, 2.0, True), Result(run(seed=1), status, 60.0)]
    assert points(results, 1, "seconds")[0].mean is None
    figures = experiment_figures(results)
    assert [hovers(figure) for _, _, figure in figures] == [[f"DO-TPD<br>{words}: 1 of 2"]] * 2


def test_a_damage_whose_search_was_cut_short_is_marked(run):
    ((_, caption, figure),) = experiment_figures([Result(run("DCM"), "done", 1.0, 2.0, False)])
    assert "at least" in caption
    assert hovers(figure)[0].endswith("at least 2.00")


@pytest.mark.parametrize(("count", "charts"), [(0, 0), (1, 2), (None, 4)])
def test_partial_results_give_the_charts_that_they_can(count, charts):
    results = [Result(run, "done", 1.0, 2.0, True) for run in PRESETS["quick"].runs[:count]]
    assert len(experiment_figures(results)) == charts
