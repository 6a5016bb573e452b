"""The tablet app on the marked site, in a real browser."""

import re
from pathlib import Path

from playwright.sync_api import expect

from qa.web import __file__ as web_file
from tests.inputs.languages import untranslated
from tests.inputs.marked_site import MANAGER
from tests.inputs.shown import shown_in
from tests.support.server import serving_here
from tests.support.site import on_sqlite
from tests.tablets.conftest import device

__all__ = ["device"]

_GO = """async (address) => {
  const drawn = new Promise((done) => addEventListener("hashchange", done, { once: true }));
  location.hash = address;
  await drawn;
  return document.documentElement.outerHTML;
}"""
_SWITCH = "import('/static/tablet/dom.js').then(dom => dom.switchLanguage())"


@on_sqlite
def test_the_app_shows_marks_as_text_and_speaks_one_language(copy, device):
    marks, inspection = copy.marks, f"#/i/{copy.ids['inspection_id']}"
    with serving_here(copy.app) as port:
        page = device.switch_on(f"http://127.0.0.1:{port}")
        device.log_in(MANAGER)
        addresses = page.locator("main a[href^='#/']").evaluate_all("all => all.map(each => each.hash)")
        page.evaluate(_GO, inspection)
        device.context.set_offline(True)  # so that the reading waits in the queue
        device.box("location").fill(marks.of("tablet.location"))
        device.box("thickness_mm").fill("17")
        device.box("thickness_mm").press("Enter")
        expect(page.locator(".readings")).to_contain_text(marks.of("tablet.location"))

        states = set()
        for language in ("zh", "en"):
            for address in ("#/queue", *addresses, "#/"):
                [shown] = shown_in(address, b"<!doctype html>" + page.evaluate(_GO, address).encode())
                assert not shown.markup & {"u", "inline script"}, address
                assert untranslated(shown, language, marks) == {}
                states |= {(name, state) for text in shown.words for name, state, _ in marks.found_in(text)}
            page.evaluate(_SWITCH)
    assert {state for _, state in states} == {"whole"}
    assert {"project.name", "member.name", "reading.location", "tablet.location"} <= {name for name, _ in states}


def test_no_script_makes_markup_of_text():
    scripts = list(Path(web_file).parent.glob("static/**/*.js"))
    parsing = re.compile(r"(inner|outer)HTML\s*\+?=(?!=)|insertAdjacentHTML|document\.write|\beval\(|srcdoc")
    assert scripts and [each.name for each in scripts if parsing.search(each.read_text("utf-8"))] == []
