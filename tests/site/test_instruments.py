from datetime import datetime
from uuid import uuid4

import pytest

from qa import InputError
from qa.site.calibration import view_instrument
from qa.site.inspections.opening import amend_inspection
from qa.site.inspections.readings import add_reading
from qa.site.inspections.uploads import upload_readings
from qa.site.instruments import Instrument
from tests.site.works import PULL, ROPES, SPECIMEN

TENSIONING = "rope-tensioning"


def hold(works, inspection):
    return works.site.view(inspection).inspection.hold.get("en", "")


def ropes(works, instrument):
    return view_instrument(works.database, works.manager, instrument).instrument.ropes_since_calibration


def tension(works, instrument, **details):
    return works.passed(TENSIONING, details=details, member_id=works.member(ROPES), instrument_id=instrument)


def test_a_held_pass_is_kept_but_accepts_nothing(works):
    lot, stale = works.lot(batches=[]), works.instrument(valid_until="2026-01-31")
    with pytest.raises(InputError, match="registered instrument"):
        works.open("pull-off-site", lot_id=lot, instrument_id=None)
    held = works.passed("pull-off-site", lot_id=lot, instrument_id=stale)
    works.void(held, works.site.view(held).readings[0].id, {"group": "A", "load_n": 2100, "failure": "substrate"})
    amend_inspection(works.database, works.inspector, held, {}, {}, "换仪器", instrument_id=works.instrument())
    assert "out of calibration" in works.obstacles(lot)
    works.passed("pull-off-site", follows_id=held)
    assert works.item(lot, "pull-off-site").is_done


def test_a_held_pass_closes_no_nonconformity(works):
    failed = works.thin(lot_id=works.lot(batches=[]))
    works.passed("layer-thickness", follows_id=failed, instrument_id=works.instrument(valid_until="2026-01-31"))
    with pytest.raises(InputError, match="re-inspection that has passed"):
        works.close(failed, "rework")


def test_calibration_goes_by_the_projects_day(works, set_clock):
    set_clock("2026-12-31T15:30Z")
    inspection = tension(works, instrument := works.instrument(valid_until="2026-12-31"))
    set_clock("2026-12-31T16:30Z")

    def send(device_time):
        sent = datetime.fromisoformat(device_time)
        add_reading(works.database, works.inspector, inspection, uuid4(), PULL | {"rope": 1}, sent)
        return hold(works, inspection)

    assert send("2026-12-31T23:45+08:00") == ""
    assert send("2026-12-31T16:15Z").endswith("out of calibration on 2027-01-01")
    set_clock("2027-01-02T04:00Z")
    works.calibrate(instrument, certificate="C-2", calibrated_on="2027-01-02")
    assert hold(works, inspection)
    works.calibrate(instrument, certificate="C-2", calibrated_on="2027-01-01")
    assert not hold(works, inspection)


def test_a_wrong_clock_or_an_old_date_of_test_does_not_hide_an_expiry(works, set_clock):
    set_clock("2026-06-02T04:00Z")
    backdated = tension(works, instrument := works.instrument(valid_until="2026-06-01"), tested_on="2026-06-01")
    assert not hold(works, backdated)
    set_clock("2026-06-20T04:00Z")
    works.site.add(backdated, rope=1, **PULL)
    inspection = works.open(TENSIONING, member_id=works.member(ROPES), instrument_id=instrument)
    slow = datetime.fromisoformat("2026-05-01T00:00Z")
    add_reading(works.database, works.inspector, inspection, uuid4(), PULL | {"rope": 1}, slow)
    assert all(hold(works, each).endswith("2026-06-20") for each in (backdated, inspection))


def test_a_corrected_date_or_an_instrument_named_late_is_held_too(works):
    instrument = works.instrument(valid_until="2026-06-01")
    dated = tension(works, instrument, tested_on="2026-06-01")
    amend_inspection(works.database, works.inspector, dated, {}, {"tested_on": "2026-06-05"}, "日期有误")
    works.site.add(unnamed := works.open("rope-tensile", batch_id=works.batch()), **SPECIMEN)
    amend_inspection(works.database, works.inspector, unnamed, {}, {}, "补填", instrument_id=instrument)
    assert hold(works, dated).endswith("2026-06-05") and hold(works, unnamed)
    works.calibrate(instrument)
    assert not hold(works, dated) and not hold(works, unnamed)


def test_the_2001st_rope_is_held(works):
    instrument = works.instrument()
    first = works.open(TENSIONING, member_id=works.member(ROPES, rope_count="1998"), instrument_id=instrument)
    table = "rope,force_n,elongation_mm\n" + "".join(f"{number},4833,38.3\n" for number in range(1998))
    upload_readings(works.database, works.inspector, first, "张拉.csv", table.encode())
    last = works.fill(tension(works, instrument))  # each rope twice
    assert (ropes(works, instrument), hold(works, last)) == (2000, "")
    assert "past 2000 ropes" in hold(works, tension(works, instrument))


def test_earlier_work_entered_late_holds_the_later_ropes(works, monkeypatch):
    monkeypatch.setattr(Instrument, "MOST_ROPES", 3)
    later = tension(works, instrument := works.instrument(), tested_on="2026-05-02")
    earlier = tension(works, instrument, tested_on="2026-05-01")
    assert not hold(works, earlier) and "in 1 of the readings" in hold(works, later)
    works.calibrate(instrument, certificate="C-2", calibrated_on="2026-05-03")
    assert (ropes(works, instrument), bool(hold(works, later))) == (0, True)


def test_entering_a_certificate_again_does_not_reset_the_count(works):
    tension(works, instrument := works.instrument(), tested_on="2026-01-01")
    works.calibrate(instrument, issuer="计量院")
    assert ropes(works, instrument) == 2


@pytest.mark.parametrize("bad", [{"calibrated_on": "2098-01-01"}, {"valid_until": "2025-12-31"}])
def test_a_certificate_has_possible_dates(works, bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        works.instrument(**bad)
