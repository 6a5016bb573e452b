from datetime import datetime

import pytest

from qa.site import tables
from tests.site.works import Works


@pytest.fixture
def works(site):
    return Works(site)


@pytest.fixture
def set_clock(monkeypatch):
    """The clock runs on from the moment that it is set to."""

    def set_to(moment):
        shift = datetime.fromisoformat(moment) - datetime.now().astimezone()

        class Shifted(datetime):
            @classmethod
            def now(cls, tz=None):
                return datetime.now(tz) + shift

        monkeypatch.setattr(tables, "datetime", Shifted)

    return set_to
