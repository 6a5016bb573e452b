"""Nothing typed is lost or doubled, whatever happens to the link, the browser, the login or the server."""

import io
import threading
import time
from datetime import timedelta

import pytest
from PIL import Image
from playwright.sync_api import expect

import qa
from qa.site import accounts, projects
from qa.site.documents import get_document
from qa.site.tables import now
from qa.site.tablets.remarks import view_remarks
from tests.support.ports import reserved_port
from tests.support.programs import SITEQA
from tests.support.server import serving
from tests.support.signing import signed
from tests.support.site import PASSWORD, on_sqlite
from tests.tablets.device import MADE_UP_HOST, SYNC_MS, camera_picture

pytestmark = on_sqlite


def cores(site, inspection):
    return [reading.values["thickness_mm"] for reading in site.view(inspection).readings]


def begin(device, address, viewport):
    """Logged in, on the thickness inspection, and then with no signal."""
    page = device.switch_on(address, viewport=viewport)
    device.log_in()
    device.await_cache()
    device.context.set_offline(True)
    device.open("面层厚度")
    return page


def test_200_readings_and_their_photos_survive_every_fault(site, device, tmp_path, viewport):
    inspection, typed = site.open(), [f"{15 + index / 50:.2f}" for index in range(200)]
    port = reserved_port()
    with serving([*SITEQA, "serve"], tmp_path / "data", port) as (address, server):
        page = begin(device, address, viewport)
        for number in range(4):
            device.type(*typed[50 * number : 50 * number + 50])
            device.take_photo(camera_picture(number))
            device.says(f"{number + 1} 张照片")
            device.await_disk()
            if number == 0:
                page.reload()
            if number in (1, 3):
                device.switch_off()
                page = device.switch_on(address, viewport=viewport, offline=True)
                device.open("面层厚度")
        device.says("仅在本机：200 条记录、4 张照片")
        device.says("服务器已有 0 条 · 仅在本机 200 条", "#tally")
        assert cores(site, inspection) == []

        def cut_the_link(route):
            device.context.set_offline(True)
            route.abort()

        def drop_the_reply(route):
            route.fetch()
            route.abort()

        def kill_the_server(route):
            threading.Timer(0.03, server.process.kill).start()
            route.continue_()

        faults = [lambda route: route.continue_(), cut_the_link, drop_the_reply, lambda route: route.continue_()]
        faults.append(kill_the_server)
        device.context.route("**/tablet/sync", lambda route: faults.pop(0)(route) if faults else route.continue_())
        device.context.route("**/photos?*", drop_the_reply, times=1)
        device.context.set_offline(False)
        device.says("离线仅在本机：150 条记录")
        assert cores(site, inspection) == typed[:50]
        device.context.set_offline(False)
        deadline = time.monotonic() + 60
        while server.process.poll() is None and time.monotonic() < deadline:
            page.wait_for_timeout(100)
        assert not faults
        device.says("离线仅在本机")

    with serving([*SITEQA, "serve"], tmp_path / "data", port):
        expect(page.locator(".status")).to_contain_text("已全部上传", timeout=2 * SYNC_MS)
        device.says("服务器已有 200 条 · 仅在本机 0 条", "#tally")
        device.says("合格", "#verdict")

    assert cores(site, inspection) == typed
    readings, photos = site.view(inspection).readings, view_remarks(site.database, site.manager, inspection).photo_ids
    assert {key: len(ids) for key, ids in photos.items()} == {each.id: 1 for each in readings[49::50]}
    assert site.row_counts()["documents"] == 4
    for number, reading in enumerate(readings[49::50]):
        picture = Image.open(io.BytesIO(get_document(site.database, site.manager, photos[reading.id][0])[1]))
        assert (picture.format, picture.size, dict(picture.getexif())) == ("JPEG", (1200, 1600), {})
        assert picture.getpixel((600, 100)) == pytest.approx((255, 0, 0), abs=8)
        assert picture.getpixel((600, 1500)) == pytest.approx((0, 40 * number, 255), abs=8)


def test_a_shared_device_keeps_each_persons_readings(site, address, device, viewport):
    inspection = site.open()
    page = begin(device, address, viewport)
    device.type("16.1")
    accounts.set_password(site.database, "inspector", PASSWORD)  # which ends the login
    device.context.set_offline(False)
    device.says("登录已失效", "#login")
    device.type("16.2")
    device.is_usable()
    device.log_in()
    device.says("已全部上传")

    device.context.set_offline(True)
    device.open("面层厚度")
    device.type("17.77")
    device.tap("退出")
    device.says("还有 1 条记录未上传", "dialog")
    device.tap("确认退出")
    device.says("请先登录", "main")
    page.reload()
    device.says("请先登录", "main")
    device.context.set_offline(False)

    device.log_in("lab")
    device.says("inspector 有 1 条记录尚在本机", "main")
    device.open("面层厚度")
    device.type("18")
    device.says("服务器已有 3 条 · 仅在本机 0 条", "#tally")
    device.says("本机还有他人为本检验录入的记录未上传", "#verdict")
    assert "17.77" not in page.content()
    page.locator(".status a").click()
    device.says("没有待上传的记录", "main")
    page.goto(f"{address}/projects/1")
    device.tap("退出")  # on one of the other pages
    page.goto(f"{address}/tablet/")
    device.log_in()
    device.says("已全部上传")
    assert [(each.values["thickness_mm"], each.recorded_by.name) for each in site.view(inspection).readings] == [
        *(("16.1", "inspector"), ("16.2", "inspector"), ("17.77", "inspector"), ("18", "lab"))
    ]


def test_refused_readings_are_kept_and_hold_nothing_up(site, works, address, device, viewport):
    frozen, points = site.open(), works.open("pull-off-site", {"lot_area_m2": "80"})
    site.cores(frozen, 16, 16, 16, 16, 16)
    page = begin(device, address, viewport)
    device.type("12")
    device.says("待上传判定", "#verdict")  # not the pass that the server gave without it
    page.goto(f"{address}/tablet/#/i/{points}")
    for load in ("2000", "99000", "2100"):  # 99 kN is no bond strength, which only the server's rule can tell
        device.type(load)
        device.tap("基材内聚破坏")
    signed(site, "inspection-report", frozen)
    device.context.set_offline(False)
    device.says("仅在本机：2 条记录（2 条被拒绝）")
    assert [each.values["load_n"] for each in site.view(points).readings] == ["2000", "2100"]

    page.reload()
    page.locator(".status a").click()
    expect(page.locator(".why")).to_contain_text(["已签署为记录", "不合理，请核对荷载和面积"])
    device.is_usable()
    device.open("更正")
    device.box("load_n").fill("1990")
    device.tap("保存并上传")
    device.says("（1 条被拒绝）")
    device.tap("搁置")
    device.tap("确认搁置")
    device.says("1 条已搁置，其余已上传")
    device.says("12 mm", "main")
    assert [each.values["load_n"] for each in site.view(points).readings] == ["2000", "1990", "2100"]
    assert cores(site, frozen) == [16] * 5

    role = {"name": "inspector", "role": "inspector"}
    page.goto(f"{address}/tablet/#/i/{points}")
    projects.withdraw_role(site.database, site.manager, site.project.id, role)
    device.type("2200")
    device.tap("基材内聚破坏")
    device.says("您在该工程已没有录入权限", ".readings")
    projects.grant_role(site.database, site.manager, site.project.id, role)
    device.open("处理")
    page.get_by_role("button", name="重新上传").first.click()
    device.says("其余已上传")
    assert len(site.view(points).readings) == 4
    page.goto(f"{address}/inspections/{frozen}")
    device.says("12 mm", "#late")


def test_a_wrong_clock_and_an_update(site, address, device, monkeypatch, viewport):
    inspection = site.open()
    page = begin(device, address, viewport)
    page.clock.set_system_time(now() - timedelta(days=400))  # as after a flat battery
    device.type("16")
    device.await_disk()

    device.context.route("**/tablet/sync", lambda route: route.abort())
    monkeypatch.setattr(qa, "__version__", "999")
    [old_cache] = page.evaluate("caches.keys()")
    device.context.set_offline(False)
    device.says("本机时钟慢了约 400 天", "#clock")
    with page.expect_navigation():
        device.tap("立即更新")
    device.says("仅在本机：1 条记录")
    assert old_cache not in page.evaluate("caches.keys()")

    device.context.unroute("**/tablet/sync")
    device.says("已全部上传")

    [reading] = site.view(inspection).readings
    assert now() - reading.device_time < timedelta(minutes=10)
    page.goto(f"{address}/inspections/{inspection}")
    device.says("有 1 条读数录入时平板时钟不准", "#readings")


TEN_AT_ONCE = """async (inspection_id) => {
  const { owner, csrf, now } = await (await fetch("session")).json(), id = crypto.randomUUID();
  const send = async (thickness_mm) => {
    const entries = [{ type: "reading", id, typed_at: now, values: { thickness_mm } }];
    const body = JSON.stringify({ owner, sent_at: now, inspection_id, entries });
    const headers = { "Content-Type": "application/json", "X-CSRFToken": csrf };
    return (await (await fetch("sync", { method: "POST", headers, body })).json()).outcomes[0].status;
  };
  return [...(await Promise.all(Array(10).fill("19").map(send))).sort(), await send("20")];
}"""


def test_two_tabs_and_ten_sends_double_nothing(site, address, device, viewport):
    inspection = site.open()
    page = begin(device, address, viewport)
    device.box("thickness_mm").fill("12")
    second = device.context.new_page()
    second.goto(page.url)
    expect(second.locator("[name=thickness_mm]")).to_have_value("12")
    page.keyboard.press("Enter")
    expect(second.locator(".status")).to_contain_text("1 条记录")
    second.locator("[name=thickness_mm]").fill("16")
    second.keyboard.press("Enter")
    device.says("仅在本机：2 条记录")
    device.context.set_offline(False)  # and both tabs send both
    device.says("已全部上传")
    assert page.evaluate(TEN_AT_ONCE, inspection) == [*["repeated"] * 9, "stored", "conflict"]
    assert cores(site, inspection) == ["12", "16", "19"]


FILL_THE_DISK = """async () => {
  const { write } = await import("/static/tablet/store.js");
  for (let bytes = 65536, count = 0; bytes >= 16; count++) {
    const ballast = crypto.getRandomValues(new Uint8Array(bytes));
    await write((all) => all.photos.put(ballast, count)).catch(() => { bytes /= 4; });
  }
}"""


def test_full_storage_is_said_straight_away_and_the_reading_is_still_sent(site, address, device, viewport):
    inspection = site.open()
    page = device.switch_on(address, viewport=viewport, path="/healthz")
    device.context.new_cdp_session(page).send("Storage.overrideQuotaForOrigin", {"origin": address, "quotaSize": 10**6})
    page.goto(f"{address}/tablet/")
    device.log_in()
    device.context.set_offline(True)
    device.open("面层厚度")
    page.evaluate(FILL_THE_DISK)
    device.type("17")
    device.says("有 1 条记录只在当前页面中，请勿关闭或刷新", "#storage")
    device.says("未能存入本机", ".readings")
    device.is_usable()
    device.context.set_offline(False)
    device.says("已全部上传")
    assert cores(site, inspection) == ["17"]


def test_over_plain_http_the_open_page_still_works(site, address, device, viewport):
    inspection = site.open()
    page = device.switch_on(address.replace("127.0.0.1", MADE_UP_HOST), viewport=viewport)
    device.log_in()
    assert page.evaluate("[isSecureContext, 'serviceWorker' in navigator, 'randomUUID' in crypto]") == [False] * 3
    device.says("不能安装到主屏幕，离线时也不能打开或刷新", "#plain-http")
    device.context.set_offline(True)
    device.open("面层厚度")
    device.type("16", "17")
    device.take_photo(camera_picture())
    device.says("仅在本机：2 条记录、1 张照片")
    device.take_photo(b"not a picture")
    device.says("照片未保存", "dialog")
    device.tap("知道了")
    device.context.set_offline(False)
    device.says("已全部上传")
    assert cores(site, inspection) == ["16", "17"]
    expect(page.locator(".readings a img")).to_have_js_property("naturalWidth", 1200)
