import pytest

from tests.support.browsing import TABLET
from tests.tablets.device import PHONE, Device


@pytest.fixture
def device(playwright, tmp_path):
    """The test fails on a script error or a blocked resource."""
    device = Device(playwright, tmp_path / "profile")
    yield device
    device.switch_off()
    assert device.faults == []


@pytest.fixture(params=[TABLET, PHONE], ids=["tablet", "phone"])
def viewport(request):
    return request.param
