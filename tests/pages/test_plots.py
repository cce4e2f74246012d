from dataclasses import replace

from tests.cases import SIX
from tpd_core import Case, Network, Person, Settings, SolveOptions, Tie

CHAIN = Network([Person(f"p{n}") for n in range(25)], [Tie(f"p{n}", f"p{n + 1}") for n in range(24)])


def test_a_new_case_takes_auto_and_a_saved_one_keeps_its_method(visit):
    analyst = visit("Network", "krebs19")
    assert analyst.saved().options.method == "auto"
    analyst.upload({"pair.csv": b"source,target\nAna,Bo\n"})
    assert analyst.saved().options.method == "auto"
    analyst.open(SIX)
    assert analyst.saved().options.method == "fast"


def test_a_large_plot_can_be_ruled_out_in_one_click(visit):
    analyst = visit(case=Case(CHAIN, settings=Settings(0, delta=0)))
    analyst.sees("The worst plot against this plan takes 25 people.")
    analyst.click("Limit plots to 12 people")
    analyst.sees("for plots of up to 12 people: the expected damage is at most 12.00, against 12.00")
    analyst.sees("Plots have up to 12 people.")
    analyst.settle()
    assert analyst.widget("Limit plots to 12 people") is None


def test_from_a_tried_plot_to_a_fixed_core(visit):
    options = SolveOptions("determinantal")
    analyst = visit(case=replace(SIX, settings=Settings(2), options=options, todays_list=("Di",)))
    analyst.settle()
    assert not analyst.texts(".tpd-warning") and "determinantal" not in analyst.text.lower()
    analyst.click("Try a plot")
    analyst.choose("People in the plot", "Di")
    analyst.sees("Today's list does better.")
    analyst.fill("Name of the plot", "<b>Alone</b>")
    analyst.click("Keep as a plot of concern")
    analyst.go("Compare")
    analyst.sees("<b>Alone</b>: Di.")
    analyst.sees("damage 0.00 (better)")

    analyst.go("What if")
    analyst.click("Overrides")
    analyst.choose("Price a fixed core of", "Today's")
    analyst.settle()
    assert "100%" in analyst.texts(".cores .tpd-plain")
    analyst.click("Fix 1")
    assert analyst.saved().settings.must_watch == ("Di",)

    analyst.go("Plan")
    analyst.click("Remove")
    assert analyst.saved().plots_of_concern == ()
