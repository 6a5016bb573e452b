import pytest

from tests.site.works import Works


@pytest.fixture
def works(site):
    return Works(site)
