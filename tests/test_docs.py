"""The docs' examples run, and their links lead somewhere."""

import re

import pytest
from click.testing import CliRunner

from qa.cli import siteqa
from tests.support.programs import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run_example(page):
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)[1], names)
    return names


def test_the_readme_example():
    result = run_example("README.md")["result"]
    assert (result["verdict"], result["missing"]) == ("incomplete", ["2 more cores"])


@pytest.mark.parametrize(("depths_mm", "verdict"), [((5, 6, 7), "pass"), ((5, 6), "incomplete"), ((4.9,), "fail")])
def test_the_example_check(depths_mm, verdict):
    check = run_example("docs/architecture.md")["CHECK"]
    assert check.evaluate({}, [{"roughness_mm": each} for each in depths_mm]).verdict == verdict


@pytest.mark.parametrize(("command", "page"), [("rules", "rules.md"), ("validate", "validation.md")])
def test_printed_pages_are_current(command, page):
    printed = CliRunner().invoke(siteqa, [command])
    assert printed.exit_code == 0
    assert printed.output == (ROOT / "docs" / page).read_text(encoding="utf-8"), "stale: run make docs"


def test_validation_fails_when_a_figure_drifts(monkeypatch):
    monkeypatch.setattr("qa.checks.validation.student_t", lambda n: 1.645)
    assert CliRunner().invoke(siteqa, ["validate"]).exit_code == 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r'(?:\]\(|src=")([^)"#]+)', page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_headings(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8")):
        headings = re.findall(r"^#+ (.+)", (page.parent / (target or page.name)).read_text(encoding="utf-8"), re.M)
        assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], target


def test_the_readme_lists_every_page_and_every_screenshot_is_shown():
    readme, *others = (page.read_text(encoding="utf-8") for page in PAGES)
    assert set(re.findall(r"^\| \[.+?\]\(docs/(.+?)\)", readme, re.M)) == {page.name for page in PAGES[1:]}
    shown = set(re.findall(r'images/(.+?)"', "".join([readme, *others])))
    assert shown == {image.name for image in (ROOT / "docs" / "images").iterdir()}
