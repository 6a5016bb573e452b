import hashlib
import io
from zipfile import ZipFile

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook
from sqlalchemy import update

from qa.cli import siteqa
from qa.records.dossier.writing import preview_dossier
from qa.records.file_names import safe_name
from qa.site import projects, release
from qa.site.as_built.rechecks import cite_calculation
from qa.site.attachments import Attachment
from qa.site.inspections.uploads import upload_readings
from qa.site.signing.tables import Record
from qa.web import create_app
from tests.site.works import ROPES, photo
from tests.support.pdf import text_of
from tests.support.signing import prepared, signed
from tests.support.site import ECC, on_sqlite
from tests.web.conftest import Visitor

CERTIFICATE = b"%PDF-1.4 a certificate"
CALCULATION = b"%PDF-1.4 a calculation"
SOURCE = "实测厚度(mm)\n17\n17\n17\n17\n17\n".encode()


@pytest.fixture
def dossier(database_url, monkeypatch):
    monkeypatch.setenv("SITEQA_DATABASE_URL", str(database_url))
    return lambda code, out: CliRunner().invoke(siteqa, ["dossier", code, "--out", str(out)])


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def missing(site):
    found = preview_dossier(site.database, site.manager, site.project.id).requirements
    return [(each.clause.en.split()[-1], each.what.en, each.detail.en) for each in found if each.state == "missing"]


def test_it_holds_every_signed_file_as_it_is_with_checksums(site, works, dossier, tmp_path):
    batch = works.tested_batch("ecc")
    release.attach_certificates(site.database, works.inspector, batch, [("..\\..\\=合格证?.exe", CERTIFICATE)])
    cores = site.open()
    upload_readings(site.database, site.manager, cores, "厚度.csv", SOURCE)
    failure = works.nonconformities(works.thin(params=ECC))[0]
    cite_calculation(
        site.database, works.designer, failure.id, {"document": "H-7", "note": "满足"}, [("h.pdf", CALCULATION)]
    )
    old = signed(site, "delivery-record", batch)
    projects.edit_project(site.database, site.manager, site.project.id, {"name": "示例工程", "owner": "甲建设"})
    new = signed(site, "delivery-record", batch, reason="补填建设单位")
    pending = prepared(site, "inspection-report", cores)

    outcome = dossier("P1", out := tmp_path / "new" / "out")
    assert outcome.exit_code == 0 and "Required and still missing: 3." in outcome.output
    files = files_in(out)
    with site.database.read() as session:
        for folder, record in (("records/replaced", old), ("records", new)):
            assert files[f"{folder}/{record.file_name}"] == session.get_one(Record, record.id).pdf
    by_folder = {path.split("/")[0]: content for path, content in files.items()}
    assert [by_folder[name] for name in ("certificates", "photos", "sources")] == [CERTIFICATE, photo()[1], SOURCE]
    assert files["calculations/0001 NC-001 H-7.pdf"] == CALCULATION
    assert not any(pending.number in path or path.endswith(".exe") for path in files)
    sums = dict(line.split("  ", 1)[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert sums == {path: hashlib.sha256(content).hexdigest() for path, content in files.items()}
    assert f"已被{new.number}替代" in text_of(files["index.pdf"])
    index = load_workbook(io.BytesIO(files["index.xlsx"])).worksheets[0]
    assert {row[-1].value for row in index.iter_rows(min_row=2)} == set(files) - {"index.pdf", "index.xlsx"}
    assert not any(cell.data_type == "f" for row in index.iter_rows() for cell in row)
    assert load_workbook(io.BytesIO(files["registers/batches.xlsx"])).active["A2"].value == "B-1"

    viewer = Visitor(create_app(site.database), site.database, "viewer")
    path = f"/projects/{site.project.id}/dossier"
    assert "3 missing" in viewer.get(path).text
    assert {each["path"] for each in viewer.api("GET", path).json["files"]} < set(files)
    for response in (viewer.get(f"{path}.zip"), viewer.api("GET", f"{path}.zip")):
        with response, ZipFile(io.BytesIO(response.data)) as archive:
            assert archive.read(name := f"records/{new.file_name}") == files[name]

    for code, folder, cause in (("P1", out, "not empty"), ("P9", out, "P9"), ("P1", out / "index.pdf", "cannot write")):
        outcome = dossier(code, folder)
        assert outcome.exit_code == 2 and cause in outcome.output
    with site.database.writer.begin() as connection:
        connection.execute(update(Record).filter_by(id=new.id).values(pdf=b"%PDF forged"))
        connection.execute(update(Attachment).filter_by(content=SOURCE).values(content=b"18"))
    outcome = dossier("P1", out := tmp_path / "altered")
    assert outcome.exit_code == 1 and outcome.output.count("altered in the database") == 2
    assert {b"%PDF forged", b"18"}.isdisjoint(files_in(out).values())


@on_sqlite
def test_it_lists_what_jgj_325_asks_for_until_it_is_there(site, works):
    assert missing(site) == [("50300", "Lot acceptance record", "no lot has been formed")]
    lot = works.complete(works.lot(ROPES), but=["bonded-area"])
    before = missing(site)
    assert {
        ("6.2.1", "Maker's certificate and test report", "no copy is attached"),
        ("6.2.1", "Basis of the work", "not entered"),
        ("6.2.2", "Concealed-work record", "not signed"),
        ("6.2.3", "Wire rope tensile test", "not signed: P1-0001"),
        ("6.2.4", "Bonded area and hollows", "not made"),
    } <= set(before)
    assert len([each for each in before if each[0] == "6.2.3"]) == 3  # ropes, heads and tensioning

    for batch in works.view(lot).lot.batches:
        release.attach_certificates(site.database, works.inspector, batch.id, [("合格证.pdf", CERTIFICATE)])
    works.edit_lot(lot, work_basis="方案 FA-1")
    signed(site, "tensioning-log", works.item(lot, "rope-tensioning").inspections[0].id)
    met = {(clause, what.split(" · ")[0]) for clause, what, _ in set(before) - set(missing(site))}
    assert met == {
        ("6.2.1", "Maker's certificate and test report"),
        ("6.2.1", "Basis of the work"),
        ("6.2.3", "Rope tensioning"),
    }


def test_a_name_stays_one_file_on_any_system():
    assert safe_name("0001 ../a\\b:c\n?", ".x/y") == "0001 .._a_b_c_.x_y"
    assert len(safe_name("长" * 300, "." + "长" * 300).encode()) < 200
