"""A changed file, and a rewritten database."""

import hashlib
import io

from click.testing import CliRunner
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from sqlalchemy import select, update
from sqlalchemy.orm import Session

from qa.cli import siteqa
from qa.records.signing import pades
from qa.records.signing.verifying import verify_code, verify_pdf
from qa.site.audit import AuditEntry, AuditHead, action, as_noted
from qa.site.inspections.tables import Reading
from qa.site.signing.tables import Record
from tests.support.signing import signed
from tests.support.site import on_sqlite

pytestmark = on_sqlite


def verify(*arguments):
    outcome = CliRunner().invoke(siteqa, ["verify", *map(str, arguments)])
    return outcome.exit_code, outcome.output


def flipped(pdf, at):
    return pdf[:at] + bytes([pdf[at] ^ 1]) + pdf[at + 1 :]


def updated(pdf):
    """As an editor saves a change: the signed bytes stay, and a revision follows them."""
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    page, _ = writer.find_page_for_modification(0)
    del page.get_object()["/Contents"]
    writer.mark_update(page)
    writer.write(output := io.BytesIO())
    return output.getvalue()


def test_any_change_to_the_file_is_caught(site, passed, tmp_path, monkeypatch):
    pdf, path = signed(site, "inspection-report", passed).pdf, tmp_path / "记录.pdf"
    in_padding = pdf.rindex(b"0000>")  # which no signature covers
    for at in (*range(0, len(pdf), len(pdf) // 25), in_padding, len(pdf) - 1):
        assert f"first at byte {at + 1}." in verify_pdf(site.database, flipped(pdf, at)).why.en
    two_signatures = pdf[: pdf.rindex(b"%%EOF", 0, -10) + 6]
    for content, code, said in (
        (pdf, 0, "Genuine"),
        (pdf + b"\n", 1, "appended after its last signature (1 B)"),
        (updated(pdf), 1, "appended"),
        (pdf[:-1], 1, "Altered"),
        (two_signatures, 1, "before its last signature"),
        (flipped(pdf, pdf.index(b"SiteQARecord") + 20), 1, "Altered"),
        (b"", 1, "cannot be read"),
    ):
        path.write_bytes(content)
        outcome = verify(path)
        assert outcome[0] == code and said in outcome[1], outcome
    assert verify(tmp_path / "absent.pdf")[0] == 2
    assert "appended" in pades.signature_fault(pdf + b"\n") and pades.signature_fault(updated(pdf))

    monkeypatch.setenv("SITEQA_DATA", str(tmp_path / "elsewhere"))
    path.write_bytes(pdf)
    code, said = verify(path)
    assert code == 1 and "Unknown" in said and "signatures are intact" in said
    path.write_bytes(pdf.replace(b"SiteQARecord", b"SiteQARecorD"))
    assert "signature 1 (Prepared) does not hold" in verify(path)[1]


def test_a_chain_that_is_rewritten_from_end_to_end_shows_by_its_records(site, passed):
    record = signed(site, "inspection-report", passed)
    reading_id = site.view(passed).readings[0].id
    with Session(site.database.writer) as session, session.begin():
        session.get_one(Reading, reading_id).values = forged = {"thickness_mm": 19}
        previous = ""
        for entry in session.scalars(select(AuditEntry).filter_by(chain=site.project.id).order_by(AuditEntry.number)):
            entry.changes = [
                each | {"row": each["row"] | {"values": forged}} if each["row"].get("id") == str(reading_id) else each
                for each in entry.changes
            ]
            entry.previous_hash = previous
            entry.hash = previous = entry.computed_hash()
        session.get_one(AuditHead, site.project.id).hash = previous

    code, said = verify()
    assert code == 1 and said.startswith(f"record {record.number}: the audit chain was rewritten")
    assert verify_code(site.database, record.code).state == "altered"


def test_a_record_is_held_against_its_own_pdf(site, passed):
    record, reading_id = signed(site, "inspection-report", passed), site.view(passed).readings[0].id

    def store(table, **values):
        with site.database.writer.begin() as connection:
            connection.execute(update(table).values(**values))

    with action(site.database, "reading.add", None) as act:  # an entry forged onto the chain's end
        act.enter(site.project.id)
        reading = act.session.get_one(Reading, reading_id)
        row = {each.key: as_noted(each, getattr(reading, each.key)) for each in Reading.__table__.c}
        act.session.execute(update(Reading).filter_by(id=reading_id).values(values={"thickness_mm": 19}))
        forgery = {"row": row | {"values": {"thickness_mm": 19}}, "was": {"values": row["values"]}}
        act.changes.append({"table": "readings", "change": "update", **forgery})
    code, said = verify()
    assert code == 1 and "which is forged" in said and f"reading {reading_id} is not as it was signed" in said

    store(Record, head=record.head | {"project": "另一工程"})
    assert verify_code(site.database, record.code).state == "altered"
    forged = updated(record.pdf)
    store(Record, head=record.head, pdf=forged, pdf_sha256=hashlib.sha256(forged).hexdigest())
    assert {verify_pdf(site.database, each).state for each in (forged, record.pdf)} == {"altered"}
