import io
import json
import subprocess

import pytest
from PIL import Image
from sqlalchemy import update

from qa.checks.errors import InputError
from qa.checks.text import LANGUAGES
from qa.records.dossier.writing import preview_dossier
from qa.records.forms import all_forms
from qa.records.issue import Issue
from qa.records.signing.correcting import reopen_record
from qa.records.stored import draft_record
from qa.site import projects, release
from qa.site.access import ROLES
from qa.site.attachments import Attachment
from qa.site.batches import log_batch
from qa.site.errors import ConflictError
from qa.site.lots import acceptance
from qa.site.tablets.photos import add_photo
from tests.site.works import ECC, ROPES, photo
from tests.support.pdf import pages_of, squeezed, text_of
from tests.support.programs import need
from tests.support.signing import signatories, signed
from tests.support.site import DELIVERY, on_sqlite

ISSUE = Issue("P1-2026-0007", "2026-06-01 10:00", "https://qa.example/verify/abc", "9f" * 32, "P1-2026-0003", "笔误")
HEAD = {
    "name": "示例工程",
    "owner": "甲建设",
    "contractor": "乙施工",
    "project_leader": "负责人甲",
    "subcontractor": "丙分包",
}
HEAD |= {"subcontractor_leader": "负责人乙", "work_basis": "专项方案 FA-1"}


def ask(site, what, kind, subject_id, *part):
    with site.database.read() as session:
        project = session.get_one(projects.Project, site.project.id)
        return getattr(all_forms()[kind], what)(session, project, subject_id, *part)


def snapshot(site, kind, subject_id, part=""):
    return json.loads(json.dumps(ask(site, "snapshot", kind, subject_id, part)))


def obstacles(site, kind, subject_id, part=""):
    return "; ".join(each.en for each in ask(site, "obstacles", kind, subject_id, part))


def rendered(site, kind, subject_id, part="", language="zh", issue=ISSUE):
    with site.database.read() as session:
        return all_forms()[kind].render(session, snapshot(site, kind, subject_id, part), language, issue)


def printed(*args, **options):
    return text_of(rendered(*args, **options).pdf)


def lacking(text, *phrases):
    return [each for each in phrases if squeezed(each) not in text]


def only_part(site, kind):
    [part] = ask(site, "parts", kind, site.project.id)
    return kind, site.project.id, part


def missing_acceptances(site):
    found = preview_dossier(site.database, site.manager, site.project.id).requirements
    missing = [each for each in found if each.state == "missing" and "acceptance" in each.what.en]
    return {(each.clause.en.split()[-1], each.what.en.split()[0]) for each in missing}


def test_one_person_in_each_role_can_sign_every_form():
    for kind, form in all_forms().items():
        assert len(set(signatories(kind))) == 3
        assert all(step.roles <= {role.value for role in ROLES} - {"viewer"} for step in form.steps)


@on_sqlite
def test_the_lot_form_is_gb_50300s_and_its_signing_accepts_the_lot(site, works):
    projects.edit_project(site.database, site.manager, site.project.id, HEAD)
    lot = works.complete(works.lot(name="一层墙"), but=["flatness"])
    assert obstacles(site, "lot-acceptance", lot) == "not passed yet: Flatness of an overlay"
    draft = printed(site, "lot-acceptance", lot, issue=None)
    assert lacking(draft, "草稿", "尚未检验", "暂不能验收") == [] and "验收合格。" not in draft
    with pytest.raises(ConflictError, match="Flatness"):
        signed(site, "lot-acceptance", lot)

    works.complete(lot)
    before, text = snapshot(site, "lot-acceptance", lot), printed(site, "lot-acceptance", lot)
    head = (
        "单位(子单位)工程名称 示例工程 分部(子分部)工程名称 结构加固 分项工程名称 高延性材料（ECC）面层加固"
        " 施工单位 乙施工 项目负责人 负责人甲 检验批容量 1 个构件，80 m²，60 处"
        " 分包单位 丙分包 分包单位项目负责人 负责人乙 检验批部位 一层墙 施工依据 专项方案 FA-1 验收依据"
    )
    columns = "验收项目 设计要求及规范规定 最小/实际抽样数量 检查记录 检查结果"
    foot = ("施工单位检查结果", "专业工长", "项目专业质量检查员", "监理单位验收结论 验收合格。 专业监理工程师")
    issue = ("编号：P1-2026-0007", "本记录替代 P1-2026-0003", "9f" * 32)
    assert lacking(text, head, columns, "主控项目", "一般项目", *foot, *issue) == [] and "草稿" not in text
    # 5% of 60 places is 3, so the least is 5 (ECC 8.3.7); 80 m² is one group (8.3.8).
    assert lacking(text, "最小厚度 ≥ 15 mm", "8.3.7 5 / 5 最小厚度 17 mm", "1 / 1 组") == []

    record = signed(site, "lot-acceptance", lot)
    assert works.view(lot).lot.decision == "accepted" and record.head["verdict"] == "pass"
    assert snapshot(site, "lot-acceptance", lot) == before
    acceptance.reject_lot(site.database, works.supervisor, lot, "复查发现空鼓")
    assert snapshot(site, "lot-acceptance", lot)["verdict"] == "fail"
    assert "不予验收：复查发现空鼓" in printed(site, "lot-acceptance", lot)


@on_sqlite
def test_a_failure_that_the_designer_accepted_is_never_printed_as_a_pass(site, works):
    lot = works.complete(works.lot(), but=["layer-thickness"])
    thin = works.thin(lot_id=lot)
    [failure] = works.nonconformities(thin)
    assert "NC-001 is open" in obstacles(site, "lot-acceptance", lot)
    assert obstacles(site, "nonconformity-report", failure.id) == "it is still open"
    report = signed(site, "inspection-report", thin)
    assert report.head["verdict"] == "fail"

    works.close(thin, "recheck", document="核算书 H-7")
    sheet = works.sign_sheet(thin).number
    assert snapshot(site, "inspection-report", thin) == report.snapshot
    text = printed(site, "lot-acceptance", lot)
    assert lacking(text, "最小厚度 9 mm", "经设计核算认可", sheet) == [] and "全部合格" not in text
    assert lacking(printed(site, "nonconformity-report", failure.id), "9 mm", sheet, "仍为不合格") == []


@on_sqlite
def test_a_work_item_and_a_division_rest_on_signed_records_that_still_hold(site, works):
    batch = works.release(works.tested_batch("ecc"))
    lot = works.accept(works.complete(works.lot(batches=[batch], name="一层墙")))
    item, division = only_part(site, "item-acceptance"), only_part(site, "division-acceptance")
    assert obstacles(site, *item) == obstacles(site, *division) == "一层墙: its acceptance record is not signed"
    number = signed(site, "lot-acceptance", lot).number
    assert "no signed record" in obstacles(site, *division)
    item_number = signed(site, *item).number
    assert lacking(printed(site, *item), "一层墙", f"验收合格 {number}", "项目专业技术负责人") == []
    assert lacking(printed(site, *division), item_number, "质量控制资料", "总监理工程师", "同意验收") == []
    assert obstacles(site, *division) == "" and snapshot(site, *division)["verdict"] == "pass"

    loose = works.thin(params={"system": "ecc", "design_mm": "15", "places": "60"})
    assert "NC-001 is open" in obstacles(site, *division) and obstacles(site, *item) == ""
    works.close(loose, "rejection")
    member = works.member()
    assert "members in no lot" in obstacles(site, *item) and "members in no lot" in obstacles(site, *division)
    signed(site, "lot-acceptance", works.complete(works.lot(members=[member], batches=[batch])))
    assert obstacles(site, *item) == "" and "no signed record covers" in obstacles(site, *division)
    signed(site, *item, reason="增加检验批")
    assert signed(site, *division).head["verdict"] == "pass"
    assert missing_acceptances(site) == set()

    release.reject_batch(site.database, works.supervisor, batch, "厂家召回")
    for topic in (item, division):
        assert "rejected" in obstacles(site, *topic) and snapshot(site, *topic)["verdict"] == "incomplete"
    assert missing_acceptances(site) == {("8.1.5", "Lot"), ("8.1.6", "Work"), ("8.1.6", "Division")}


@on_sqlite
def test_signing_releases_a_batch_and_approves_a_covering(site, works):
    assert "witnessed samples still due" in obstacles(site, "delivery-record", works.batch("ecc"))
    early = works.passed("ecc-delivery", details={"tested_on": "2026-03-10"}, batch_id=works.batch("ecc"))
    assert "falls due on 2026-04-02" in obstacles(site, "inspection-report", early)
    batch = works.tested_batch("ecc")
    record = signed(site, "delivery-record", batch)
    assert works.view_batch(batch).batch.status == "released"
    assert snapshot(site, "delivery-record", batch) == record.snapshot
    assert lacking(printed(site, "delivery-record", batch), "20 t", "张三 李四 2026-03-06 09:00", "同意使用") == []

    lot = works.lot(batches=[batch])
    works.passed("surface-preparation", lot_id=lot)
    assert obstacles(site, "concealed-work", lot) == "there is no photo of the concealed work"
    sideways = Image.Exif()
    sideways[0x0112] = 6
    Image.new("RGB", (3000, 1500)).save(jpeg := io.BytesIO(), "JPEG", exif=sideways)
    acceptance.add_photos(site.database, works.inspector, lot, [("墙.jpg", jpeg.getvalue())])
    concealed = signed(site, "concealed-work", lot)
    assert works.view(lot).lot.covered_by_id == works.supervisor.id
    works.complete(lot)
    assert snapshot(site, "concealed-work", lot) == concealed.snapshot
    pdf = rendered(site, "concealed-work", lot).pdf
    images = subprocess.run([need("pdfimages"), "-list", "-"], input=pdf, capture_output=True, check=True).stdout
    assert [line.split()[3:5] for line in images.splitlines()[2:]] == [[b"500", b"1000"]]

    reopen_record(site.database, works.supervisor, record.id, "批号有误")
    assert "quarantined" in obstacles(site, "lot-acceptance", lot)
    release.reject_batch(site.database, works.supervisor, batch, "厂家召回")
    assert obstacles(site, "concealed-work", lot) == "ECC dry mix B-1: rejected"
    with site.database.writer.begin() as connection:
        connection.execute(update(Attachment).values(content=photo("red")[1]))
    with pytest.raises(InputError, match="altered"):
        rendered(site, "concealed-work", lot)


@on_sqlite
def test_a_lab_report_has_the_ten_items_of_b_7_3(site, works):
    projects.edit_project(site.database, site.manager, site.project.id, HEAD)
    typed = DELIVERY | {"specification": "JGN-2", "quantity": "800", "quantity_unit": "kg"}
    works.sample(batch := log_batch(site.database, site.manager, site.project.id, "adhesive", typed).id)
    params = {"sampling": "随机抽 5 个", "preparation": "23 度固化 7 天", "loading": "匀速 3 mm/min"}
    params |= {"temperature_c": 23, "humidity_pct": 50, "machine_range_n": 10000}
    details = {"tested_on": "2026-03-20"}
    test = works.open("pull-off-lab", params, details, batch_id=batch, instrument_id=(machine := works.instrument()))
    assert "5" in obstacles(site, "inspection-report", test)
    for number, load_n in enumerate((3040, 3200, 3360, 3520, 3680), start=1):
        reading = site.add(test, group="A", specimen=f"S{number}", load_n=load_n, failure="substrate")
    add_photo(site.database, site.manager, test, reading, photo()[1])
    before = snapshot(site, "inspection-report", test)
    items = (
        "品种、型号和批号 结构胶粘剂 JGN-2 B-1",
        "随机抽 5 个",
        "23 度固化 7 天",
        *("S1 3040", "40 × 40"),
        *("23°C", "50%"),
        *("10000 N", "检定日期 2026-01-01"),
        "匀速 3 mm/min",
        "3680 基材内聚破坏",
        "(2.000 + 2.100 + 2.200) / 3 = 2.10 MPa",
        *("取样人 张三", "检验人", "校核人", "2026-03-20"),
    )
    named = ("委托单位 甲建设", "见证人 李四", "代表数量 800 kg", "判定规则", "照片 1：第 5 条读数")
    assert lacking(printed(site, "inspection-report", test), *items, *named) == []
    assert obstacles(site, "inspection-report", test) == "" and len(before["readings"]) == 5
    assert "照片1" in text_of(draft_record(site.database, site.view(test), "zh"))
    works.calibrate(machine, certificate="C-0", calibrated_on="2025-01-01", valid_until="2025-12-31")
    assert snapshot(site, "inspection-report", test) == before


@on_sqlite
def test_a_pass_on_an_instrument_out_of_calibration_is_no_pass(site, works):
    lapsed = works.instrument(valid_until="2026-01-02")
    log = works.passed("rope-tensioning", member_id=works.member(ROPES), instrument_id=lapsed)
    assert ask(site, "parts", "inspection-report", log) == {}
    assert "out of calibration" in obstacles(site, "tensioning-log", log)
    assert snapshot(site, "tensioning-log", log)["verdict"] == "incomplete"
    assert lacking(printed(site, "tensioning-log", log), "张拉记录", "4833 38.3", "检验结论 无法判定") == []


@on_sqlite
def test_every_form_holds_the_longest_names_and_leaves_three_boxes_for_stamps(site, works):
    words = "<b>长&名</b>" + "长W" * 100
    fields = (projects.NAME, *projects.PARTIES, *projects.FORM_HEAD_FIELDS)
    projects.edit_project(site.database, site.manager, site.project.id, {f.name: words[: f.longest] for f in fields})
    batch = works.tested_batch("ecc", maker=words[:200], number=words[:80])
    lot = works.lot(ECC, batches=[batch], name=words[:80], division=words[:80])
    thin = works.thin(lot_id=lot, details={"location": words[:200]})
    works.passed("layer-thickness", follows_id=thin)
    works.close(thin, "rework", note=(words * 3)[:500])
    topics = [("inspection-report", thin), ("delivery-record", batch), ("concealed-work", lot), ("lot-acceptance", lot)]
    topics += [("nonconformity-report", works.nonconformities(thin)[0].id)]
    topics += [("tensioning-log", works.passed("rope-tensioning", member_id=works.member(ROPES)))]
    topics += [("item-acceptance", site.project.id, next(iter(ask(site, "parts", "item-acceptance", site.project.id))))]
    for topic in (*topics, only_part(site, "division-acceptance")):
        for language in LANGUAGES:
            result = rendered(site, *topic, language=language)
            pages = pages_of(result.pdf)
            assert "<b>长&名</b>" in pages[0] and all(ISSUE.number in page for page in pages)
            assert [box.page for box in result.stamp_boxes] == [len(pages) - 1] * 3
            for left, bottom, right, top in {box.corners for box in result.stamp_boxes}:
                assert 40 < left < right < 555 and 50 < bottom < top < 810
            assert len({box.corners for box in result.stamp_boxes}) == 3
