"""What new records changed stays with the case."""

import datetime
import json
from dataclasses import replace

import pytest

import tpd_core as api
from tpd_core.analysis.recent_changes import with_marking
from tpd_core.formats import case_to_bytes

MAY = b"from,to,date\nAna,Bo,2030-05-01\nCy,Di,2030-05-01\nDi,Ed,2030-05-02"
JUNE = b"from,to,date\nBo,Cy,2030-06-01\nAna,Di,2030-06-01\nDi,Eddie,2030-06-02"


@pytest.fixture(scope="module")
def case():
    may = api.open_case(api.Upload("May.csv", MAY))[0]
    may = may.with_solution(api.solve(api.Game(may.network, 1, shortlist=("Ana", "Di", "Ed"))))
    return api.add_records(may, api.Upload("June.csv", JUNE)).case


def reopened(data):
    return api.open_case(api.Upload("case.tpd.json", data))[0]


def test_a_change_is_saved_with_its_figures_and_without_the_old_plan(case):
    (change,) = case.recent_changes
    assert (change.new_people, change.gone_quiet, change.new_ties) == (("Eddie",), ("Ed",), 3)
    assert change.before.damage == case.solution.damage
    change = replace(change, old_plan=api.OldPlan(2.0, 3.0, "A note.", ("Ana",), "digest"), is_read=True)
    until = api.BriefingSettings(until=datetime.date(2030, 7, 1))
    saved = reopened(case_to_bytes(replace(case, recent_changes=(change,), briefing=until)))
    assert vars(saved.recent_changes[0]) == vars(change) | {"plan_before": None}
    assert saved.briefing == until


def test_a_new_number_that_is_merged_is_neither_new_nor_gone_quiet(case):
    for kept, merged in (("Ed", "Eddie"), ("Eddie", "Ed")):
        (change,) = api.merge_people(case, kept, merged).recent_changes
        assert (change.new_people, change.gone_quiet) == ((), ())
        assert change.shortlist_before == ("Ana", "Di", kept)


def test_markings_follow_the_records_until_there_are_new_ones(case):
    marked = with_marking(case, api.mark_people(case, ["Bo"], "arrested"), "Marked Bo")
    assert [(c.kind, c.lost_people) for c in marked.recent_changes] == [
        ("files", {}),
        ("marking", {"Bo": "Bo"}),
    ]
    (narrowed,) = api.narrow_records(marked, since="2030-06-01").case.recent_changes
    assert (narrowed.kind, narrowed.lost_ties) == ("counting", 2)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("date", "June", "date"),
        ("new_ties", -1, "new_ties"),
        ("before", {}, "lower_bound"),
        ("kind", "", "kind"),
    ],
)
def test_a_damaged_change_is_refused_by_name(case, key, value, message):
    document = json.loads(case_to_bytes(case))
    document["recent_changes"][0][key] = value
    with pytest.raises(api.InputError, match=f"damaged.*{message}"):
        reopened(json.dumps(document).encode())
