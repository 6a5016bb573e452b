"""No page has an untranslated string."""

import pytest

from qa.checks.text import LANGUAGES
from tests.inputs.crawling import UNKNOWN_RECORD
from tests.inputs.languages import foreign_words, untranslated
from tests.support.site import on_sqlite

_NOT_PAGES = {"static", "healthz", "language.switch", "tablet.worker", "tablet.authority", "verify.authority"}
_NOT_PAGES |= {"tablet_sync.session", "tablet_sync.work", "swagger_ui.show"}


@pytest.mark.parametrize(
    ("text", "language", "words"),
    [
        ("状态：open", "zh", ["open"]),
        ("load_n 1600、retest False、no", "zh", ["load_n", "retest", "False", "no"]),
        ("fcuk ≥ 30 MPa，GB 50702，15 mm，下载（xlsx）", "zh", []),
        ("Thickness（mm）, 合格", "en", ["（", "）", "合格"]),
    ],
)
def test_foreign_words_are_told_from_symbols(text, language, words):
    assert foreign_words(text, language) == words


@pytest.mark.parametrize("language", LANGUAGES)
def test_pages_and_files_are_in_the_readers_language(crawled, built, language):
    found = {}
    for shown in crawled(language).shown:
        # A signed record stays in the language that it was signed in. The index lists the dossier's paths.
        is_signed = "#records/" in shown.address or shown.address.startswith("/records/")
        is_upload = shown.address.startswith("/uploads/") or "#sources/" in shown.address
        if not (is_upload or "#index." in shown.address or (is_signed and language == "en" and shown.medium == "pdf")):
            found |= untranslated(shown, language, built.marks)
    assert not found, "\n".join(f"{word}: {where}" for word, where in found.items())


@on_sqlite
def test_the_crawl_opens_every_page(crawled, copy):
    crawl = crawled("zh")
    pages = {each.endpoint for each in copy.app.url_map.iter_rules() if "GET" in each.methods}
    assert {each for each in pages if not each.startswith("api")} - _NOT_PAGES - set(crawl.endpoints.values()) == set()
    assert {address for address, status in crawl.statuses.items() if status >= 400} == {"/nowhere", UNKNOWN_RECORD}
