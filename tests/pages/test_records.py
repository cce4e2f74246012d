"""Adding records to a case, and what the Network page then offers."""

from datetime import date

from tpd_core import Game, Upload, open_case, solve
from tpd_core.formats import case_to_bytes

MAY = b"from,to,date\nAna Ruiz,Bo,2030-05-01\nBo,Cy,2030-05-02\n"
JUNE = b"from,to,date\nBo,Cy,2030-05-02\nBo,Cy,2030-06-01\nDi,Eve,2030-06-02\nRUIZ Ana,Di,2030-06-03\n"
CASE = open_case(Upload("may.csv", MAY))[0]
BOTH = open_case([Upload("may.csv", MAY), Upload("june.csv", JUNE)])[0]


def offer_more(analyst, data):
    analyst.click("Open…")
    analyst.choose("Source", "Add records")
    analyst.app.file_uploader[0].set_value([("june.csv", data, "")])
    analyst._run()


def test_records_are_previewed_added_and_undone(visit):
    analyst = visit("Network", CASE.with_solution(solve(Game(CASE.network, resources=1))))
    offer_more(analyst, JUNE)
    analyst.sees("3 new people and 2 new ties")
    analyst.sees("Contacts: 3 new, and 1 that the case had")
    analyst.sees("3 people, 2 ties")
    analyst.fill("Reason", "June's return")
    analyst.click("Add them")
    analyst.sees("Gone quiet: Ana Ruiz")
    analyst.sees("A new plan cuts")
    # The old plan never watches the three newcomers, who do 3 and 0.1 for each end of their two ties.
    assert analyst.figure("Keeping the old plan") == "3.40"
    saved = analyst.saved()
    assert saved.history[-1].reason == "June's return"
    analyst.click("Undo")
    analyst.sees("3 people, 2 ties")
    assert "Gone quiet" not in analyst.text

    colleague = visit("Network", saved)
    colleague.click("Records")
    colleague.sees("A new plan cuts")
    assert colleague.figure("Keeping the old plan") == "3.40"
    colleague.click("Done")
    assert "Gone quiet" not in colleague.text and colleague.saved().recent_changes


def test_a_disagreement_is_shown_first_and_a_known_file_changes_nothing(visit):
    analyst = visit("Network", CASE)
    analyst.choose("Search by name", "Cy")
    analyst.click("Remove this person")
    offer_more(analyst, JUNE)
    analyst.sees("Cy is in the new records, and stays removed.")
    analyst.close_dialog()
    offer_more(analyst, MAY)
    analyst.sees("Nothing would change.")
    assert analyst.widget("Add them") is None


def test_an_ambiguous_file_is_asked_about(visit):
    analyst = visit("Network", CASE)
    offer_more(analyst, b"% bip unweighted\n1 1\n2 1\n3 1\n3 2\n")
    analyst.click("Read it so")
    analyst.sees("3 new people and 3 new ties")


def test_a_saved_case_with_new_files_is_opened_and_added_to(visit):
    analyst = visit("Network")
    analyst.offer({"june.csv": JUNE, "heron.tpd.json": case_to_bytes(CASE)})
    analyst.click("Open and add")
    analyst.sees("6 people, 4 ties")
    analyst.sees("Gone quiet: Ana Ruiz")
    analyst.click("Likely duplicates")
    analyst.click("Merge")
    assert "Gone quiet" not in analyst.text  # She is one of the newcomers.
    analyst.click("Undo")
    analyst.click("Undo")
    analyst.sees("3 people, 2 ties")


def test_dates_are_narrowed_and_widened(visit):
    analyst = visit("Network", BOTH)
    analyst.click("Records")
    analyst.click("Which contacts count")
    analyst.fill("First day", date(2030, 6, 2))
    analyst.click("Count these")
    analyst.sees("Left out: 3 people and 2 ties")
    analyst.fill("First day", None)
    analyst.click("Count these")
    analyst.sees("6 people, 4 ties")


def test_a_duplicate_is_merged_found_by_its_alias_and_separated(visit):
    analyst = visit("Network", BOTH)
    analyst.click("Records")
    analyst.click("Likely duplicates")
    analyst.sees("are the same name")
    analyst.click("Merge")
    analyst.choose("Search by name", "also RUIZ Ana")
    analyst.sees("Also known as: RUIZ Ana")
    analyst.click("Back to the tables")
    analyst.click("Records")
    analyst.click("Merged records")
    analyst.click("Separate")
    assert set(analyst.saved().network.ids) == set(BOTH.network.ids)


def test_marking_shows_the_damage_and_is_taken_back(visit):
    analyst = visit("Network", CASE)
    analyst.choose("Search by name", "Bo")
    analyst.click("Mark as…")
    analyst.fill("Since", date(2030, 5, 20))
    analyst.click("Mark")
    analyst.sees("to 0.50")  # One team for two people who have no tie.
    offer_more(analyst, JUNE)
    analyst.sees("Active again: Bo, who was marked as arrested on 2030-05-20")
    analyst.close_dialog()
    analyst.click("Records")
    analyst.click("Arrested, gone or cleared")
    analyst.click("Unmark")
    analyst.sees("raises the worst-case damage from 0.50")


def test_a_rule_is_kept_until_it_is_forgotten(visit):
    analyst = visit("Network", CASE)
    analyst.click("Capability by rule")
    analyst.click("Apply")
    assert len(analyst.saved().records.rules) == 1
    analyst.click("Rules kept for newcomers")
    analyst.sees("1 to 5")
    analyst.click("Forget")
    case = analyst.saved()
    assert (case.records.rules, case.network.find("Bo").capability) == ((), 5)
