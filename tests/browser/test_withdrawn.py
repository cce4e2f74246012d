import datetime
from dataclasses import replace

from tests.cli.test_withdrawn import CASE, WHO


def test_the_page_says_who_is_withdrawn_and_draws_anew(visit):
    case = replace(CASE, schedule=replace(CASE.schedule, start=datetime.date.today()))
    analyst = visit("schedule", case=case)
    analyst.sees(WHO)
    analyst.settle()
    assert analyst.page.locator(".tpd-day b").all_inner_texts() == ["Ana"]
    assert b"Boris" not in analyst.download("CSV")
    analyst.click("Draw a new schedule")
    analyst.sees("Dina")
    assert analyst.page.get_by_text("Withdrawn").count() == 0
