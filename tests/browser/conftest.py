import pytest

from tests.support.browsing import OFF_THE_NETWORK, TABLET, chromium


@pytest.fixture
def page(playwright):
    """A tablet set to Chinese. The test fails on a script error, a blocked resource or a request to another host."""
    browser = playwright.chromium.launch(executable_path=chromium(), args=OFF_THE_NETWORK)
    page, faults = browser.new_page(viewport=TABLET, locale="zh-CN", has_touch=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    page.on(
        "request",
        lambda request: request.url.startswith(("http://127.0.0.1:", "data:")) or faults.append(request.url),
    )
    yield page
    browser.close()
    assert faults == []
