"""A new installation, used as a new user would: from the first start to a downloaded record."""

import re

from playwright.sync_api import expect

from tests.support.browsing import fill, tap
from tests.support.pdf import text_of
from tests.support.programs import LAB_SAMPLES, SITEQA
from tests.support.server import serving
from tests.support.site import PASSWORD


def type_reading(page, figure):
    with page.expect_navigation():
        page.keyboard.type(figure + "\n")


def download_record(page, name):
    with page.expect_download() as download:
        tap(page, name)
    return text_of(download.value.path().read_bytes())


def start_project(page, setup_link):
    page.goto(setup_link)
    fill(page, 用户名="admin", 姓名="示例管理员", 密码=PASSWORD, 再次输入密码=PASSWORD)
    tap(page, "创建管理员")
    tap(page, "退出")
    fill(page, 用户名="admin", 密码=PASSWORD)
    tap(page, "登录")
    tap(page, "新建工程")
    fill(page, 工程编号="XX-01", 工程名称="示例小学加固工程", 施工单位="张堃 Φ4.5 ≥ 23℃ ㎡")
    tap(page, "保存")


def type_cores(page):
    tap(page, "添加构件")
    fill(page, 构件名称="墙 Q-1", 加固方法="高延性材料（ECC）面层加固")
    tap(page, "保存并继续")
    fill(page, 图纸="结施-03", 面层设计厚度="15")
    tap(page, "保存")
    tap(page, "面层厚度")
    fill(page, 检验批总处数="60")
    tap(page, "开始检验")

    for figure in ("16", "17.5", "１８。５"):
        expect(page.get_by_label("实测厚度").first).to_be_focused()
        type_reading(page, figure)
    expect(page.locator("#verdict")).to_contain_text("还需 2 个测点")
    type_reading(page, "1o")
    expect(page.get_by_role("alert")).to_contain_text("第 4 行，实测厚度：“1o”不是")
    expect(page.locator("[name=thickness_mm]")).to_have_value("1o")
    page.locator("[name=thickness_mm]").clear()
    type_reading(page, "16.5")
    expect(page.locator("[name=thickness_mm]")).to_be_focused()
    type_reading(page, "15.7")
    expect(page.locator("#verdict strong")).to_have_text("合格")

    page.get_by_role("row").filter(has_text="15.7").get_by_role("link", name="作废").click()
    page.get_by_label("同时录入更正后的读数").check()
    fill(page, 原因="数字颠倒", 实测厚度="17.5")
    tap(page, "确认作废")
    expect(page.locator("#verdict strong")).to_have_text("合格")
    expect(page.get_by_role("row").filter(has_text="数字颠倒")).to_contain_text("15.7")
    expect(page.locator("img.chart")).to_have_js_property("naturalWidth", 500)


def upload_rope_test(page, tmp_path):
    page.locator(".tabs").get_by_role("link", name="材料批").click()
    tap(page, "登记材料批")
    tap(page, "高强钢丝绳")
    fill(
        page,
        批号="GS-1",
        生产厂家="示例厂",
        进场数量="4200",
        计量单位="m",
        钢丝绳种类="镀锌",
        钢丝绳强度等级="1650",
        钢丝绳公称直径="3",
    )
    tap(page, "保存")
    tap(page, "钢丝绳拉伸试验")
    tap(page, "开始检验")

    # The lab's file with its unit left out: the page asks, and the file need not be chosen again.
    (tmp_path / "rope.csv").write_bytes((LAB_SAMPLES / "rope-tensile-gbk.csv").read_bytes().replace(b"(kN)", b""))
    page.locator("[type=file]").set_input_files(tmp_path / "rope.csv")
    tap(page, "上传并预览")
    expect(page.get_by_role("alert")).to_contain_text("没有可识别的单位")
    fill(page, 破断拉力的单位="kN")
    tap(page, "重新预览")
    tap(page, "确认导入")
    expect(page.get_by_role("status")).to_have_text("已从文件导入 10 条读数。")
    expect(page.locator("#verdict strong")).to_have_text("合格")
    expect(page.locator("#working")).to_contain_text("1774.7 − 1.645 × 20.92 = 1740.3 MPa")


def test_from_the_first_start_to_a_record(page, tmp_path):
    with serving([*SITEQA, "serve"], tmp_path / "data") as (_, printed_until):
        start_project(page, re.search(r"http://\S+/setup\S+", printed_until("/setup"))[0])
        type_cores(page)
        record = download_record(page, "中文记录")
        assert all(phrase in record for phrase in ("张堃Φ4.5≥23°C㎡", "墙Q-1", "数字颠倒", "检验结论合格"))

        upload_rope_test(page, tmp_path)
        tap(page, "English")
        assert "1740.3MPa" in download_record(page, "PDF in English")
        page.set_viewport_size({"width": 375, "height": 700})
        assert page.locator("html").evaluate("page => page.scrollWidth") <= 375


def test_the_api_reference_loads_from_this_server_alone(page, tmp_path):
    with serving([*SITEQA, "serve"], tmp_path / "data") as (address, _):
        page.goto(f"{address}/api/docs")
        expect(page.get_by_text("Log a delivery")).to_be_visible()
