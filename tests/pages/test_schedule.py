import datetime
from dataclasses import replace

from tests.cli.test_withdrawn import CASE, WHO


def test_the_page_says_who_is_withdrawn_and_draws_anew(visit):
    analyst = visit("Schedule", replace(CASE, schedule=replace(CASE.schedule, start=datetime.date.today())))
    analyst.sees(WHO)
    analyst.settle()
    assert analyst.texts(".tpd-day b") == ["Ana"]
    assert b"Boris" not in analyst.download("CSV")
    analyst.click("Draw a new schedule")
    analyst.sees("Dina")
    assert "withdrawn" not in analyst.text.lower()
