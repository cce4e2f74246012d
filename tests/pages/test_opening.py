"""The dialog that opens a network, and how a case starts."""

from datetime import date

from tests.cases import FILES, SIX
from tpd_core import Case, Network, Person, ReadOptions, Upload, export_network, open_case

TYPED_RESOURCES = "Resources: people watched at a time"


def test_a_network_starts_with_few_resources_and_a_saved_case_keeps_its_own(visit):
    analyst, crowd = visit("Network"), Network([Person(f"P{number}") for number in range(150)])
    analyst.upload({"crowd.json": export_network(crowd, "json")})
    analyst.go("Plan")
    analyst.sees("Watching 10 of 150 people")
    assert analyst.widget("Resources").max == 20
    analyst.fill(TYPED_RESOURCES, 137)
    analyst.sees("Watching 137 of 150 people")
    analyst.fill("Resources", analyst.widget("Resources").value + 1)
    assert analyst.widget(TYPED_RESOURCES).value == 138
    analyst.open(Case(crowd))
    analyst.sees("Watching 30 of 150 people")


def test_a_call_log_is_narrowed_by_date_and_gets_a_plan(visit):
    calls = [("01", "02", 5), ("02", "03", 14), ("03", "02", 15), ("03", "04", 16), ("05", "01", 28)]
    rows = "".join(f"2025-01-{day:02},555-01{one},555-01{other},T1,T1\n" for one, other, day in calls)
    log = f"Date,Calling Number,Called Number,First Cell,Last Cell\n{rows}2025-01-20,5550104,555-0102,T1,T1"
    analyst = visit(case=SIX)
    analyst.offer({"calls.csv": log.encode()})
    analyst.sees("Check this: Found 1 phone number written in several ways")
    analyst.click("Merge the spellings of each phone number")
    analyst.sees("5 people and 5 ties, from 6 of 6 rows")
    analyst.fill("First day", date(2025, 1, 10))
    analyst.sees("5 people and 4 ties, from 5 of 6 rows")
    analyst.fill("Last day", date(2025, 1, 20))
    analyst.sees("3 people and 3 ties, from 4 of 6 rows")
    analyst.click("Open it")
    # One team for a triangle watches each for a third of the time, and a pair does 2.2 a third of the time.
    analyst.sees("expected damage of 0.74")  # Rounded up.


def test_a_bad_file_changes_nothing(visit):
    analyst = visit("Network")
    analyst.offer({**FILES, "people.csv": b"name,capability\nAna,2\nBo,-1\n"})
    analyst.sees("row 3")
    analyst.close_dialog()
    analyst.sees("19 people, 33 ties")


def test_an_ambiguous_file_offers_the_choice(visit):
    analyst = visit("Network")
    analyst.offer({"out.txt": b"% bip unweighted\n1 1\n2 1\n3 1\n3 2\n"})
    analyst.sees("2 people and 1 tie, such as 1 – 2")
    analyst.click("Read it so")
    analyst.sees("3 people and 3 ties.")


def test_the_analyst_picks_the_columns_when_no_choice_is_right(visit):
    analyst = visit("Network")
    analyst.offer({"cases.csv": b"from,to,who,whom\nAna,Ana,Ana,Bo\nCy,Cy,Cy,Di\nCy,Cy,Cy,Ed"})
    analyst.sees("Or point at the two columns")
    analyst.choose("One end of a tie", "who")
    analyst.choose("The other end", "whom")
    analyst.sees("5 people and 3 ties.")


def test_a_second_handset_is_added_under_its_own_owner(visit):
    log = "Number,Date,Duration\n{},2025-03-14 09:10:0{},60\n5550109,2025-03-15 10:00:00,{}"
    case = open_case(
        Upload("a.csv", log.format(5550102, 1, 5).encode()), options=ReadOptions(owner="5550101")
    )[0]
    analyst = visit("Network", case=case)
    analyst.click("Open…")
    analyst.choose("Source", "Add records")
    analyst.app.file_uploader[0].set_value([("b.csv", log.format("555-0101", 5, 90).encode(), "")])
    analyst.choose("Source", "Add records")
    assert analyst.widget("Owner of b").value == "5550102"
    analyst.click("Use this owner")
    analyst.click("Add them")
    ties = analyst.saved().network.ties
    assert [tie.attributes["contacts"] for tie in ties] == [1, 1, 1]


def test_start_empty_and_add_people(visit):
    analyst = visit("Schedule")
    analyst.click("Open…")
    analyst.choose("Source", "Start empty")
    analyst.click("Open an empty network")
    analyst.sees("nobody in this network")
    analyst.go("Network")
    for name in ("Ana", "Bo"):
        analyst.fill("New person's name", name)
        analyst.click("Add")
    analyst.go("Plan")
    analyst.sees("expected damage of 0.50")


def test_a_saved_case_reopens_whole_for_someone_else(visit):
    analyst = visit(case=SIX)
    analyst.settle()
    case = analyst.saved()
    other = visit()
    other.sees("19 people, 33 ties")
    other.open(case)
    other.sees("Watching 1 of 6 people")
    other.settle()
    reopened = other.saved()
    assert reopened.network.capabilities.tolist() == [2.5, 1, 1, 3, 1, 1]
    assert reopened == case
    assert reopened.solution is not None
