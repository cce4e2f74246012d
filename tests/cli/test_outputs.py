"""No output destroys a file or passes for what it is not, and each is checked before any work."""

import errno
import os
import signal
import threading
from pathlib import Path

import pytest

from tpd_core.analysis.steps import Loop
from tpd_core.baselines import BASELINES
from tpd_core.formats import export_csv_pair, export_network, load_sample, open_case, save_case
from tpd_core.model.case import BriefingSettings, Case

NETWORK = load_sample("krebs19")
WRITERS = [
    "solve krebs19 -o {}.json",
    "schedule krebs19 -o {}.csv",
    "schedule krebs19 --save-case {}.json",
    "export krebs19 -o {}.gexf",
    "export krebs19 -o {}.csv",
    "export krebs19 -o {}.tpd.json",
    "report krebs19 -o {}.html",
    "report krebs19 -o b.html --anonymise --key {}.csv",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, format in (("mine.xlsx", "xlsx"), ("mine.json", "json"), ("plain", "json")):
        Path(name).write_bytes(export_network(NETWORK, format))
    tables = export_csv_pair(NETWORK)
    Path("ties.csv").write_bytes(tables["ties"])
    Path("net.people.csv").write_bytes(tables["people"])
    Path("own.people.csv").write_text("Who,Phone\nAna,123\n")
    save_case(Case(NETWORK), "case.json")


@pytest.fixture
def refused(tpd):
    """Run a command that must stop with one line, and so before any progress, and change no file."""

    def files():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    def run(command):
        before = files()
        outcome = tpd(*command.split())
        assert (outcome.status, outcome.out, len(outcome.err.splitlines())) == (2, "", 1), outcome.err
        assert files() == before
        return outcome.err

    return run


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve mine.xlsx -o mine.xlsx", "replace the input mine.xlsx"),
        ("solve mine.json -o ./mine.json", "replace the input"),
        ("solve plain -o plain", "replace the input"),
        ("schedule mine.xlsx -o mine.xlsx", "replace the input"),
        ("schedule mine.json --save-case mine.json", "replace the input"),
        ("schedule ties.csv --nodes net.people.csv -o net.people.csv", "replace the input net.people.csv"),
        ("export mine.xlsx -o mine.xlsx", "replace the input"),
        ("export case.json -o case.json", "replace the input"),
        ("export ties.csv --nodes net.people.csv -o net.csv", "replace the input net.people.csv"),
        ("export krebs19 -o own.csv", "own.people.csv"),
        ("report case.json -o b.html --anonymise --key case.json", "replace the input"),
        ("report krebs19 -o b.html --anonymise --key b.html", "both the briefing and the key"),
        ("schedule krebs19 -o s.csv --save-case S.csv", "both the schedule and the case"),
        ("solve krebs19 -o plan.xlsx", "End the name in .tpd.json"),
        ("schedule krebs19 --save-case plan.CSV", "End the name in .tpd.json"),
        ("report krebs19 -o b.html --anonymise --key key.xlsx", "End the name in .csv"),
        ("report krebs19 -o b.html --no-anonymise --key key.csv", "--no-anonymise"),
    ],
)
def test_a_harmful_output_is_refused(refused, command, cause):
    assert cause in refused(command)


@pytest.mark.skipif(os.name != "posix", reason="makes links")
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_an_input_is_known_under_another_name(refused, link):
    link("mine.json", "alias.json")
    assert "replace the input" in refused("solve mine.json -o alias.json")
    assert "replace the input" in refused("solve alias.json -o mine.json")


@pytest.mark.skipif(os.name != "posix", reason="makes links")
def test_links_among_outputs_are_followed(refused):
    Path("key.csv").symlink_to("b.html")
    Path("loop.json").symlink_to("loop.json")
    assert "both" in refused("report krebs19 -o b.html --anonymise --key key.csv")
    assert "loop.json" in refused("solve krebs19 -o loop.json")


@pytest.mark.parametrize("command", [*WRITERS, "experiment -o {}"])
def test_a_name_that_is_too_long_is_refused(refused, command):
    assert "x" * 300 in refused(command.format("x" * 300))


@pytest.mark.parametrize(
    "command", [*(line.format("closed/out") for line in WRITERS), "experiment -o closed"]
)
def test_a_closed_folder_is_refused(refused, monkeypatch, command):
    Path("closed").mkdir()
    really_open = os.open

    # Permissions do not bind an administrator, who may be running this.
    def open_unless_closed(path, flags, *others, **named):
        if "closed" in Path(path).parts and flags & (os.O_WRONLY | os.O_RDWR):
            raise PermissionError(errno.EACCES, "Permission denied")
        return really_open(path, flags, *others, **named)

    monkeypatch.setattr(os, "open", open_unless_closed)
    assert "permission denied" in refused(command)


def test_a_read_only_file_is_kept(refused, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, _: Path(path).name != "case.json")
    assert "read-only" in refused("solve krebs19 -o case.json")


@pytest.mark.parametrize("name", ["case.json", "new.tpd.json", "new", "new.v2", "krebs19"])
def test_a_case_is_saved_over_an_earlier_output_and_over_itself(tpd, name):
    for source, resources in (("krebs19", 2), ("krebs19", 3), (f"./{name}", 4)):
        assert tpd("solve", source, "-r", resources, "-o", name).status == 0
    assert tpd("schedule", f"./{name}", "--save-case", name).status == 0
    assert len(open_case(Path(name))[0].schedule.lists[0]) == 4


def test_an_export_replaces_an_earlier_one(tpd):
    assert [tpd("export", sample, "-o", "net.csv").status for sample in ("krebs19", "krebs37")] == [0, 0]
    assert len(open_case("net.csv", "net.people.csv")[0].network) == 37


def test_a_key_never_comes_with_real_names(tpd):
    outcome = tpd("report", "krebs19", "-o", "b.svg", "--key", "key.txt")
    assert outcome.status == 0
    assert "implies --anonymise" in outcome.err
    assert b"Atta" not in Path("b.svg").read_bytes()
    assert b"Atta" in Path("key.txt").read_bytes()


def test_a_report_shows_its_coded_title_and_notes(tpd):
    own_words = BriefingSettings("After ATTA", "Ask atta.\nOr \x1b[2Jthe Boss.", ("plan",), anonymise=True)
    save_case(Case(NETWORK, briefing=own_words), "case.json")
    outcome = tpd("report", "case.json", "-o", "b.html", "--key", "key.csv")
    code = next(row[:3] for row in Path("key.csv").read_text().splitlines() if "Atta" in row)
    assert f"  Title: After {code}\n  Notes: Ask {code}.\n  Or  [2Jthe Boss.\nSaved b.html.\n" in outcome.err
    assert "implies" not in outcome.err


@pytest.mark.parametrize("in_baselines", [True, False])
def test_an_interrupted_report_says_what_it_lacks(tpd, monkeypatch, in_baselines):
    remember = Loop.remember

    def interrupt_after(loop, key, result):
        remember(loop, key, result)
        if (
            key[0] == ("glance" if in_baselines else "strongest")
            and threading.current_thread() is threading.main_thread()
        ):
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Loop, "remember", interrupt_after)
    outcome = tpd("report", "case.json", "-o", "b.html")
    assert (outcome.status, "Saved" in outcome.err) == (0, False)
    assert "saved b.html, but it is incomplete" in outcome.err
    assert (f" of {len(BASELINES)} baselines" in outcome.err) == in_baselines
    assert "has 1 of 4 levels" in outcome.err
