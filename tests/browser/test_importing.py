"""A lab user brings one file for two batches, answers its questions, and withdraws it again."""

from playwright.sync_api import expect

from tests.support.browsing import fill, log_in, tap
from tests.support.imports import ropes
from tests.support.site import on_sqlite


def send(page, text):
    page.locator(".tabs").get_by_role("link", name="导入").click()
    page.locator("[name=kind]").select_option("rope-tensile")
    page.locator("[type=file]").set_input_files(
        {"name": "拉伸.csv", "mimeType": "text/csv", "buffer": text.encode("gbk")}
    )
    tap(page, "上传并预览")


@on_sqlite
def test_from_a_labs_file_to_its_withdrawal(page, site, address):
    site.rope_batch(number="GS-1"), site.rope_batch(number="GS-2611")
    text = ropes({"GS-1": 9.5, "2611": 8.5}, "破断拉力")
    page.goto(address)
    log_in(page, "lab")
    send(page, text)
    expect(page.get_by_role("alert")).to_contain_text("没有可识别的单位", timeout=30_000)
    page.locator("[name=unit-breaking_load_n]").select_option("kN")
    tap(page, "重新预览")
    expect(page.get_by_role("alert")).to_contain_text("单元格 A13")
    page.get_by_label("“2611”的数据").select_option(label="高强钢丝绳 GS-2611 · 示例厂")
    tap(page, "重新预览")
    expect(page.locator("#targets .badge")).to_have_text(["合格", "不合格"])
    expect(page.locator("#left-out")).to_contain_text("以下空白")
    assert site.row_counts()["readings"] == 0
    tap(page, "确认导入 20 条读数")
    expect(page.get_by_role("status")).to_have_text("已从文件导入 20 条读数。")
    record = page.url
    tap(page, "GS-1")
    tap(page, "C4")
    expect(page.locator("#cell")).to_have_text("9.5")

    # The unit is remembered, and rows so alike could be new specimens.
    send(page, ropes({"GS-1": 9.5}, "破断拉力"))
    expect(page.get_by_role("alert")).to_contain_text("也可能只是巧合")
    page.get_by_text("同一批试件，不重复导入").click()
    tap(page, "重新预览")
    expect(page.get_by_role("status")).to_contain_text("此前已导入")
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.locator("html").evaluate("page => page.scrollWidth") <= 375
    tap(page, "放弃")

    page.goto(record)
    fill(page, 原因="批号对应有误")
    tap(page, "确认撤回")
    expect(page.get_by_role("heading", name="撤回申请待监理审批")).to_be_visible()
    log_in(page, "supervisor")
    page.goto(record)
    tap(page, "批准撤回")
    expect(page.locator(".rows .badge")).to_have_text(["无法判定"] * 2)
