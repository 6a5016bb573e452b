import pytest
from playwright.sync_api import sync_playwright

from qa.web import create_app
from tests.site.works import Works
from tests.support.browsing import TABLET
from tests.support.server import serving_here
from tests.tablets.device import PHONE, Device


@pytest.fixture
def works(site):
    return Works(site)


@pytest.fixture
def address(database):
    with serving_here(create_app(database)) as port:
        yield f"http://127.0.0.1:{port}"


@pytest.fixture
def device(tmp_path):
    """The test fails on a script error or a blocked resource."""
    with sync_playwright() as playwright:
        device = Device(playwright, tmp_path / "profile")
        yield device
        device.switch_off()
    assert device.faults == []


@pytest.fixture(params=[TABLET, PHONE], ids=["tablet", "phone"])
def viewport(request):
    return request.param
