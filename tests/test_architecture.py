"""Imports go one way."""

import ast
from pathlib import Path

import pytest

import tpd_core

ROOT = Path(__file__).parents[1]
# From the top down. Each imports only from those after it; the modules directly in tpd_core come last.
LAYERS = [
    "tpd_ui",
    *(f"tpd_core.{name}" for name in ("cli", "report", "analysis", "baselines", "solvers", "formats")),
]
SOURCES = sorted(path for package in ("tpd_core", "tpd_ui") for path in (ROOT / package).rglob("*.py"))


def layer_of(module):
    if module == "tpd_core":  # The facade gathers the public API, so it stands above what it offers.
        return LAYERS.index("tpd_core.cli")
    return next(
        (place for place, layer in enumerate(LAYERS) if f"{module}.".startswith(f"{layer}.")), len(LAYERS)
    )


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            for alias in node.names:
                is_facade = node.module == "tpd_core" and alias.name in tpd_core.__all__
                yield node.module if is_facade else f"{node.module}.{alias.name}"


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_imports_point_down(path):
    module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    imported = list(imports_of(path))
    assert [name for name in imported if name.startswith("tpd_") and layer_of(name) < layer_of(module)] == []
    assert module.startswith("tpd_ui") or not any(name.startswith("streamlit") for name in imported)
