"""Imperfect detection and unknown ties, on the 19-person sample."""

import re

from playwright.sync_api import expect

from tpd_core import Case, Settings, Upload, open_case
from tpd_core.formats import load_sample
from tpd_core.solvers import fast


def test_the_detection_slider_a_persons_own_chance_and_an_unknown_tie(visit):
    fast.prepare(None, certain_detection=False)
    analyst = visit(case=Case(load_sample("krebs19"), settings=Settings(5)))
    page = analyst.page
    analyst.sees("Watching 5 of 19 people")
    slider = page.get_by_role("slider", name="Detection chance")
    for _ in range(8):
        slider.press("ArrowLeft")
    # The game's value is 3.1495, and the plan is proven to 1%.
    expect(analyst.figure("Worst-case damage")).to_have_text(re.compile(r"^3\.1[4-8]"))

    analyst.turn_to("What if")
    page.get_by_role("tab", name="Better surveillance").click()
    analyst.sees("raising the detection chance from 60% to about")
    analyst.sees("A plan that assumes certain detection would report 1.5")

    page.get_by_role("tab", name="Wrong estimates").click()
    analyst.sees("It is no evidence that any of these ties exists")
    analyst.click("Try this tie")
    analyst.sees("Ties added:")
    analyst.sees("After, keeping the old plan")

    analyst.go("Network")
    analyst.click("Undo")
    analyst.edit_cell(0, 0.9, "25%")
    analyst.sees("Except for 1 person with a chance of their own")
    analyst.edit_cell(1, 0.9, "60")
    analyst.sees("Hamza Alghamdi: the detection chance must be from 0 to 1")
    case, _ = open_case(Upload("case.tpd.json", analyst.download("Save case")))
    assert case.game().detection_chances[:2].tolist() == [0.25, 0.6]
    assert (len(case.network.ties), case.pinned) == (33, None)
