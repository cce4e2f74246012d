import json
from dataclasses import replace

import pytest

from tests.awkward import IDS, NAMES, NETWORK
from tpd_core import Case, Filter, InputError, Upload, View, open_case
from tpd_core.formats import case_to_bytes
from tpd_core.model import edits

FILTERS = [Filter("town", NAMES), Filter("coverage", least=0.25, most=1)]
CASE = Case(NETWORK, view=View("town", "degree", FILTERS, IDS[1], 2, "Kind", "Calls", ["community"], ["New"]))


def reopened(**changes):
    document = json.loads(case_to_bytes(CASE)) | changes
    return open_case(Upload("case.tpd.json", json.dumps(document).encode()))[0]


def test_the_view_is_saved_and_each_part_of_it_is_optional():
    assert reopened() == CASE
    assert reopened(view=None).view == View()
    assert reopened(view={"filters": [{"column": "town"}]}).view == View(filters=[Filter("town")])


def test_a_removed_person_is_not_saved_as_the_focus():
    # The records do keep them, so that a later file cannot bring them back.
    removed = replace(edits.remove_people(CASE, [IDS[1]]), records=CASE.records)
    assert IDS[1].encode() not in case_to_bytes(removed)


@pytest.mark.parametrize(
    "view",
    [[], {"colour_by": 1}, {"steps": 0}, {"filters": ["x"]}, {"filters": [{"column": "a", "least": "1"}]}],
)
def test_a_damaged_view_is_refused(view):
    with pytest.raises(InputError, match="damaged"):
        reopened(view=view)
