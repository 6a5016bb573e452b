import pytest

from tests.site.conftest import set_clock, works

__all__ = ["set_clock", "works"]


@pytest.fixture
def passed(site):
    """An inspection that is ready for its report."""
    site.cores(inspection := site.open(), 17, 17, 17, 17, 17)
    return inspection
