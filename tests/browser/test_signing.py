"""One record through three people, and then before someone with no account."""

from playwright.sync_api import expect

from tests.support.browsing import confirm, log_in, tap
from tests.support.signing import pdfsig
from tests.support.site import on_sqlite


@on_sqlite
def test_a_record_is_prepared_reviewed_approved_and_verified(page, site, address, tmp_path):
    site.cores(site.open(), 17, 16, 18, 17, 17)
    page.goto(address)
    log_in(page, "inspector")
    page.goto(f"{address}/account/signature")
    pad = page.locator("canvas").bounding_box()
    page.mouse.move(pad["x"] + 40, pad["y"] + 40)
    page.mouse.down()
    page.mouse.move(pad["x"] + 300, pad["y"] + 120, steps=4)
    page.mouse.up()
    confirm(page, "保存签名")
    expect(page.get_by_alt_text("当前手写签名")).to_be_visible()

    page.goto(f"{address}/inspections/1")
    tap(page, "编制")
    assert page.locator(".document img").first.evaluate("image => image.decode().then(() => image.naturalWidth)") > 1000
    confirm(page, "签署并提交")
    expect(page.locator(".status")).to_have_text("待审核")

    log_in(page, "lab")
    tap(page, "1 份记录待您处理")
    tap(page, "面层厚度")
    confirm(page, "确认签署")

    log_in(page, "supervisor")
    tap(page, "待签")
    page.get_by_role("checkbox").check()
    confirm(page, "签署所选记录")
    expect(page.get_by_role("status")).to_have_text("已签署 1 份记录。")
    page.goto(f"{address}/records/1")
    expect(page.locator(".steps .done strong")).to_have_text(["inspector", "lab", "supervisor"])
    with page.expect_download() as downloaded:
        tap(page, "下载 PDF")
    pdf = downloaded.value.path().read_bytes()
    assert pdfsig(pdf, tmp_path) == (["inspector", "lab", "supervisor"], True)

    public = address + page.get_by_role("link", name="核验").get_attribute("href")
    page.context.clear_cookies()
    page.goto(public)
    expect(page.locator("#verdict")).to_contain_text("真实有效")
    page.get_by_label("PDF 文件").set_input_files(
        {"name": "a.pdf", "mimeType": "application/pdf", "buffer": pdf + b"x"}
    )
    tap(page, "开始核验")
    expect(page.locator("#verdict")).to_contain_text("已被改动")
