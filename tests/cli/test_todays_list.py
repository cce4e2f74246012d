import pytest

from tpd_core import Case, Network, Person, Settings, Tie, save_case

NETWORK = Network([Person("a", 5), Person("b", 2), Person("c", 1)], [Tie("a", "b"), Tie("b", "c")])


def test_compare_judges_the_cases_list(tpd, as_json, tmp_path):
    path = tmp_path / "case.tpd.json"
    save_case(Case(NETWORK, settings=Settings(1), todays_list=("b", "c", "gone")), path)
    today = as_json("compare", path)["todays_list"]
    # Only "a" is unwatched, and acts alone.
    assert (today["label"], today["damage"]) == ("Today's watch list", pytest.approx(5))
    row, note = (line for line in tpd("compare", path).out.splitlines() if "Today's watch list" in line)
    assert "5.00" in row and "more than the resources allow" in note

    save_case(Case(NETWORK, settings=Settings(1)), path)
    assert as_json("compare", path)["todays_list"] is None
