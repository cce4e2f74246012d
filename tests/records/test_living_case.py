"""Adding files to a case: what stands, what is said, and what can be undone."""

import datetime
import json
from dataclasses import replace
from pathlib import Path

import pytest

import tpd_core as api
from tpd_core.cli import main
from tpd_core.formats import CALLS_NEXT_FILES, case_to_bytes, sample_folder, table_to_csv
from tpd_core.model import edits
from tpd_core.model.recording import give_reason, history_table, record_changes, record_draw
from tpd_core.model.withdrawals import note_withdrawals
from tpd_core.report.briefing.anonymity import Redactor
from tpd_core.report.briefing.withheld import withheld_names, withheld_values

APRIL = [sample_folder() / name for name in CALLS_NEXT_FILES]
DATA = Path(__file__).parents[1] / "data"


def file(*rows, top="from,to,date"):
    return api.Upload("file.csv", "\n".join([top, *rows]).encode())


def opened(*rows, top="from,to,date", **options):
    return api.open_case(file(*rows, top=top), options=api.ReadOptions(**options))[0]


def reopened(case):
    return api.open_case(api.Upload("case", case_to_bytes(case)))[0]


def tie(case, *ends):
    return next(tie for tie in case.network.ties if tie.ends == set(ends))


@pytest.fixture(scope="module")
def calls():
    return api.open_case("calls")[0]


def test_the_second_month_brings_newcomers_and_a_changed_number(calls):
    case = api.keep_rule(calls, api.Rule("capability", "Role", {"courier": 4}))
    case = api.mark_people(case, ["Rowan Marlowe"], "arrested", datetime.date(2025, 3, 31))
    update = api.add_records(case, APRIL, reason="April's return")
    newcomers = [line.split(",") for line in APRIL[1].read_text().splitlines()[1:]]
    network = update.case.network
    assert {person: network.find(person).capability for person in update.new_people} == {
        row[0]: 4 if row[2] == "courier" else 1 for row in newcomers
    }
    assert update.repeated_contacts == APRIL[0].read_text().count(",2025-03-") > 0
    assert [mark.name for mark in update.active_again] == ["Rowan Marlowe"]
    assert update.joined_groups and not update.warnings and not update.disagreements
    changed = api.find_duplicates(network)[0]
    assert newcomers[-1][0] in (changed.kept, changed.merged)
    assert {changed.kept, changed.merged} & set(update.gone_quiet)
    assert update.case.history[-1].reason == "April's return"
    assert api.add_records(update.case, APRIL).case is update.case
    one_by_one = api.add_records(api.add_records(case, APRIL[0]).case, APRIL[1]).case
    assert set(one_by_one.network.people) == set(network.people)


def test_an_edit_stands_against_a_file_and_what_was_not_edited_follows_it():
    top = "id,name,capability,Role"
    case = api.open_case(
        file("a,b,2030-01-01", "b,c,2030-01-01", "a,d,2030-01-01"), file("a,Ana,2,x", "b,Bo,2,x", top=top)
    )[0]
    case = edits.remove_people(
        edits.change_person(case, replace(case.network.find("a"), capability=5)), ["c"]
    )
    case = edits.with_network(case, case.network.people, [tie(case, "a", "b")])
    update = api.add_records(
        case, [file("a,Ana,3,y", "b,Bob,1,x", top=top), file("c,a,2030-02-01", "d,a,2030-02-01")]
    )
    assert update.case.network.people[:2] == (
        api.Person("a", 5, "Ana", {"Role": "y"}),
        api.Person("b", 1, "Bob", {"Role": "x"}),
    )
    assert update.disagreements == (
        "c is in the new records, and stays removed.",
        "Ana: the capability stays 5, though the new records give 3.",
        "The tie between Ana and d is in the new records, and stays removed.",
    )


def test_a_file_laid_out_like_an_earlier_one_is_read_as_that_was():
    top = "from,to,payer,payee"
    case = opened("a,b,c,d", "b,a,d,e", top=top, source_column="payer", target_column="payee")
    assert api.add_records(reopened(case), file("a,x,e,f", top=top)).new_ties == (("e", "f"),)


def test_dates_in_doubt_are_settled_by_a_file_in_either_order():
    files = [file("a,b,02/03/2030"), file("a,b,02/13/2030")]
    for first, second in (files, files[::-1]):
        case = api.add_records(api.open_case(first)[0], second).case
        assert tie(case, "a", "b").attributes["first contact"] == "2030-02-03"


def test_wider_dates_find_what_the_first_reading_left_out():
    top = "source,target,date,source name,strength"
    case = opened("a,b,2030-01-01,Ana,4", "b,c,2030-02-01,Bo,2", top=top, since="2030-02-01")
    wider = api.narrow_records(case).case
    assert (wider.network.find("a").name, tie(wider, "a", "b").strength) == ("Ana", 4)


def test_later_spellings_of_a_number_and_aliases_are_followed():
    case = opened("07700 900001,07700 900002,2030-01-01", merge_numbers=True)
    update = api.add_records(
        case, file("+447700900001,07700 900002,2030-01-01", "+447700900001,07700 900002,2030-01-02")
    )
    assert (update.new_people, update.new_contacts, update.repeated_contacts) == ((), 1, 1)
    named = api.Case(api.Network([api.Person("1", name="Ana"), api.Person("2", name="Nan")]))
    assert api.add_records(api.merge_people(named, "1", "2"), file("Nan,Cy,2030-01-01")).new_ties == (
        ("1", "Cy"),
    )


@pytest.mark.parametrize("name", ["case_v1.tpd.json", "full_v2.tpd.json"])
def test_a_released_case_takes_new_records(name):
    case = api.open_case(DATA / name)[0]
    first = case.network.ids[0]
    update = api.add_records(case, file(f'"{first}",Newcomer,2030-01-01'))
    assert update.case.network.people[:-1] == case.network.people
    assert update.case.network.ties[:-1] == case.network.ties
    assert "counts twice" in update.warnings[0]
    rest = replace(update.case, network=case.network, records=case.records, history=(), recent_changes=())
    assert rest == note_withdrawals(case)
    assert reopened(update.case).records == update.case.records


def test_totals_without_their_contacts_are_added_to():
    old = api.Case(opened("a,b,2030-01-01", "a,b,2030-01-02").network)
    attributes = tie(api.add_records(old, file("a,b,2030-01-05")).case, "a", "b").attributes
    assert [attributes[name] for name in ("contacts", "first contact", "last contact")] == [
        3,
        "2030-01-01",
        "2030-01-05",
    ]


def test_a_graph_file_can_be_added_and_a_removal_stands():
    case = api.open_case("krebs19")[0]
    gone, *others = case.network.people
    case = replace(case, network=api.Network(others, (t for t in case.network.ties if gone.id not in t.ends)))
    ids = api.add_records(case, "krebs37").case.network.ids
    assert set(ids) == {*case.network.ids, *api.read_network("krebs37").network.ids} - {gone.id}


def test_undoing_a_merge_or_a_mark_gives_back_overrides_teams_and_lists(calls):
    one, other = calls.network.ids[:2]
    case = replace(
        edits.change_person(calls, replace(calls.network.find(other), capability=6)),
        settings=api.Settings(5, must_watch=(other,), shortlist=(one, other)),
        options=api.SolveOptions(teams=api.Teams(pins={other: 2})),
        authorities=api.Authorities(ends={other: datetime.date(2030, 1, 1)}),
        plots_of_concern=(api.PlotOfConcern((one, other), "Command"),),
    )
    merged = reopened(api.merge_people(case, one, other))
    assert (merged.network.find(one).capability, merged.settings.must_watch) == (6, (one,))
    marked = reopened(api.mark_people(case, [other], "gone"))
    assert other not in marked.game().network.index
    for back in (api.undo_merge(merged, other), api.unmark_people(marked, [other])):
        assert set(back.network.people) == set(case.network.people)
        assert replace(back, network=case.network, records=case.records, history=()) == case


def test_codes_cover_aliases_and_those_who_left(calls):
    case = api.mark_people(
        api.merge_people(calls, "Hesper Birchall", "Alden Fernhill"), ["Rowan Marlowe"], "gone"
    )
    codes = {person: f"P{number}" for number, person in enumerate(case.network.ids)}
    withheld = withheld_names(case, None), withheld_values(case)
    text = Redactor(case.network, *withheld).redact("Alden Fernhill on 07700 900738 met Rowan Marlowe", codes)
    assert text == "P0 on P0 met [name]"


def test_duplicates_have_reasons_and_numbered_names_are_none():
    names = [
        "07700 900123",
        "+44 7700 900123",
        "José Núñez",
        "Nunez, Jose",
        "Mohamed Salem",
        "Mohammed Salem",
    ]
    names += ["R. Holt", "Rena Holt", "Suspect 11", "Suspect 12", "Subject A", "Subject B", "07700 900124"]
    found = api.find_duplicates(api.Network(map(api.Person, names)))
    assert [(pair.kept, pair.merged) for pair in found] == list(zip(names[:8:2], names[1:8:2], strict=True))
    assert [pair.reason.split()[-1] for pair in found] == ["number.", "name.", "alike.", "initial."]


def test_the_history_is_a_table_that_no_spreadsheet_runs(calls):
    case = record_changes(calls, edits.set_override(calls, calls.network.ids[:1], "cannot_watch"))
    case = give_reason(record_draw(case, datetime.date(2030, 1, 1), 7), 0, "=1+1")
    assert [row[1:] for row in history_table(reopened(case))[1:]] == [
        ("override", "Added to cannot-watch: Hesper Birchall.", "=1+1"),
        ("draw", "Drew 7 days from 2030-01-01.", ""),
    ]
    assert b",'=1+1" in table_to_csv(history_table(case))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda case: api.narrow_records(case, "2040-01-01"), "No tie is left.*2025-01-03"),
        (lambda case: api.narrow_records(api.Case(case.network), last_days=9), "no contacts"),
        (lambda case: api.mark_people(case, case.network.ids[:1], "dead"), "arrested, gone, cleared"),
        (lambda case: api.undo_merge(case, "x"), "has been merged"),
        (lambda case: api.add_records(case, api.Upload("empty.csv", b"")), "empty.csv"),
    ],
)
def test_a_slip_gets_a_message(calls, change, message):
    with pytest.raises(api.InputError, match=message):
        change(calls)


@pytest.mark.parametrize("damage", [{"rows": 5}, {"ids": []}, {"rows": 10**9}, {"columns": {}}])
def test_damaged_contacts_are_refused(calls, damage):
    document = json.loads(case_to_bytes(calls))
    document["records"]["contacts"] |= damage
    with pytest.raises(api.InputError, match="damaged"):
        api.open_case(api.Upload("case", json.dumps(document).encode()))


def test_the_command_adds_files_and_then_narrows(tmp_path, capsys):
    path = str(tmp_path / "case.tpd.json")
    assert main(["export", "calls", "-o", path]) == 0
    capsys.readouterr()
    assert main(["update", path, *map(str, APRIL), "-o", path, "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["new_people"]) == 7
    assert main(["update", path, "--last-days", "30", "-o", path]) == 0
    ties = api.open_case(path)[0].network.ties
    assert sum(tie.attributes["contacts"] for tie in ties) == APRIL[0].read_text().count(",2025-04-")
    assert main(["update", path]) == 2
