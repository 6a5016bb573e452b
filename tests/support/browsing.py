"""Using pages as a person does: by their labels."""

import re

from playwright.sync_api import expect

from tests.support.programs import need
from tests.support.site import PASSWORD

expect.set_options(timeout=30_000)  # a busy machine is no failure

TABLET = {"width": 820, "height": 1180}
OFF_THE_NETWORK = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-gpu",  # drawing by an emulated one takes several times as long
    "--disable-quic",
    "--no-proxy-server",
]


def chromium():
    """The headless shell is the same engine without the browser's own windows, and takes a third of the time."""
    return need("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def fill(page, **boxes):
    for label, value in boxes.items():
        box = page.get_by_label(re.compile(f"^\\s*{label}")).first
        box.select_option(label=value) if box.evaluate("box => box.tagName") == "SELECT" else box.fill(value)


def tap(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def log_in(page, name):
    if page.get_by_role("button", name="退出").count():
        tap(page, "退出")
    fill(page, 用户名=name, 密码=PASSWORD)
    tap(page, "登录")
    tap(page, "示例工程")


def tab(page, name):
    page.locator(".tabs").get_by_role("link", name=name, exact=True).click()


def confirm(page, button):
    fill(page, 您的密码=PASSWORD)
    with page.expect_navigation():
        tap(page, button)
