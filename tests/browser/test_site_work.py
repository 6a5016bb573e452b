"""A batch from delivery to release, and a lot from its plan through a failure to acceptance."""

import io

import openpyxl
from PIL import Image
from playwright.sync_api import expect

from tests.support.browsing import fill, log_in, tab, tap
from tests.support.pdf import text_of
from tests.support.programs import LAB_SAMPLES
from tests.support.site import on_sqlite


def photo():
    content = io.BytesIO()
    Image.new("RGB", (80, 60), "brown").save(content, "JPEG")
    return {"name": "现场.jpg", "mimeType": "image/jpeg", "buffer": content.getvalue()}


def start(page, check):
    page.locator(".plan li").filter(has_text=check).get_by_role("link", name="开始").click()
    tap(page, "开始检验")


def record(page, **boxes):
    fill(page, **boxes)
    with page.expect_navigation():
        tap(page, "保存读数")


def download(page, name):
    with page.expect_download() as downloaded:
        tap(page, name)
    return downloaded.value.path().read_bytes()


@on_sqlite
def test_a_batch_from_delivery_to_release(page, site, address):
    page.goto(address)
    verdict = page.locator("#verdict")
    log_in(page, "inspector")
    tap(page, "登记材料批")
    tap(page, "高强钢丝绳")
    fill(page, 批号="=1+1", 生产厂家="示例厂", 进场数量="4200", 计量单位="m")
    fill(page, 钢丝绳种类="镀锌", 钢丝绳强度等级="1650", 钢丝绳公称直径="3")
    tap(page, "保存")
    for lacking in ("待检", "缺少合格证编号", "还需见证取样 1 次", "钢丝绳拉伸试验"):
        expect(verdict).to_contain_text(lacking)
    tap(page, "修改")
    fill(page, 合格证编号="HG-1")
    tap(page, "保存")

    page.get_by_text("登记取样").click()
    fill(page, 取样人="质检员", 见证人="质检员", 封样编号="FY-7")
    tap(page, "保存取样记录")
    expect(page.get_by_role("alert")).to_contain_text("见证人不能是取样人本人")
    fill(page, 见证人="监理")
    page.get_by_label("取样照片").set_input_files(photo())
    tap(page, "保存取样记录")
    page.locator("#samples img").scroll_into_view_if_needed()
    expect(page.locator("#samples img")).to_have_js_property("naturalWidth", 80)
    assert "FY-7" in text_of(download(page, "二维码标签"))

    start(page, "钢丝绳拉伸试验")
    page.locator("[type=file]").set_input_files(LAB_SAMPLES / "rope-tensile-gbk.csv")
    tap(page, "上传并预览")
    tap(page, "确认导入")
    expect(verdict.locator("strong")).to_have_text("合格")
    tap(page, "=1+1")
    expect(verdict).to_contain_text("待放行")
    expect(page.get_by_role("button", name="同意放行")).to_have_count(0)

    log_in(page, "supervisor")
    page.locator("#awaiting").get_by_role("link", name="待放行").click()
    tap(page, "同意放行")
    expect(verdict.locator("strong")).to_have_text("已放行")
    tab(page, "材料批")
    fill(page, 状态="已放行")
    tap(page, "筛选")
    cell = openpyxl.load_workbook(io.BytesIO(download(page, "导出"))).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@on_sqlite
def test_a_lot_from_its_plan_through_a_failure_to_acceptance(page, site, address):
    page.goto(address)
    verdict = page.locator("#verdict")
    site.member("floor-topping", concrete_grade_mpa="C30", original_concrete_mpa="C20")
    log_in(page, "inspector")
    tab(page, "检验批")
    tap(page, "划分检验批")
    page.locator("[name=member_ids]").check()
    fill(page, 检验批名称="二层楼面", 施工完成日期="2026-01-05")
    tap(page, "保存")
    expect(page.locator(".plan li")).to_have_count(2)
    expect(page.locator(".plan li").last).to_contain_text("已于 2026-02-02 到期")  # 28 days on
    page.get_by_label("隐蔽工程照片").set_input_files(photo())
    tap(page, "上传照片")

    start(page, "混凝土试块")
    for strength_mpa in ("36.1", "37.4", "35.8"):
        record(page, 组号="G1", 抗压强度=strength_mpa)
    expect(verdict.locator("strong")).to_have_text("合格")
    tap(page, "二层楼面")
    start(page, "构造要求")
    bars = {"纵筋直径": "6", "纵筋间距": "250", "穿过楼板": "100"}
    record(page, 面层厚度="32", **bars)
    expect(verdict.locator("strong")).to_have_text("不合格")

    # Voiding the reading does not make the failure go away.
    tap(page, "作废")
    fill(page, 原因="量错了")
    tap(page, "确认作废")
    expect(verdict.locator("strong")).to_have_text("不合格")
    log_in(page, "supervisor")
    expect(page.locator("#failed")).to_contain_text("NC-001")
    page.locator("#awaiting").get_by_role("link", name="待审批").click()
    fill(page, 意见="现场复核确为 32 mm")
    tap(page, "驳回")
    tap(page, "NC-001")
    page.get_by_label("返工返修后重新检验").check()
    fill(page, 处理情况="补浇至 45 mm")
    tap(page, "确认关闭")
    expect(page.get_by_role("alert")).to_contain_text("须先有合格的重新检验")

    log_in(page, "inspector")
    tap(page, "NC-001")
    tap(page, "重新检验")
    tap(page, "开始检验")
    record(page, 面层厚度="45", **bars)
    expect(verdict.locator("strong")).to_have_text("合格")
    assert "本次为复验，原检验：P1-0002" in text_of(download(page, "中文记录"))

    log_in(page, "supervisor")
    page.locator("#awaiting").get_by_role("link", name="待关闭").click()
    page.get_by_label("返工返修后重新检验").check()
    fill(page, 处理情况="补浇至 45 mm")
    tap(page, "确认关闭")
    expect(verdict.locator("strong")).to_have_text("已关闭")
    tab(page, "总览")
    tap(page, "隐蔽工程待验收")
    expect(page.get_by_role("button", name="同意验收")).to_have_count(0)
    tap(page, "同意隐蔽")
    tap(page, "同意验收")
    expect(verdict.locator("strong")).to_have_text("验收合格")
    tab(page, "总览")
    expect(page.locator("#divisions")).to_contain_text("已验收 1/1 批")
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.locator("html").evaluate("page => page.scrollWidth") <= 375
