"""The examples in the docs and in docstrings run, and the docs' links, paths and modules lead somewhere."""

import ast
import doctest
import fnmatch
import functools
import importlib
import pkgutil
import re
import shlex
from itertools import filterfalse
from pathlib import Path

import pytest

import tpd_core

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PROMISED = {
    "tpd_core": tpd_core.__all__,
    "tpd_core.formats": ["ReadOptions", "Upload", "read_network"],
    "tpd_core.generators": ["random_network"],
    "tpd_core.baselines.plans": ["always_the_top", "in_proportion", "shuffled"],
    "tpd_core.baselines.scores": ["Scores"],
}
PACKAGES = ("benchmarks", "tests", "tpd_core", "tpd_ui")
SOURCES = (*PACKAGES, ".ci", ".streamlit", "docs", "pages", "sample_networks")
MODULE = re.compile(rf"({'|'.join(PACKAGES)})(\.\w+)+")
# A source file, a relative folder, or anything inside one of the project's folders.
SOURCE_PATH = re.compile(rf"[\w.*/]*\w\.(py|js|css|toml|md)|[\w/]*\*\.py|\w[\w/]*/|({'|'.join(SOURCES)})/.*")


def blocks(language):
    return [
        pytest.param(block, id=page.name)
        for page in PAGES
        for block in re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    ]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_run_and_their_assertions_hold(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {})


@pytest.mark.parametrize("session", blocks("console"))
def test_command_examples_succeed(session, tpd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in session.splitlines():
        outcome = tpd(*shlex.split(line.removeprefix("$ tpd ")))
        assert outcome.status == 0, outcome.err


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_import_only_what_is_promised(code):
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            assert not any(alias.name.startswith(("tpd_core.", "tpd_ui")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("tpd_"):
            assert {alias.name for alias in node.names} <= set(PROMISED.get(node.module, ())), node.module


def test_the_reference_has_every_public_name():
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert [name for name in tpd_core.__all__ if not re.search(rf"`{name}\b", reference)] == []


def test_docstring_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    modules = (
        importlib.import_module(found.name) for found in pkgutil.walk_packages(tpd_core.__path__, "tpd_core.")
    )
    results = [doctest.testmod(module) for module in modules]
    examples = sum(path.read_text(encoding="utf-8").count(">>> ") for path in ROOT.glob("tpd_core/**/*.py"))
    assert sum(result.attempted for result in results) == examples
    assert sum(result.failed for result in results) == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


@functools.cache
def source_paths():
    """Every file and folder of the project, as "/tpd_core/model/game.py" or "/tpd_core/model/"."""
    paths = [*ROOT.iterdir(), *(path for folder in SOURCES for path in (ROOT / folder).rglob("*"))]
    return [
        f"/{path.relative_to(ROOT).as_posix()}{'/' * path.is_dir()}"
        for path in paths
        # A folder that was moved leaves its bytecode behind.
        if path.is_file() or any(file.is_file() and file.suffix != ".pyc" for file in path.rglob("*"))
    ]


def is_source_path(name):
    """Docs may leave out the leading folders."""
    return any(fnmatch.filter(source_paths(), pattern) for pattern in (f"*/{name}", f"*/{name}/"))


def is_importable(name):
    try:
        pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return False
    return True


def missing_sources(text):
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL))
    words = set(re.findall(r"[\w.*/%~:-]+", code))
    paths = {word for word in words if SOURCE_PATH.fullmatch(word) and "NAME" not in word}
    modules = {word for word in words - paths if MODULE.fullmatch(word)}
    return sorted([*filterfalse(is_source_path, paths), *filterfalse(is_importable, modules)])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_paths_and_modules_that_are_named_exist(page):
    assert missing_sources(page.read_text(encoding="utf-8")) == []


def test_a_path_or_module_that_is_gone_is_noticed():
    there = ["model/game.py", "game.py", "solvers/", "tests/data", "tpd_core.solve", "benchmarks.solver"]
    gone = ["ame.py", "benchmarks.gone", "gone/", "tests/gone", "tpd_core.gone", "tpd_core/game.py"]
    assert missing_sources(" ".join(f"`python {name}`" for name in there + gone)) == gone
