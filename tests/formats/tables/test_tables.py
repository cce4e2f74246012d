"""Tables as people save them: each gives the same network as a clean file, or names what is wrong."""

import io
import re
import zipfile

import pytest

from tpd_core import InputError
from tpd_core.formats import AmbiguousFile, ReadOptions, Upload, preview, read_network, tables_to_xlsx

TIES = {frozenset(pair) for pair in [("Ana Ruiz", "José"), ("José", "Bo"), ("Bo", "Cy")]}
CLEAN = "source,target\nAna Ruiz,José\nJosé,Bo\nBo,Cy\n"
BARE = CLEAN.partition("\n")[2]
MATRIX = ",Ana Ruiz,José,Bo,Cy\nAna Ruiz,0,1,0,0\nJosé,1,0,2,0\nBo,0,2,0,1\nCy,0,0,1,0\n"


def read(ties, people=None, **options):
    def upload(name, data):
        return Upload(name, data.encode() if isinstance(data, str) else data)

    return read_network(upload("ties", ties), people and upload("people", people), ReadOptions(**options))


def pairs(imported):
    return {tie.ends for tie in imported.network.ties}


def counts(imported):
    return imported.report.people, imported.report.ties


SAME_NETWORK = {
    "no header": BARE,
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman")
    },
    **{f"separator {mark!r}": BARE.replace(",", mark) for mark in (";", "\t", "|", " , ")},
    **{f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",,\n,,,\n")},
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "capitals": " FROM , To \n" + BARE,
    "title": "Calls from Jan to March, by hand\n\n" + CLEAN,
    "title and no header": "Operation Heron,\n" + BARE,
    "margin": "Heron\n" + "".join(f",,{line}\n" for line in CLEAN.splitlines()),
    "quotes": re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN),
    "spaces": '# from to\n"Ana Ruiz"  José\nJosé Bo # twice\n# a comment\nBo\tCy',
    "spaces and decimal commas": '"Ana Ruiz" José 1,5\nJosé Bo 2,5\nBo Cy 0,5',
    "unknown headings": "Wer,Wen,Anzahl\nAna Ruiz,José,1\nJosé,Bo,2\nBo,Cy,3",
    "numbered headings": "Person 1,Person 2\n" + BARE,
    "decoys": "id,source_type,source_id,target_id\n1,p,Ana Ruiz,José\n2,p,José,Bo\n3,p,Bo,Cy",
    "row index": ",a,b\n0,Ana Ruiz,José\n1,José,Bo\n2,Bo,Cy",
    "row names from R": '"from" "to"\n"1" "Ana Ruiz" "José"\n"2" "José" "Bo"\n"3" "Bo" "Cy"',
    "aligned": "Ana Ruiz  José\nJosé      Bo\nBo        Cy",
    "weights without a heading": CLEAN.replace("Cy", "Cy,2"),
    "triples": "Ana Ruiz,calls,José\nJosé,pays,Bo\nBo,calls,Cy",
    "two files joined": CLEAN + CLEAN,
    "code fence": f"```csv\n{CLEAN}```\n",
    "decomposed accent": CLEAN.replace("é", "e\u0301", 1),
    "stray byte": CLEAN.encode() + "José,Bo\n".encode() + "José,Bo".encode("cp1252"),
    "matrix": MATRIX,
    "matrix with corner": "Name" + MATRIX.replace(",0", ","),
    "matrix with title": "Heron\n\n" + MATRIX,
    "matrix from R": MATRIX[1:].replace("Ana Ruiz", "Ana.Ruiz", 1),
    "matrix of ticks": MATRIX.replace("1", "x").replace("0", ""),
    "matrix with totals": MATRIX.replace("\n", ",2\n").replace("Cy,2", "Cy,Total") + "Total,1,3,3,1,8",
    "matrix labelled on top": "Ana Ruiz,José,Bo,Cy\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0",
}


@pytest.mark.parametrize("way", SAME_NETWORK)
def test_ways_of_saving_give_the_same_network(way):
    imported = read(SAME_NETWORK[way])
    assert pairs(imported) == TIES
    assert len(imported.network) == 4
    again = read(SAME_NETWORK[way], **vars(imported.report.understood))
    assert again.network == imported.network


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,2,3\n2,3,1\n3,1,1", (3, 3)),
        ("0 1\n1 2", (3, 2)),
        ("0 1 1\n1 0 0\n1 0 0", (3, 2)),
        (",3,1,2\n3,0,1,0\n1,1,0,0\n2,0,0,0", (3, 1)),
        ("Person 1,Person 2\nPerson 3,Person 4", (4, 2)),
        ("a b {'weight': 2}\nb c {}", (3, 2)),
        ("a,b", (2, 1)),
        ("a,b,suspect\nc,d,friend", (4, 2)),
        (",0,1\n0,a,b\n1,b,c", (3, 2)),
        ("a,b\nc,d", (4, 2)),
        ("a,b,1\nc,d,1\ne,f,0", (6, 3)),
        ("% sym unweighted\n% 2 3 3\n1 2 \n2 3 ", (3, 2)),
        ("person,event\nAna,m1\nBo,m1\nAna,m2\nCy,m2", (3, 2)),
        ("name,m1,m2\nAna,1,1\nBo,1,0\nCy,0,1\nDi,0,0", (4, 2)),
    ],
)
def test_small_tables_are_told_apart(text, expected):
    assert counts(read(text)) == expected


def test_ids_are_text():
    ids = ("007", "7", "NA", "x#1", "#2", "null", "1.0", "'t Hart")
    assert read("007,7\nNA,x#1\n#2,null\n1.0,'t Hart").network.ids == ids


def test_a_legacy_code_page_is_guessed_and_noted():
    imported = read("Иван Орлов,Пётр\nПётр,Анна".encode("cp1251"))
    assert imported.network.ids == ("Иван Орлов", "Пётр", "Анна")
    assert "cp1251" in imported.report.notes[0]


def test_the_report_counts_every_change():
    report = read("a,b\nb,a\na,b\nc,c\nb,B", "id,capability\na,2\nb,\nc,3\nd,1").report
    assert (report.merged_directions, report.merged_repeats, report.self_loops) == (1, 1, 1)
    assert (report.only_in_ties, report.defaulted_capabilities, report.people) == (1, 2, 5)
    assert any("case or spacing" in note and "'B'" in note for note in report.notes)


def test_weights_become_strengths_only_when_asked():
    text = "from;to;weight\na;b;1,5\nb;a;2,5\nb;c;"
    assert read(text).network.strengths.tolist() == [1, 1]
    assert read(text, use_weights=True).network.strengths.tolist() == [2.5, 1]
    assert read("a,b,9,4", strength_column="4").network.strengths.tolist() == [4]
    assert read("from,to,strength\na,b,weak").network.ties[0].attributes == {"strength": "weak"}


def test_a_column_of_words_picked_as_capability_points_to_the_rules():
    with pytest.raises(AmbiguousFile, match=r"such as 'leader'.*Capability by rule") as raised:
        read("a,b", "id,Role\na,leader\nb,courier", capability_column="Role")
    opened = read("a,b", "id,Role\na,leader\nb,courier", **vars(raised.value.choices[0].options))
    assert opened.network.people[0].attributes == {"Role": "leader"}


def test_headings_alone_with_one_end_picked_have_no_ties():
    with pytest.raises(InputError, match="no ties"):
        read("a;b;c", header=True, target_column="3")


def test_capability_is_named_or_picked():
    people = ",Degree,Resources\na,5,2\nb,5,0"
    assert read("a,b", people).network.capabilities.tolist() == [1, 1]
    assert read("a,b", people, capability_column="resources").network.capabilities.tolist() == [2, 0]


@pytest.mark.parametrize(
    "people",
    [
        "id,name,capability\n1,Ana,2\n2,Ana,3\n3,Cy,1",
        "Staff list\n\nCapability (0-5);Label;ID\n2,0;Ana;1\n3;Ana;2\n1;Cy;3",
        "id,name,capability\n1,Ana,2\n2,Ana,3\n3,Cy,1\nTotal,,6",
    ],
)
def test_people_join_their_ties_in_either_order(people):
    network = read("from,to\n1,2", people).network
    assert [(p.id, p.name, p.capability) for p in network.people] == [
        ("1", "Ana", 2),
        ("2", "Ana", 3),
        ("3", "Cy", 1),
    ]
    assert read(people, "from,to\n1,2").network == network


def test_ties_may_go_by_name():
    network = read("Ana,Bo", "id,name,capability\n1,Ana,2\n2,Bo,3").network
    assert network.capabilities.tolist() == [2, 3]
    assert read("Abu Ali,Bo", "Full name\nAbu Ali\nCy Lo").network.ids == ("Abu Ali", "Cy Lo", "Bo")


def test_names_beside_the_ends_are_used():
    network = read("source_id,source_name,target_id,target_name\n1,Ana,2,Bo").network
    assert network.labels == {"1": "Ana", "2": "Bo"}


@pytest.mark.parametrize(
    ("text", "outcomes"),
    [
        ("% bip unweighted\n1 1\n2 1\n3 1\n3 2", [(3, 3), (2, 1), (5, 4)]),
        (",Lodge,Club\nAna,1,0\nBo,1,1\nCy,1,1", [(3, 3), (2, 1), (5, 5), (5, 5)]),
        ("a b c\nb d\ne f g h", [(8, 6), (5, 3)]),
        ("id,name\n1,Ana\n2,Bo", [(2, 0), (4, 2)]),
        ('from,to,strength\na,b,"1,500"', [(2, 1), (2, 1)]),
    ],
)
def test_an_ambiguous_file_offers_choices_that_work(text, outcomes):
    with pytest.raises(AmbiguousFile) as raised:
        read(text)
    assert [counts(read(text, **vars(choice.options))) for choice in raised.value.choices] == outcomes


def test_a_label_twice_in_a_matrix_is_merged_and_noted():
    imported = read(",a,b,b\na,0,1,1\nb,1,0,0\nb,1,0,0")
    assert counts(imported) == (2, 1)
    assert any("'b' is listed more than once" in note for note in imported.report.notes)


@pytest.mark.parametrize(
    ("ties", "people", "message"),
    [
        ("from,to\na,b\nc,", None, "ties: Row 3 has an empty endpoint"),
        ("a,\na,b\nb,c", None, "Row 1 has an empty endpoint"),
        ('from,to\n"a,b\nc,d', None, "Row 2 opens a quote"),
        ("from,to\nRuiz, Ana,Bo", None, "Row 2 has more cells"),
        (MATRIX.replace("0,2", "0,two"), None, "Row 3, column 4"),
        ("a,b", "id,capability\na,1\nb,-2", "^people, row 3: the capability of 'b'"),
        ("a,b", "id,capability\na,high", "row 2.*'high'"),
        ("a,b", "id,capability\na,1e999", "row 2.*finite"),
        ("a,b", "id,capability\na,1\na,2", "row 3 lists 'a' again"),
        ("a,b", "id,capability\nc,1", "Nobody in its column 'id'"),
        ("from,to", None, "no ties"),
        (" \n", None, "empty"),
        (bytes(range(256)), None, "not text"),
        (b"\xd0\xcf\x11\xe0", None, "save it as"),
    ],
)
def test_bad_input_names_its_cause_and_place(ties, people, message):
    with pytest.raises(InputError, match=message):
        read(ties, people)


def test_a_workbook_finds_its_people_and_ties():
    book = tables_to_xlsx(
        {
            "Read me": [["Made for training"]],
            "Who": [["Staff"], [], ["ID", "Capability"], [7.0, 2.5], ["007", "3"]],
            "Calls": [["Source", "Target"], [7, "007"]],
        }
    )
    imported = read(book)
    assert [(p.id, p.capability) for p in imported.network.people] == [("7", 2.5), ("007", 3)]
    assert (imported.report.understood.sheet, imported.report.understood.people_sheet) == ("Calls", "Who")


def test_two_sheets_of_ties_are_a_choice_with_a_preview():
    book = tables_to_xlsx({"May": [["from", "to"], ["a", "b"]], "June": [["from", "to"], ["c", "d"]]})
    with pytest.raises(AmbiguousFile) as raised:
        read(book)
    june = raised.value.choices[1].options
    assert read(book, **vars(june)).network.ids == ("c", "d")
    assert preview(Upload("", book)).sheets == ("May", "June")
    assert preview(Upload("", book), options=june).rows == (("c", "d"),)


def test_a_wrong_declared_size_of_a_sheet_is_ignored():
    original = zipfile.ZipFile(io.BytesIO(tables_to_xlsx({"Ties": [["a", "b"], ["b", "c"]]})))
    for size in (b"A1:A1", b"A1:XFD1048576"):
        with zipfile.ZipFile(changed := io.BytesIO(), "w") as archive:
            for name in original.namelist():
                archive.writestr(name, original.read(name).replace(b"A1:B2", size))
        assert counts(read(changed.getvalue())) == (3, 2)


def test_a_table_that_cannot_be_read_has_a_preview():
    shown = preview(Upload("", b"Title\nfrom,to\na,"))
    assert (shown.sheets, shown.columns, shown.rows) == ((), ("from", "to"), (("a", ""),))
    assert preview("krebs19") is None
