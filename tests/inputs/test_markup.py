"""Markup and formulas typed into every text field stay text."""

import io
import re
import sqlite3
from collections import defaultdict
from contextlib import closing
from urllib.parse import unquote

import pytest
from flask import Flask
from python_calamine import CalamineWorkbook
from sqlalchemy import JSON, Text

from qa.checks import get_check
from qa.sheets.template import check_template
from qa.site.schema import METADATA
from qa.web.context import download
from tests.inputs.marks import SIGN

_NOT_TYPED = """
    amendments.verdict_before attachments.sha256 audit_entries.action audit_entries.hash audit_entries.previous_hash
    audit_heads.hash batches.decision batches.product batches.properties batches.quantity batches.quantity_unit
    calculations.direction calculations.kind calculations.params curves.drawing curves.fingerprint
    design_revisions.assumptions documents.media_type documents.owner draws.kind draws.seed import_drafts.progress
    import_drafts.state import_mappings.kind import_mappings.layout import_withdrawals.decision imports.kind
    inspections.hold inspections.kind inspections.next_step inspections.overtaken inspections.stated_params
    inspections.verdict login_attempts.address login_attempts.name_digest lots.area_m2 lots.decision lots.method
    members.method nonconformities.route project_roles.role projects.time_zone readings.source_cell
    record_steps.outcome records.audit_hash records.code records.kind records.language records.part records.pdf_sha256
    records.status records.subject saved_digests.audit_hash saved_digests.notes saved_digests.rules secrets.name
    secrets.value signed_sheets.revisions signed_sheets.values signing_keys.fingerprint tokens.digest uploads.notices
    users.password_hash void_requests.decision
"""
"""The text columns that hold options, numbers, digests, keys and the product's own sentences."""
_NOT_KEPT_AS_TEXT = {"pasted", "time_zone", "site_min_air_temperature_c"}
_UNSAFE_NAME = re.compile(r'[\\/:*?"<>|\x00-\x1f]|^\.|[. ]$')


def test_every_text_column_has_a_mark(built):
    """A new column fails here until the marked site fills it, or it is listed as not typed."""
    unmarked = set()
    with closing(sqlite3.connect(built.file)) as connection:
        for table in METADATA.tables.values():
            for column in (each for each in table.columns if isinstance(each.type, Text | JSON)):
                values = str(connection.execute(f'SELECT "{column.name}" FROM {table.name}').fetchall())
                if SIGN not in values and f"u{ord(SIGN):x}" not in values:
                    unmarked.add(f"{table.name}.{column.name}")
    assert not (unknown := unmarked - set(_NOT_TYPED.split())), " ".join(sorted(unknown))


def test_every_box_for_text_has_a_mark(crawled, built):
    marked = {name.partition(".")[2] for name in built.marks.texts}
    boxes = {re.split("[.-]", name)[-1] for form in crawled("zh").forms.values() for name in form.boxes}
    assert boxes - marked - _NOT_KEPT_AS_TEXT == set()


def test_marks_come_back_as_they_were_typed(crawled, built):
    media, altered = defaultdict(set), {}
    for shown in crawled("zh").shown:
        for text in () if shown.medium == "archive" else shown.words + shown.data:
            for name, state, place in built.marks.found_in(text):
                media[name].add(shown.medium)
                if state == "altered" or (state == "in a file's name" and "#index." not in shown.address):
                    altered[name, shown.medium] = shown.address, text[place.start : place.stop + 20]
    assert altered == {}
    assert built.marks.texts.keys() - media.keys() == set()
    assert set().union(*media.values()) == {"page", "chart", "pdf", "workbook"}


def test_no_mark_becomes_an_element_or_a_formula(crawled):
    for shown in crawled("zh").shown:
        assert not shown.markup & {"u", "inline script", "f", "hyperlink"}, shown.address


def test_files_have_plain_names_in_headers_and_in_the_dossier(crawled):
    crawl = crawled("zh")
    sent = [value for headers in crawl.headers.values() for name, value in headers if name == "Content-Disposition"]
    names = [name for header in sent for name in _names_in(header)]
    [paths] = [shown.data for shown in crawl.shown if shown.medium == "archive"]
    assert any(SIGN in name for name in names) and any(SIGN in path for path in paths)
    assert max(path.count("/") for path in paths) == 2  # records/replaced/
    for name in names + [part for path in paths for part in path.split("/")]:
        assert not _UNSAFE_NAME.search(name) and len(name.encode()) < 200, name


@pytest.mark.parametrize(
    ("name", "names"),
    [
        ("B-1.pdf", ["B-1.pdf"]),
        ("../a\\b\r\nSet-Cookie: c.pdf", ["_a_bSet-Cookie_ c.pdf"]),
        ("．．／墙.pdf", ["_.pdf", "．．／墙.pdf"]),
        ("a\u202excod.exe", ["axcod.exe", "axcod.exe"]),
        ("CON.pdf", ["_CON.pdf"]),
        ("lpt1", ["_lpt1"]),
        ("...pdf", ["_.pdf"]),
        ("长" * 200 + ".pdf", ["_.pdf", "长" * 50 + ".pdf"]),
    ],
    ids=range(8),
)
def test_a_download_is_named_so_that_any_system_saves_it(name, names):
    with Flask(__name__).test_request_context():
        assert _names_in(download(b"", name, "application/pdf").headers["Content-Disposition"]) == names


def test_a_typed_unit_stays_text_in_a_template():
    content = check_template(get_check("characteristic-value"), {"unit": "=_x0041_<u>"}, "en")
    headings = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()[1]
    assert any(each.endswith(" (=_x0041_<u>)") for each in headings)


def _names_in(header):
    quoted, bare, encoded = re.fullmatch(
        r"""attachment; filename=(?:"([^"\\]+)"|([^\s";]+))(?:; filename\*=UTF-8''([\w%.~-]+))?""", header, re.ASCII
    ).groups()
    return [quoted or bare, *([unquote(encoded)] if encoded else [])]
