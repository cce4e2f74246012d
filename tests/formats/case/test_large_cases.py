"""Whatever opens can be saved and opened again."""

import base64
import json
import tomllib
import zlib
from pathlib import Path

import pytest

from tpd_core import InputError, Upload, __version__, open_case, save_case
from tpd_core.formats import case_to_bytes, limits, sources
from tpd_core.formats.case import compression, file

ROOT = Path(__file__).parents[3]


def test_a_small_case_is_plain_and_names_its_release():
    document = json.loads(case_to_bytes(open_case("krebs19")[0]))
    assert (document["saved_by"], len(document["network"]["people"])) == (__version__, 19)


@pytest.mark.parametrize(
    ("heading", "cell"), [("h" * 60_000, "x"), ("note", "x" * 15_000)], ids=["heading", "cell"]
)
def test_text_that_every_tie_repeats_is_saved(heading, cell):
    rows = "".join(f"p{number},p{number + 1},{cell}\n" for number in range(2000))
    case = open_case(Upload("ties", f"source,target,{heading}\n{rows}".encode()))[0]
    data = case_to_bytes(case)
    assert len(data) < 10 * limits.MEGABYTE
    assert open_case(Upload("case", data))[0] == case


@pytest.mark.parametrize("name", ["case_v1", "full_v2", "caseloads_v2"])
def test_a_compressed_case_opens_whole_past_the_limit_on_other_files(name, monkeypatch, tmp_path):
    plain = case_to_bytes(open_case(ROOT / f"tests/data/{name}.tpd.json")[0])
    case = open_case(Upload("plain", plain))[0]
    monkeypatch.setattr(file, "MOST_PLAIN_BYTES", 0)
    monkeypatch.setattr(sources, "MOST_BYTES", 10)
    save_case(case, path := tmp_path / "large.tpd.json")
    assert "network" not in json.loads(path.read_bytes())
    assert open_case(path)[0] == case


def test_what_could_not_be_saved_is_refused_as_it_opens(monkeypatch):
    monkeypatch.setattr(compression, "MOST_NETWORK_BYTES", 1000)
    with pytest.raises(InputError, match="columns of long text"):
        open_case(Upload("ties", ("source,target,note\na,b," + "語" * 400).encode()))


def test_each_limit_leaves_room_for_the_one_before():
    server = tomllib.loads((ROOT / ".streamlit/config.toml").read_text(encoding="utf-8"))["server"]
    assert 2 * limits.MOST_NETWORK_BYTES < limits.MOST_DOCUMENT_BYTES < 0.74 * limits.MOST_CASE_BYTES
    assert limits.MOST_CASE_BYTES / limits.MEGABYTE <= server["maxUploadSize"] < server["maxMessageSize"]


@pytest.mark.parametrize("content", [zlib.compress(b" " * 10**6 + b"{}"), zlib.compress(b"[]"), b"junk"])
def test_a_damaged_or_swelling_case_is_refused(content):
    document = {"format": "tpd-case", "version": 3, "compressed": base64.b64encode(content).decode()}
    with pytest.raises(InputError, match="compressed"):
        open_case(Upload("case", json.dumps(document).encode()))
