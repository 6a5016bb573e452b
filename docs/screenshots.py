"""Takes the manual's screenshots from a new demo: `.venv/bin/python -m docs.screenshots`.

It needs Chromium with its Chinese locale, and a Chinese font. On Debian: chromium, chromium-l10n and fonts-noto-cjk.
"""

import io
import os
import re
import subprocess
import tempfile

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.support.browsing import OFF_THE_NETWORK, TABLET, fill, tab, tap
from tests.support.curves import ten_files
from tests.support.imports import ropes
from tests.support.programs import ROOT, SITEQA, need
from tests.support.server import serving


def shoot(page, name, down_to=None):
    """The screen, or the page from its top to the end of the element `down_to`."""
    page.wait_for_load_state("networkidle")
    page.evaluate("scrollTo(0, 0)")
    box = down_to and page.locator(down_to).first.bounding_box()
    clip = {"x": 0, "y": 0, **TABLET} | ({"height": box["y"] + box["height"] + 14} if box else {})
    save(page.screenshot(clip=clip, full_page=bool(box)), name)


def save(png, name):
    image = Image.open(io.BytesIO(png)).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1)
    image.save(ROOT / "docs" / "images" / f"{name}.png", optimize=True)


def open_row(page, register, title):
    tab(page, register)
    page.locator(".rows a").filter(has_text=title).first.click()


def manager(page):
    tap(page, "人员")
    shoot(page, "team")
    tap(page, "用户")
    shoot(page, "users", ".rows")


def supervisor(page):
    shoot(page, "overview")
    open_row(page, "构件", "Q-204")
    shoot(page, "as-built", ".comparison")
    open_row(page, "不合格台账", "Q-204")
    shoot(page, "nonconformity", "#recheck")
    open_row(page, "记录", "面层加固检验批质量验收记录")
    shoot(page, "record", ".document")
    tab(page, "记录")
    tap(page, "竣工资料")
    shoot(page, "dossier", ".rows li")


def lab(page):
    tab(page, "导入")
    page.locator("[name=kind]").select_option("rope-tensile")
    table = ropes({"GS-2702": 9.52, "GS-2703": 8.51}).encode()
    page.locator("[type=file]").set_input_files({"name": "拉伸试验.csv", "mimeType": "text/csv", "buffer": table})
    tap(page, "上传并预览")
    page.locator("#targets").wait_for()
    shoot(page, "import-preview")
    tap(page, "放弃")

    open_row(page, "材料批", "GS-2702")
    page.locator(".tiles").get_by_role("link", name="钢丝绳拉伸试验").click()
    tap(page, "开始检验")
    exports = [{"name": name, "mimeType": "text/csv", "buffer": content} for name, content in ten_files()]
    page.locator("[type=file]").set_input_files(exports)
    tap(page, "上传并预览")
    tap(page, "确认导入")
    page.locator("#curves img").wait_for()
    page.wait_for_load_state("networkidle")
    save(page.locator("#curves").screenshot(), "curves")


def inspector(page):
    open_row(page, "检验批", "三层墙体")
    shoot(page, "lot", "#plan")
    open_row(page, "检验", "面层厚度 · 二层楼梯间墙 Q-204")
    shoot(page, "inspection", ".chart")

    tap(page, "现场录入")
    beam = page.locator(".rows a").filter(has_text="KL-301")
    expect(beam).to_be_visible()
    page.context.set_offline(True)
    beam.click()
    expect(page.get_by_label("张拉力")).to_be_focused()
    page.keyboard.type("4690\n37.3\n", delay=150)
    shoot(page, "tablet-ropes", ".entry")
    tap(page, "检验列表")
    page.locator(".rows a").filter(has_text="正拉粘结").filter(has_text="三层墙体").click()
    page.get_by_text("ZJ-07").click()
    tap(page, "开始检验")
    expect(page.get_by_label("破坏荷载")).to_be_focused()
    page.keyboard.type("1960\n", delay=150)
    shoot(page, "tablet-pull-off", ".entry")


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        serving([*SITEQA, "demo"], folder, stderr=subprocess.DEVNULL) as (address, printed_until),
        sync_playwright() as playwright,
    ):
        passwords = dict(re.findall(r"demo-(\w+) +(\S+)", printed_until("SiteQA is at")))
        browser = playwright.chromium.launch(
            executable_path=need("chromium", "google-chrome"),
            args=OFF_THE_NETWORK,
            env=os.environ | {"LANGUAGE": "zh_CN"},
        )
        for role in (manager, supervisor, lab, inspector):
            page = browser.new_page(viewport=TABLET, locale="zh-CN", has_touch=True)
            page.goto(address)
            fill(page, 用户名=f"demo-{role.__name__}", 密码=passwords[role.__name__])
            tap(page, "登录")
            tap(page, "示例小学")
            role(page)
            page.close()


if __name__ == "__main__":
    main()
