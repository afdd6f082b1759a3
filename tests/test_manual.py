"""The README and docs/ name only pages, headings, pictures and tests that exist."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LINK = re.compile(r"\]\(([^)#]*)#?([^)]*)\)")


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in LINK.findall(page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert "://" in path or target.exists(), path
        assert "://" in path or not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_leads_to_every_page():
    linked = {ROOT / path for path, _ in LINK.findall(PAGES[0].read_text("utf-8"))}
    assert set(PAGES[1:]) <= linked


def test_the_tables_of_clauses_name_real_tests():
    sources = " ".join(file.read_text("utf-8") for file in (ROOT / "tests").rglob("test_*.py"))
    manual = "\n".join(page.read_text("utf-8") for page in PAGES)
    tables = " ".join(re.findall(r"\| Test \|\n((?:\|.*\n)+)", manual))
    named = set(re.findall(r"`(?:test_)?(\w+)`", tables))
    assert len(named) > 100
    assert not named - set(re.findall(r"def test_(\w+)", sources))
