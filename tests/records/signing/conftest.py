import pytest


@pytest.fixture
def passed(site):
    """An inspection that is ready for its report."""
    site.cores(inspection := site.open(), 17, 17, 17, 17, 17)
    return inspection
