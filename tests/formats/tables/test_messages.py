"""E-mail, chats, cells that hold both ends, summaries, and rows that are no data."""

import json

import pytest

from tpd_core import (
    AmbiguousFile,
    InputError,
    ReadOptions,
    Upload,
    add_records,
    narrow_records,
    open_case,
    read_network,
)
from tpd_core.formats import case_to_bytes
from tpd_core.formats.tables.columns.parties import parties_in


def read(text, **options):
    return read_network(Upload("file", text.encode()), options=ReadOptions(**options))


def pairs(imported):
    """By the first letters of the two people's names."""
    labels = imported.network.labels
    return {"".join(sorted(labels[end][0].lower() for end in tie.ends)) for tie in imported.network.ties}


@pytest.mark.parametrize(
    ("cell", "parties"),
    [
        ("Holt, Rena <Rena@x.org>, ivo@x.org", [("rena@x.org", "Holt, Rena"), ("ivo@x.org", "")]),
        ('"Holt; Rena" <rena@x.org>;Ivo', [("rena@x.org", "Holt; Rena"), ("Ivo", "")]),
        ("Rena [mailto:rena@x.org]", [("rena@x.org", "Rena")]),
        ("=?utf-8?q?Zo=C3=AB?= <zoe@x.org>", [("zoe@x.org", "Zoë")]),
        ('"zoe@x.org" <zoe@x.org>', [("zoe@x.org", "")]),
        ("['o'neil@x.org', 'ivo@x.org']", [("o'neil@x.org", ""), ("ivo@x.org", "")]),
        ("Rena :-( <rena@x.org>, <ivo@x.org>", [("rena@x.org", ""), ("ivo@x.org", "")]),
        ("Rena Holt (+44 7700 900123)", [("+44 7700 900123", "Rena Holt")]),
        ("undisclosed-recipients:;", []),
    ],
)
def test_the_people_in_a_cell(cell, parties):
    assert parties_in(cell) == parties


@pytest.mark.parametrize(
    "text",
    [
        "From,To,Cc,Bcc\nAna <ana@x.org>,bo@x.org,cy@x.org,di@x.org\nBO@x.org,Ana,,",
        "From,To,Cc,Subject\nAna Ruiz,Bo Lind,Cy Holt; Di Orly,Van\nBo Lind,Ana Ruiz,,Re: Van",
        "From: (Name),From: (Address),To: (Name),To: (Address),CC: (Name),CC: (Address),CC: (Type),Subject\n"
        "Ana,ana@x.org,Bo,bo@x.org,Cy;Di,cy@x.org;di@x.org,SMTP;SMTP,Van",
        json.dumps([{"from": "ana@x.org", "to": ["bo@x.org", "cy@x.org"], "bcc": ["di@x.org"]}]),
    ],
)
def test_those_in_copy_are_recipients(text):
    assert pairs(read(text)) == {"ab", "ac", "ad"}
    assert "ad" not in pairs(read(text, copies=False))


def test_other_columns_of_addresses_are_read_or_pointed_out():
    imported = read(
        "Sender,Recipient 1,Recipient 2,Tiedoksi\n"
        + "ana@x.org,bo@x.org,cy@x.org,di@x.org\nbo@x.org,ana@x.org,,"
    )
    assert pairs(imported) == {"ab", "ac"}
    assert any("'Tiedoksi' has addresses too" in warning for warning in imported.report.warnings)


def test_a_category_is_no_end():
    with pytest.raises(AmbiguousFile, match="'Status' holds categories"):
        read(
            "Name,Status,Age\n"
            + "".join(f"{who},{'Held' if n % 2 else 'Free'},3{n}\n" for n, who in enumerate("ABABCD"))
        )


def test_a_country_code_is_no_copy():
    assert len(read("from,to,CC\n5550101,5550102,GB\n5550101,5550103,FR").network) == 3


def test_someone_in_both_to_and_cc_got_one_message():
    (tie,) = read("From,To,CC\n" + "ana@x.org,bo@x.org,Bo <bo@x.org>\n" * 2).network.ties
    assert tie.attributes["contacts"] == 2


def test_mass_mailings_are_pointed_out_and_left_out_on_request():
    everyone = ";".join(f"p{number}@x.org" for number in range(11))
    text = f"From,To\nana@x.org,bo@x.org\nana@x.org,{everyone}"
    whole = read(text)
    assert (len(whole.network), whole.report.mass_mailings) == (13, 1) and "mailing" in whole.report.warnings[
        0
    ]
    case = open_case(Upload("May", text.encode()), options=ReadOptions(max_recipients=10))[0]
    case = open_case(Upload("saved", case_to_bytes(case)))[0]
    assert len(case.network) == 2
    assert add_records(case, Upload("June", text.replace("bo@", "cy@").encode())).new_people == ("cy@x.org",)


def test_a_cell_that_a_table_of_people_lists_is_one_person():
    ids = ["Ana <ana@x.org>", "a;b", "a", "source", "target"]
    ties = "source,target\na,a;b\nsource,target,1\na,Ana <ana@x.org>".replace(
        "target\n", "target,strength\n", 1
    )
    network = read_network(
        Upload("ties", ties.encode()), Upload("people", "\n".join(["id", *ids]).encode())
    ).network
    assert (list(network.ids), len(network.ties)) == (ids, 3)


@pytest.mark.parametrize(
    "cell",
    ['"From: {}\nTo: {}"', "From: {} To: {}", "{} -> {}", "{}; {}"],
    ids=["lines", "labels", "arrow", "list"],
)
def test_a_cell_may_hold_both_ends(cell):
    calls = [("Ana", "Bo", "Outgoing"), ("Cy", "Ana", "Incoming"), ("Ana", "Bo", "Outgoing")]
    rows = [f"{row},{cell.format(a, b)},2025-03-1{row},{way},Phone" for row, (a, b, way) in enumerate(calls)]
    imported = read("\n".join(["No,Parties,Date,Direction,Source", *rows]))
    assert pairs(imported) == {"ab", "ac"} and not imported.report.warnings


def test_commas_between_parties_are_asked_about_by_the_columns_name():
    text = 'Date,Participants\n2025-03-14,"Ana, Bo"\n2025-03-15,"Bo, Cy"'
    with pytest.raises(AmbiguousFile, match="'Participants'") as raised:
        read(text)
    assert pairs(read(text, **vars(raised.value.choices[0].options))) == {"ab", "bc"}


@pytest.mark.parametrize(
    "line",
    [
        "14/03/2025, 09:1{n} - {who}: on my way,\nwait",
        "3/14/25, 9:1{n}\u202fPM - {who}: ok",
        "[2025-03-14 09:1{n}] {who}: ok",
        "{who}, [14.03.2025 09:1{n}]\nok\n",
    ],
)
def test_a_chat_is_refused_by_name(line):
    with pytest.raises(InputError, match="chat transcript"):
        read("\n".join(line.format(n=n, who=who) for n, who in enumerate(["Ana Ruiz", "Bo", "Ana Ruiz"])))


def test_so_is_a_chat_in_json_but_not_messages_with_recipients():
    messages = [
        {"id": n, "date": f"2025-03-14T09:1{n}:00", "from": who, "text": "ok"} for n, who in enumerate("aba")
    ]
    with pytest.raises(InputError, match="chat transcript"):
        read(json.dumps({"name": "Crew", "messages": messages}))
    assert pairs(read('from,to,text\nAna,Bo,"see\n[09:10] Cy: ok\n[09:11] Di: ok"')) == {"ab"}


@pytest.mark.parametrize(
    "text",
    [
        "| payer | payee | sum |\n|:--|:-:|--:|\n| Ana Ruiz | Bo | 5 |\n| Bo | Cy | 7 |",
        "+----+\n| from | to |\n+----+\n| Ana | Bo |\n| Bo | Cy |\n+----+\n2 rows in set (0.0 sec)",
        "payer    payee sum\n-------- ----- ---\nAna Ruiz Bo      5\nBo       Cy      7\n\n(2 rows affected)",
        "┌───┬───┐\n│ from │ to │\n│ varchar │ varchar │\n├───┼───┤\n│ Ana │ Bo │\n│ Bo │ Cy │\n└───┴───┘",
        "from,to,date,length\n,,yyyy-mm-dd,(s)\nAna,Bo,2025-03-14,5\nBo,Cy,2025-03-15,7",
    ],
    ids=["Markdown", "MySQL", "sqlcmd", "DuckDB", "units"],
)
def test_rules_types_and_units_are_no_people(text):
    assert pairs(read(text)) == {"ab", "bc"}


def test_people_may_be_named_like_types():
    assert pairs(read("from,to\nChar,Text\nAna,Bo")) == {"ct", "ab"}


def test_a_column_of_counts_is_added_up():
    text = "from,to,month,calls\nAna,Bo,2025-01-31,3\nBo,Ana,2025-02-28,4\n"
    text += "Bo,Cy,2025-01-31,1\nCy,Bo,2025-03-31,0"
    case = open_case(Upload("summary", text.encode()), options=ReadOptions(strength_from="contacts"))[0]
    assert [(tie.attributes["contacts"], tie.strength) for tie in case.network.ties] == [(7, 1.75), (1, 0.25)]
    assert narrow_records(case, min_contacts=7).case.network.ids == read(text, min_contacts=7).network.ids
    assert read(text, count_column="").network.ties[0].attributes["contacts"] == 2
    with pytest.raises(InputError, match="Row 2 has '2025-01-31', which is no number"):
        read(text, count_column="month")


def test_names_that_merge_two_accounts_are_pointed_out():
    rows = ["Ana,A1,Bo,B1", "Bo,B1,Cy,C1", "Ana,A2,Cy,C1", "Cy,C1,Ana,A1", "Bo,B1,Ana,A2"]
    imported = read("\n".join(["Sender Name,Sender Account,Receiver Name,Receiver Account", *rows]))
    assert "from 'Sender Account' and 'Receiver Account'" in imported.report.warnings[0]


def test_a_question_at_the_command_line_says_how_to_pick_the_columns(tpd, tmp_path):
    (file := tmp_path / "dates.csv").write_text("from,to\n2024-01-02,2024-01-05\n2024-02-01,2024-02-03")
    assert "--source-column and --target-column, from 'from', 'to'" in tpd("inspect", file).err
