"""Entering readings on a tablet and on a phone, in a real browser."""

from playwright.sync_api import expect

from qa.site.lots import acceptance
from tests.site.works import ROPES
from tests.support.site import on_sqlite

pytestmark = on_sqlite


def values(site, inspection):
    return [reading.values for reading in site.view(inspection).readings]


def type_cores(device, site, cores):
    page = device.page
    device.open("面层厚度")  # the one tap after the app's icon
    expect(device.box("thickness_mm")).to_be_focused()
    expect(device.box("thickness_mm")).to_have_attribute("inputmode", "decimal")
    device.says("允许范围 15 ～ 20 mm", "form")  # ECC 8.3.7: from the design's 15 to 5 above
    page.keyboard.type("14.9")
    device.says("低于下限 0.1 mm", "form")
    device.is_usable()
    page.reload()  # what is half typed stays
    expect(device.box("thickness_mm")).to_have_value("14.9")
    for slip, fault in (("1o", "不是数字"), ("16,5", "请勿使用逗号"), ("1650", "超出合理范围")):
        device.box("thickness_mm").fill(slip)
        page.keyboard.press("Enter")
        device.says(fault, "form")
    device.box("thickness_mm").clear()
    page.keyboard.insert_text("１８。５")
    device.type("", "15", "20")
    page.locator("h1").click()
    # A gauge types wherever the focus is, with a sign and a unit, and ends with CR LF or with Tab.
    page.evaluate(GAUGE, "+016.50 mm\n\n1.7cm\t")
    device.says("合格", "#verdict")
    assert [each["thickness_mm"] for each in values(site, cores)] == ["１８。５", "15", "20", "+016.50 mm", "1.7cm"]
    device.says("服务器已有 5 条 · 仅在本机 0 条", "#tally")
    expect(page.locator(".readings strong")).to_have_text(["17 mm", "16.5 mm", "20 mm", "15 mm", "18.5 mm"])


# In one go, since how fast the keys follow each other matters, and a busy test machine would not keep a gauge's pace.
GAUGE = """text => { const at = performance.now(); for (const char of text) {
  const key = {"\\n": "Enter", "\\t": "Tab"}[char] ?? char;
  const event = new KeyboardEvent("keydown", {key, bubbles: true, cancelable: true});
  Object.defineProperty(event, "timeStamp", {value: at + 100});
  if (document.activeElement.dispatchEvent(event) && key.length === 1) document.execCommand("insertText", false, key);
} }"""


def pull_off(device, site, points):
    page = device.page
    device.open("正拉粘结强度")
    device.says("允许范围 ≥ 1600 N", "form")  # ECC Table 4: 1.0 MPa, on the 40 × 40 mm dolly
    assert page.locator(".pictured img").count() == 5
    page.wait_for_function("() => [...document.images].every(each => each.naturalWidth)")
    for load, mode in (("2000", "基材内聚破坏"), ("2.1kN", "标准块脱胶"), ("1900", "基材内聚破坏")):
        device.type(load)
        device.says("请点选", "form")
        page.get_by_role("button", name=mode).evaluate("mode => { mode.click(); mode.click(); }")  # a glove taps twice
        expect(page.locator("[aria-pressed=true]")).to_have_count(0)
    device.type("1800")
    page.keyboard.type("7\n")  # the gauge again, too soon: no mode is chosen for the inspector
    device.says("仪器发来的数值未录入", "form")
    device.tap("混合破坏")
    expect(device.box("substrate_pct")).to_be_focused()
    device.is_usable()
    device.type("90")
    expect(device.box("group")).to_have_value("2")  # three points, the dolly failure being none
    expect(device.box("specimen")).to_have_value("1")
    device.says("合格", "#verdict")
    assert values(site, points)[-1] == {
        **{"group": "1", "specimen": "4", "load_n": "1800", "failure": "mixed", "substrate_pct": "90"}
    }


def tension(device, site, ropes):
    page = device.page
    device.open("钢丝绳张拉")
    # 900 MPa × 5.37 mm² = 4833 N, ± 100; 38.3 mm, ± 0.5 (JGJ/T 325 4.1.5)
    expect(page.locator(".band b")).to_have_text(["4733 ～ 4933 N", "37.8 ～ 38.8 mm"])
    device.says("左侧", ".half.next")
    device.type("4830", "38.3")
    device.says("右侧", ".half.next")
    expect(device.box("rope")).to_have_value("9")
    device.type("4700")
    page.keyboard.type("37.3")  # 1 mm short, at 126 N a millimetre
    device.says("建议加垫片 1.0 mm", ".entry")
    device.is_usable()
    device.type("")
    expect(device.box("rope")).to_have_value("")  # the next pull may be this rope again, or the next
    device.says("不合格", "#verdict")
    device.type("4826", "38.3")
    device.tap("重测 9 号")
    expect(page.get_by_role("button", name="9 号绳，已张拉")).to_be_visible()
    for rope in (2, 3, 4):
        device.tap(f"{rope} 号绳，未张拉")
        device.type("4830", "38.3")
    device.box("rope").fill("5")
    device.tap("左")
    device.says("该侧将多出 3 根以上", ".entry")  # 5.4.1, item 6
    device.says("已全部上传")
    assert [(each["rope"], each["side"]) for each in values(site, ropes)] == list(
        zip("199234", ["left", "right", "right", "left", "left", "left"], strict=True)
    )


def test_cores_pull_offs_and_ropes(site, works, address, device, viewport):
    cores, points = site.open(), works.open("pull-off-site", {"lot_area_m2": "80"})
    ropes = works.open("rope-tensioning", member_id=works.member(ROPES, rope_count="9"))
    page = device.switch_on(address, viewport=viewport)
    device.log_in()
    device.is_usable()
    for step, inspection in ((type_cores, cores), (pull_off, points), (tension, ropes)):
        step(device, site, inspection)
        page.get_by_role("link", name="检验列表").click()
    device.tap("English")
    expect(page.get_by_role("heading", name="Today")).to_be_visible()


def test_a_doubled_retest_is_filed_under_its_group(site, works, address, device):
    points, _ = works.weak_pull_off(lot_id=works.lot(batches=[]))
    page = device.switch_on(address)
    device.log_in()
    device.open("需复验")
    device.type("2000")
    page.get_by_role("link", name="检验列表").click()
    device.open("1 条未保存")
    device.tap("录入复验")
    device.tap("基材内聚破坏")
    for _ in range(5):  # six in all, twice a group of three
        device.type("2000")
        device.tap("基材内聚破坏")
    device.says("合格", "#verdict")
    assert [each.get("retest_of") for each in values(site, points)] == [None] * 3 + ["A"] * 6


def test_a_planned_inspection_is_started_offline(site, works, address, device, viewport):
    lot, gauge = works.lot(batches=[]), works.instrument()
    page = device.switch_on(address, viewport=viewport)
    device.log_in()
    device.await_cache()
    assert device.context.new_cdp_session(page).send("Page.getInstallabilityErrors") == {"installabilityErrors": []}
    device.context.set_offline(True)
    page.goto(f"{address}/projects/1")  # with no signal, any page leads to the app

    device.open("面层厚度")
    device.tap("开始检验")
    device.says("允许范围 15 ～ 20 mm", "form")
    device.type(16, 17, 81)
    device.tap("作废第 3 条")
    page.get_by_label("原因").fill("<b>数字颠倒</b>")
    device.tap("确认作废")
    page.get_by_role("link", name="检验列表").click()
    expect(page.get_by_role("link", name="面层厚度")).to_have_count(1)  # no longer offered to start
    device.open("正拉粘结强度")
    device.is_usable()
    device.tap("开始检验")
    device.box("load_n").fill("2000")  # with no Enter, as on an iPhone
    device.tap("基材内聚破坏")
    device.says("待上传判定", "#verdict")

    device.context.set_offline(False)
    device.says("已全部上传")
    device.says("还需 2 个测点", "#verdict")
    [cores], [points] = (works.item(lot, kind).inspections for kind in ("layer-thickness", "pull-off-site"))
    view = site.view(cores.id)
    assert [each.values["thickness_mm"] for each in view.readings] == ["16", "17", "81"]
    assert [each.reason for each in view.void_requests] == ["<b>数字颠倒</b>"]
    assert [each.instrument_id for each in site.view(points.id).readings] == [gauge]

    # A start that is refused keeps its readings.
    device.context.set_offline(True)
    page.get_by_role("link", name="检验列表").click()
    device.open("面层平整度")
    device.tap("开始检验")
    device.type(2)
    acceptance.reject_lot(site.database, works.supervisor, lot, "返工")
    device.context.set_offline(False)
    device.says("仅在本机：2 条记录（1 条被拒绝）")
