"""Stored readings are remembered between requests, and the verdict still follows the database alone."""

import pytest
from sqlalchemy import update

from qa.checks.errors import InputError
from qa.site.inspections.tables import Reading
from qa.site.inspections.voiding import void_reading


def stored_verdict(site, inspection):
    return site.view(inspection).inspection.verdict


def test_a_reading_that_was_judged_stops_counting_once_it_is_void(site):
    inspection = site.open()
    cores = site.cores(inspection, 16, 16, 16, 16, 16, 16)
    assert stored_verdict(site, inspection) == "pass"
    for each in cores[:3]:
        void_reading(site.database, site.manager, inspection, each, "Wrong wall")
    site.add(inspection, thickness_mm=16)
    assert stored_verdict(site, inspection) == "incomplete"  # 4 cores, and 8.3.7 asks for 5


@pytest.mark.parametrize(("thickness_mm", "verdict"), [(9, "fail"), ("thick", "incomplete")])
def test_a_row_that_differs_is_read_afresh(site, thickness_mm, verdict):
    inspection = site.open()
    first, *_ = site.cores(inspection, 16, 16, 16, 16, 16)
    with site.database.writer.begin() as connection:
        connection.execute(update(Reading).filter_by(id=first).values(values={"thickness_mm": thickness_mm}))
    site.add(inspection, thickness_mm=16)
    assert stored_verdict(site, inspection) == verdict


def test_a_bad_value_is_named_by_its_place_among_all(site):
    inspection = site.open()
    site.cores(inspection, 16, 16, 16)
    with pytest.raises(InputError) as refusal:
        site.add(inspection, thickness_mm="thick")
    assert refusal.value.row == 4
