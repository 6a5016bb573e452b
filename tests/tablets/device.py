"""A tablet or a phone: a real Chromium whose storage outlives it."""

import io
from contextlib import suppress

from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import Error, expect

from tests.support.browsing import OFF_THE_NETWORK, TABLET, chromium, fill
from tests.support.site import PASSWORD

PHONE = {"width": 375, "height": 720}
MADE_UP_HOST = "siteqa.test"
SYNC_MS = 30_000


class Device:
    def __init__(self, playwright, folder):
        self.playwright, self.folder, self.faults = playwright, folder, []
        self.context = None

    def switch_on(self, address, *, viewport=TABLET, offline=False, flags=(), path="/tablet/"):
        self.address = address
        self.context = self.playwright.chromium.launch_persistent_context(
            self.folder,
            executable_path=chromium(),
            args=[*OFF_THE_NETWORK, f"--host-resolver-rules=MAP {MADE_UP_HOST} 127.0.0.1", *flags],
            viewport=viewport,
            locale="zh-CN",
            has_touch=True,
            offline=offline,
        )
        self.page = self.context.pages[0]
        self.page.on("pageerror", lambda error: self.faults.append(error))
        self.page.on("console", lambda said: "Content Security Policy" in said.text and self.faults.append(said.text))
        self.page.goto(address + path)
        return self.page

    def switch_off(self):
        with suppress(Error):
            self.context and self.context.close()

    def log_in(self, name="inspector"):
        self.page.get_by_role("link", name="登录", exact=True).click()
        fill(self.page, 用户名=name, 密码=PASSWORD)
        self.tap("登录")
        expect(self.page.locator(".project").first).to_be_visible(timeout=SYNC_MS)

    def await_cache(self):
        self.page.evaluate("navigator.serviceWorker.ready.then(() => 0)")

    def tap(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def open(self, words):
        self.page.locator("main").get_by_role("link", name=words).first.click()

    def type(self, *figures):
        """Into whatever has the focus, each with Enter."""
        expect(self.page.locator("form.quick :focus")).to_be_visible()
        for figure in figures:
            self.page.keyboard.type(f"{figure}\n")

    def box(self, name):
        return self.page.locator(f"[name={name}]")

    def take_photo(self, content, button="为上一条读数拍照"):
        with self.page.expect_file_chooser() as chooser:
            self.tap(button)
        chooser.value.set_files({"name": "IMG.jpg", "mimeType": "image/jpeg", "buffer": content})

    def says(self, words, where=".status"):
        expect(self.page.locator(where)).to_contain_text(words, timeout=SYNC_MS)

    def await_disk(self):
        """Until its transactions so far are written: a new one waits for them."""
        self.page.evaluate("import('/static/tablet/store.js').then(store => store.write(() => {}))")

    def is_usable(self):
        """No serious violation by axe, no sideways scrolling, and buttons for a glove."""
        serious = [
            each for each in Axe().run(self.page).response["violations"] if each["impact"] in ("serious", "critical")
        ]
        assert not serious, [(each["id"], each["nodes"][0]["html"]) for each in serious]
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        small = "all => all.filter(it => it.checkVisibility() && Math.min(it.offsetWidth, it.offsetHeight) < 48)"
        assert self.page.locator("main button").evaluate_all(small + ".map(each => each.outerHTML)") == []


def camera_picture(shade=0, size=(3200, 2400)):
    """As a camera held upright stores it: on its side, with a note to turn it. Upright, its top is red."""
    picture, notes, file = Image.new("RGB", size, (0, 40 * shade, 255)), Image.Exif(), io.BytesIO()
    picture.paste((255, 0, 0), (0, 0, size[0] // 2, size[1]))
    notes[0x0112] = 6
    picture.save(file, "JPEG", exif=notes)
    return file.getvalue()
