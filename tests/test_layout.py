"""Imports run one way, and the heavy ones wait until they are needed."""

import ast
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("derive", "numerics")
    for path in (ROOT / package).rglob("*.py")
}
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def imports(module):
    """The modules that it imports when it runs, within functions too."""
    tree = ast.parse(MODULES[module].read_text(encoding="utf-8"))
    tree.body = [n for n in tree.body if not ast.unparse(n).startswith("if TYPE_CHECKING:")]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (one.name for one in node.names)
        elif isinstance(node, ast.ImportFrom):
            inner = (f"{node.module}.{one.name}" for one in node.names)
            yield from (name if name in MODULES else node.module for name in inner)


def test_numerics_imports_neither_derive_nor_sympy():
    used = {n.split(".")[0] for m in MODULES if m.startswith("numerics") for n in imports(m)}
    assert "mpmath" in used
    assert not used & {"derive", "sympy"}


def test_there_is_no_cycle():
    graph = {module: set(imports(module)) & set(MODULES) for module in MODULES}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(MODULES)


def loaded_by(program):
    program += "\nimport sys; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True, cwd=ROOT)
    return set(run.stdout.decode().split())


def test_importing_numerics_is_light():
    heavy = {"sympy", "numba", "scipy", "matplotlib", "pint", "openpyxl", "typer"}
    assert loaded_by("import numerics") & heavy == set()


def test_evaluating_needs_no_sympy():
    loaded = loaded_by(
        "from numerics import *; m = load_material('emulsion')\n"
        "wavenumber(m, 3e6); reflection(m, 3e6, order=3, digits=20)"
    )
    assert "numba" in loaded
    assert "sympy" not in loaded


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_the_manual_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    for name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
