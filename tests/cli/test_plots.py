import pytest

from tpd_core import open_case

CHAIN = "source,target\n" + "".join(f"p{n},p{n + 1}\n" for n in range(24))


@pytest.fixture
def chain(tmp_path):
    (path := tmp_path / "chain.csv").write_text(CHAIN)
    return path


def test_a_large_plot_is_pointed_out_and_can_be_ruled_out(tpd, as_json, chain, tmp_path):
    assert "--largest-plot 12" in tpd("evaluate", chain, "--watch", "p0").out
    saved = tmp_path / "case.tpd.json"
    limited = as_json("solve", chain, "-r", 0, "--delta", 0, "--largest-plot", 4, "-o", saved)
    assert (limited["largest_plot"], limited["damage"], limited["people_ever_watched"]) == (4, 4, 0)
    assert as_json("solve", saved)["damage"] == 4
    assert as_json("solve", saved, "--largest-plot", "none")["damage"] == 25


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "--largest-plot", 0],
        ["solve", "--largest-plot", "few"],
        ["whatif", "plot"],
        ["whatif", "plot", "--member", "nobody"],
        ["whatif", "core", "--on", "todays-list"],
    ],
)
def test_bad_input_gets_one_line(tpd, arguments):
    outcome = tpd(*arguments, "krebs19")
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)


def test_a_kept_plot_is_compared_and_prices_a_core(tpd, as_json, chain, tmp_path):
    saved, game = tmp_path / "case.tpd.json", (chain, "-r", 1, "--largest-plot", 2)
    members = ("--member", "p3", "--member", "p5", "--name", "Pair", "--todays-list", "p3")
    said = tpd("whatif", "plot", *game, *members, "--save-case", saved).out
    assert "Today's list does better. This group is not connected" in said
    assert open_case(saved)[0].plots_of_concern[0].members == ("p3", "p5")
    (tried,) = as_json("whatif", "plot", saved)["plots"]
    assert tried["todays_list"] == {"detection_probability": 1, "damage": 0}
    _, fixed = as_json("whatif", "core", saved, "--on", "todays-list")["rows"]
    assert (fixed["must_watch"], fixed["damage"]) == (["p3"], pytest.approx(2.2))
    assert fixed["plots_of_concern"][0]["plan"]["detection_probability"] == 1


def test_a_wide_gap_points_to_auto(tpd):
    assert "--method auto" in tpd("solve", "calls", "-r", 5, "--time-limit", 0.2).err
    assert "--method auto" not in tpd("solve", "krebs19").err
