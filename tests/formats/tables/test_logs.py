"""Call records: counted, narrowed, merged and pooled, against sums worked out here."""

import csv
import datetime
import json
from collections import defaultdict

import pytest

from tpd_core import AmbiguousFile, InputError, ReadOptions, Upload, read_network
from tpd_core.formats import limits, sample_folder

with (sample_folder() / "calls_log.csv").open(newline="") as log:
    CALLS = list(csv.DictReader(log))


def read(*texts, **options):
    files = [Upload(f"file {number}", text.encode()) for number, text in enumerate(texts, 1)]
    return read_network(files, options=ReadOptions(**options))


def asked(*texts, **options):
    with pytest.raises(AmbiguousFile) as raised:
        read(*texts, **options)
    return raised.value


def contacts(imported):
    return {"–".join(sorted(tie.ends)): tie.attributes.get("contacts") for tie in imported.network.ties}


@pytest.mark.parametrize("strength_from", ["contacts", "duration"])
@pytest.mark.parametrize(("since", "until", "least"), [(None, None, 1), ("2025-02-01", "2025-02-28", 3)])
def test_ties_sum_up_their_calls(strength_from, since, until, least):
    calls = defaultdict(list)
    for call in CALLS:
        if (since or "0") <= call["Date"] <= (until or "9"):
            calls[frozenset((call["Caller"], call["Callee"]))].append(call)
    calls = {ends: rows for ends, rows in calls.items() if len(rows) >= least}
    options = ReadOptions(strength_from=strength_from, since=since, until=until, min_contacts=least)
    imported = read_network(sample_folder() / "calls_log.csv", options=options)
    assert {tie.ends for tie in imported.network.ties} == calls.keys()
    assert set(imported.network.ids) == set().union(*calls)
    seconds = {ends: sum(int(call["Duration (s)"]) for call in rows) for ends, rows in calls.items()}
    amounts = seconds if strength_from == "duration" else {ends: len(rows) for ends, rows in calls.items()}
    for tie in imported.network.ties:
        days = sorted(call["Date"] for call in calls[tie.ends])
        kept = [
            tie.attributes[key] for key in ("contacts", "first contact", "last contact", "total duration")
        ]
        assert kept == [len(days), days[0], days[-1], seconds[tie.ends]]
        assert tie.strength == pytest.approx(amounts[tie.ends] * len(calls) / sum(amounts.values()))
    assert (imported.report.log.contacts, imported.report.log.kept) == (
        len(CALLS),
        sum(map(len, calls.values())),
    )


@pytest.mark.parametrize(
    "style",
    [
        "%Y-%m-%d",
        "%Y-%m-%dT%H:%M:%SZ",
        "%d/%m/%Y %H:%M",
        "%m/%d/%y %I:%M:%S %p",
        "%d.%m.%Y",
        "%d-%b-%y",
        "%a %B %d, %Y",
        "%Y%m%d",
        "%Y%m%d%H%M%S",
        "unix",
    ],
)
def test_dates_in_any_style_narrow_a_log(style):
    def written(day):
        moment = datetime.datetime(2024, 3, day, 23, 30, tzinfo=datetime.UTC)
        return str(int(moment.timestamp())) if style == "unix" else moment.strftime(style)

    text = "from;to;when\n" + "".join(f"Ana;Bo;{written(day)}\n" for day in (2, 9, 14, 25))
    (tie,) = read(text, since=datetime.date(2024, 3, 9), until="2024-03-14").network.ties
    assert [tie.attributes[key] for key in ("contacts", "first contact", "last contact")] == [
        2,
        "2024-03-09",
        "2024-03-14",
    ]


def test_the_order_of_day_and_month_is_a_warning_and_then_a_question():
    text = "from,to,date\nAna,Bo,01/02/2024\nAna,Bo,02/01/2024\nBo,Cy,03/01/2024"
    assert "day or the month first" in read(text).report.warnings[0]
    day_first, month_first = asked(text, since="2024-02-01").choices
    assert contacts(read(text, **vars(day_first.options))) == {"Ana–Bo": 1}
    assert contacts(read(text, **vars(month_first.options))) == {"Ana–Bo": 1, "Bo–Cy": 1}


def test_durations_in_any_style():
    text = "from,to,duration\n" + "".join(
        f"Ana,Bo,{cell}\n" for cell in ("1:00:01", "2:03", "1m 5s", "7", "soon")
    )
    imported = read(text, strength_from="duration")
    assert imported.network.ties[0].attributes["total duration"] == 3601 + 123 + 65 + 7
    assert "'soon' in row 6" in imported.report.warnings[0]


def test_narrowing_comes_before_the_limits(monkeypatch):
    monkeypatch.setitem(limits.LIMITS, "people", 5)
    text = "from,to\n" + "Ana,Bo\n" * 2 + "".join(f"Ana,P{number}\n" for number in range(9))
    with pytest.raises(InputError, match="least number of contacts"):
        read(text)
    assert read(text, min_contacts=2).network.ids == ("Ana", "Bo")


def test_each_subjects_records_make_one_network_and_a_shared_call_counts_once():
    ana = "Date,Time,A Number,B Number\n2024-01-13,10:01,5550101,5550102\n2024-01-14,10:07,5550101,5550103"
    bo = "Start;Called;Calling\n13/01/2024 10:01;5550102;5550101\n13/01/2024 18:00;5550101;5550102"
    people = "Number,Name,Role\n5550101,Ana,leader\n5550109,Di,driver"
    for files in ((ana, bo, people), (people, bo, ana)):
        imported = read(*files)
        assert contacts(imported) == {"5550101–5550102": 2, "5550101–5550103": 1}
        assert set(imported.network.labels.values()) == {"Ana", "Di", "5550102", "5550103"}
    assert contacts(read(ana, bo, source_column="A Number", target_column="B Number")) == contacts(imported)


def test_one_number_in_several_spellings_is_pointed_out_and_merged_on_request():
    text = (
        "caller,callee\n07700 900001,07700 900002\n+447700900001,07700900002\n0044 7700 900001,07700 900003"
    )
    apart = read(text)
    assert len(apart.network) == 6
    assert "2 phone numbers written in several ways" in apart.report.warnings[0]
    merged = read(text, "id,name\n+44 (0)7700 900003,Cy", merge_numbers=True)
    assert set(merged.network.labels.values()) == {"07700 900001", "07700 900002", "Cy"}
    assert sorted(contacts(merged).values()) == [1, 2] and not merged.report.warnings


def test_a_number_that_two_countries_have_is_not_merged():
    text = "caller,callee\n+44 7700 900001,5550101\n+33 7700 900001,5550101\n07700 900001,5550101"
    assert len(read(text, merge_numbers=True).network) == 4


@pytest.mark.parametrize(
    "rounded", ["4.47701E+11;4.47702E+11", "4,47701E+11;447700900123", "447701000000;447702000000"]
)
def test_rounded_numbers_stop_the_reading(rounded):
    with pytest.raises(InputError, match=r"Row 2 .* Excel has rounded"):
        read(f"caller;callee\n{rounded}")


def test_a_blank_end_is_kept_or_skipped():
    text = "caller,callee\n5550101,5550102\n5550103,\n5550101,Unknown"
    keep, skip = (read(text, **vars(way.options)) for way in asked(text).choices)
    assert keep.network.ids == ("5550101", "5550102", "5550103")
    assert skip.network.ids == ("5550101", "5550102")
    assert "'Unknown'" in read(text.replace("5550103,\n", "")).report.warnings[0]


def test_an_operators_preamble_footer_and_towers_are_passed_over():
    calls = [f"55501{a:02},55501{b:02},1{a}/01/2024,T{a},T{a}" for a, b in [(1, 2), (3, 1), (1, 4), (4, 2)]]
    text = "\n".join(
        [
            "Name,Ana Ruiz",
            "From,11/01/2024,To,14/01/2024",
            "Soittaja,Vastaaja,Päivä,Alku,Loppu",
            *calls,
            "Rivejä,4",
        ]
    )
    imported = read(text)
    assert (len(imported.network), len(imported.network.ties), imported.report.warnings) == (4, 4, ())


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("from,to\nAna,Bo", {"since": "2024-01-01"}, "No column of dates"),
        ("from,to\nAna,Bo", {"strength_from": "duration"}, "No column of durations"),
        ("from,to,date\nAna,Bo,2023-05-06", {"since": "2024-01-01"}, "runs from 2023-05-06"),
        ("from,to\nAna,Bo", {"since": "1 May"}, "2025-01-31, not '1 May'"),
        ("from,to\nAna,Bo", {"since": "2024-02-01", "until": "2024-01-01"}, "backwards"),
        ("from,to\nAna,Bo", {"min_contacts": 0}, "least number of contacts"),
        ('{"links": [["a", "b"]]}', {"min_contacts": 2}, "one tie a row"),
    ],
)
def test_an_option_that_cannot_apply_says_why(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_the_command_line_takes_several_files_and_prints_warnings_first(tpd, tmp_path):
    for name, rows in {"a.csv": "5550101,5550102\n" * 2, "b.csv": "555-0101,5550103\n"}.items():
        (tmp_path / name).write_text("caller,callee\n" + rows)
    files = tmp_path / "a.csv", tmp_path / "b.csv"
    assert tpd("solve", *files, "-r", 1).err.startswith("WARNING: Found 1 phone number")
    flags = ("--merge-numbers", "--min-contacts", 2, "--strength-from", "contacts", "--json")
    report = json.loads(tpd("inspect", files[0], "--also", files[1], *flags).out)
    assert (report["people"], report["ties"], report["warnings"], report["log"]["kept"]) == (2, 1, [], 2)
    assert "replace the input" in tpd("export", *files, "-o", files[1]).err


def test_one_subjects_records_have_their_number_in_every_row():
    towers = ["404-10-453-4782", "404-10-871-1033", "404-10-453-2210"]
    calls = [f"'5550101',{towers[n % 3]},'55501{n % 4 + 2:02}',{towers[n // 4]}" for n in range(12)]
    imported = read("\n".join(["Target No,First CGI,B Party No,Last CGI", *calls]))
    assert contacts(imported) == {f"5550101–555010{other}": 3 for other in "2345"}
