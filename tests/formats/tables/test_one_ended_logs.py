"""Handsets' logs and bills, which name only the other party."""

import datetime
import json
import random
import shlex
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tpd_core import (
    AmbiguousFile,
    InputError,
    ReadOptions,
    Upload,
    add_records,
    merge_people,
    open_case,
    read_network,
)
from tpd_core.formats import case_to_bytes

ANA, BO, CY = (f"+44770090000{digit}" for digit in "123")
START = datetime.datetime(2025, 3, 14, 23, 50, tzinfo=datetime.UTC)


def national(number):
    return f"0{number[3:7]} {number[7:]}"


def as_csv(calls, name="calls.csv"):
    """Each call is the other party, its second from START, and its length."""
    rows = [
        f"{who},Outgoing,{START + datetime.timedelta(seconds=at):%F %T},{length}" for who, at, length in calls
    ]
    return Upload(name, "\n".join(["Number,Type,Date,Duration", *rows]).encode())


def as_json(calls, name="calls.json"):
    records = [
        {"_id": str(row), "number": who, "date": f"{START.timestamp() + at:.0f}000", "duration": length}
        for row, (who, at, length) in enumerate(calls)
    ]
    return Upload(name, json.dumps(records).encode())


def contacts(network):
    """By the last digits of the two numbers."""
    return {"".join(sorted(end[-1] for end in tie.ends)): tie.attributes["contacts"] for tie in network.ties}


def asked(files, **options):
    with pytest.raises(AmbiguousFile, match="owner") as raised:
        read_network(files, options=ReadOptions(**options))
    return raised.value


ANAS = as_csv([(BO, 0, 60), (CY, 500, 30), (BO, 900, 200)], "ana.csv")
BOS = as_json([(national(ANA), 4, 61), (national(ANA), 904, 200), (national(CY), 2000, 9)], "bo.json")


@settings(max_examples=25)
@given(st.integers(0, 10**9))
def test_handsets_give_each_call_once_whether_read_together_or_added(seed):
    rng, calls, clock = random.Random(seed), [], 0
    for _ in range(rng.randint(8, 30)):
        calls.append((*rng.sample([ANA, BO, CY], 2), clock, length := rng.choice([0, 0, 8, 45, 300])))
        clock += length + rng.choice([12, 30, 4000])
    calls += [(ANA, BO, clock, 50), (BO, CY, clock + 900, 50), (CY, ANA, clock + 2000, 50)]
    files = []
    for owner in (ANA, BO, CY):
        skew, spelled = rng.randint(-15, 15), rng.choice([str, national])
        own = [
            (spelled(one if other == owner else other), at + skew, length and length + rng.randint(0, 2))
            for one, other, at, length in calls
            if owner in (one, other)
        ]
        files.append(rng.choice([as_csv, as_json])(own))
    truth = Counter("".join(sorted((one[-1], other[-1]))) for one, other, *_ in calls)
    together = open_case(files, options=ReadOptions(owner=[ANA, BO, CY]))[0]
    case = open_case(files[0], options=ReadOptions(owner=ANA))[0]
    for file, owner in zip(files[1:], (BO, CY), strict=True):
        case = open_case(Upload("saved", case_to_bytes(case)))[0]
        case = add_records(case, file, options=ReadOptions(owner=owner)).case
    assert contacts(together.network) == contacts(case.network) == truth
    assert len(together.network) == len(case.network) == 3


@pytest.mark.parametrize(
    ("anas", "bos", "count"),
    [
        ([(0, 5)], [(40, 120)], 2),  # Each has lost the other's call.
        ([(0, 20)], [(3, 0)], 1),  # Voicemail took it.
        ([(0, 120)], [(35, 95)], 1),  # A bill rounds the time down, and the length up.
        ([(0, 30)], [(90, 30)], 2),
    ],
)
def test_which_rows_are_one_call(anas, bos, count):
    files = [as_csv([(who, *call) for call in calls]) for who, calls in ((BO, anas), (ANA, bos))]
    assert contacts(read_network(files, options=ReadOptions(owner=[ANA, BO])).network) == {"12": count}


def test_one_handsets_files_share_a_clock():
    files = [as_csv([(BO, 0, 0), (BO, 500, 9)]), as_json([(BO, 20, 0), (BO, 500, 9)])]
    imported = read_network(files, options=ReadOptions(owner=ANA))
    assert contacts(imported.network) == {"12": 3}
    assert "read as one person's" in imported.report.warnings[0]


def test_clocks_an_hour_apart_are_pointed_out():
    late = as_csv([(ANA, -3600, 60), (ANA, -2700, 200)])
    assert "time zones" in read_network([ANAS, late], options=ReadOptions(owner=[ANA, BO])).report.warnings[0]
    case = open_case(ANAS, options=ReadOptions(owner=ANA))[0]
    assert "time zones" in add_records(case, late, options=ReadOptions(owner=BO)).warnings[0]


@pytest.mark.parametrize(
    ("name", "preamble", "owner"),
    [
        ("bill.csv", "Account number,88123456\nMobile number,07700 900001\n\n", "07700 900001"),
        ("bill.csv", "Subscriber: Ana Ruiz\n", "Ana Ruiz"),
        ("calls_+447700900001_2025-03-20.csv", "", ANA),
        ("calls-20250320091011.csv", "", "Owner of calls-20250320091011"),
    ],
)
def test_the_owner_is_guessed_and_never_taken_unasked(name, preamble, owner):
    file = Upload(name, preamble.encode() + ANAS.data)
    (way,) = asked(file).choices
    assert repr(owner) in way.label and "3 people and 2 ties" in way.label
    assert read_network(file, options=way.options).network.ids == (owner, BO, CY)


def test_two_files_of_one_name_get_two_stand_ins():
    files = [as_csv([(CY, 0, 5)]), as_csv([(CY, 900, 7)])]
    assert len(read_network(files, options=asked(files).choices[0].options).network) == 3


def test_two_logs_show_each_others_owner():
    imported = read_network([ANAS, BOS], options=asked([ANAS, BOS]).choices[0].options)
    assert contacts(imported.network) == {"12": 2, "13": 1, "23": 1}
    assert read_network([ANAS, BOS], options=imported.report.understood).network == imported.network


def test_a_later_log_with_the_same_headings_is_not_the_first_owners():
    case = open_case(ANAS, options=ReadOptions(owner=ANA))[0]
    files = [ANAS, as_csv([(ANA, 2, 60), (CY, 3000, 5)])]
    with pytest.raises(AmbiguousFile, match="owner") as raised:
        add_records(case, files)
    options = raised.value.choices[0].options
    assert options == ReadOptions(owner=["", BO])
    update = add_records(case, files, options=options)
    assert (update.new_contacts, update.repeated_contacts, update.new_people) == (1, 1, ())


def test_an_owner_without_a_number_is_warned_of_and_can_be_merged_later():
    case, report = open_case([ANAS, BOS], options=ReadOptions(owner=["Ana", BO]))
    assert "'Ana' has no number" in report.warnings[0]
    assert contacts(merge_people(case, national(ANA), "Ana").network) == {"12": 2, "13": 1, "23": 1}


def test_an_owner_may_go_by_the_name_that_another_log_has():
    named = Upload("bo.csv", f"name,number,date,duration\nAna Ruiz,{ANA},2025-03-14 23:50:03,60".encode())
    network = read_network([ANAS, named], options=ReadOptions(owner=["ana ruiz", f"Bo Lind {BO}"])).network
    assert dict(network.labels) == {ANA: "Ana Ruiz", BO: "Bo Lind", CY: CY}


@pytest.mark.parametrize(
    "text",
    [
        f"Time,From,To\n2025-03-14,{BO},\n2025-03-15,,{CY}",
        f"Time,From,To\n2025-03-14,{BO},Me\n2025-03-15,Me,{CY}",
        f"No,Parties,Time\n1,From: {BO} Bo,2025-03-14\n2,To: {CY},2025-03-15",
        f"number,date,duration\n{BO},2025-03-14,5\n-2,2025-03-14,0\nPrivate,2025-03-14,7\n{CY},2025-03-15,9",
        f"address,date,service_center\n{BO}~{CY},2025-03-14,+447802000332\n{BO},2025-03-15,+447802000332",
    ],
)
def test_other_ways_to_leave_the_owner_out(text):
    network = read_network(Upload("log", text.encode()), options=ReadOptions(owner=ANA)).network
    assert contacts(network).keys() == {"12", "13"} and len(network) == 3


def test_a_table_of_people_with_numbers_and_dates_is_no_log():
    people = Upload(
        "people.csv",
        f"phone,name,added,total duration\n{ANA},Ana,2025-01-02,5\n{BO},Bo,2025-01-03,7".encode(),
    )
    network = read_network(
        [people, ANAS], options=asked([people, ANAS], owner=["", ""]).choices[0].options
    ).network
    assert network.find(BO).name == "Bo"
    with pytest.raises(InputError, match="3 owners for 2 files"):
        read_network([people, ANAS], options=ReadOptions(owner=["", ANA, BO]))


def test_a_renamed_contact_is_told_from_a_column_of_callers():
    def log(names):
        rows = [f"{name},555010{n % 6},2025-03-14,{n}" for n, name in enumerate(names)]
        return Upload("log", "\n".join(["Name,Number,Date,Duration", *rows]).encode())

    asked(log([*"ABCDEF", *"ABCDEG"]))
    assert len(read_network(log("AAABBB" * 2)).network) == 8


def test_a_bill_whose_places_are_read_as_its_ends_is_doubted():
    rows = [f"2025-03-1{n},{(BO, CY)[n % 2]},{'LM'[n // 3]}town,{'MNO'[n // 2]}town" for n in range(6)]
    bill = Upload("bill", "\n".join(["Date,Number,Origin,Destination", *rows]).encode())
    assert "those in 'Number'" in read_network(bill).report.warnings[0]
    imported = read_network(bill, options=ReadOptions(target_column="Number", owner=ANA))
    assert contacts(imported.network) == {"12": 3, "13": 3}


def test_the_command_line_prints_the_flags_that_work(tpd, tmp_path):
    ana, bo, case = (tmp_path / name for name in (ANAS.name, BOS.name, "case.tpd.json"))
    ana.write_bytes(ANAS.data)
    bo.write_bytes(BOS.data)
    flags = shlex.split(tpd("inspect", ana, bo).err.partition("Choose with:")[2].partition(" (")[0])
    assert flags == ["--owner", national(ANA), "--owner", BO]
    assert "3 people, 3 ties" in tpd("inspect", ana, bo, *flags).out
    tpd("export", ana, "--owner", ANA, "-o", case)
    assert "New contacts: 1, beside 2" in tpd("update", case, bo, "--owner", BO).out
