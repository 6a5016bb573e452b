from datetime import UTC, date, datetime

import pytest

from qa import InputError
from qa.site import release
from qa.site.batches import log_batch
from qa.site.documents import get_document
from qa.site.errors import ConflictError, ForbiddenError, NotFoundError
from qa.site.lots.acceptance import lots_of_member
from tests.site.works import ROPES, SPECIMEN, photo, winners
from tests.support.inputs import CASES
from tests.support.site import DELIVERY


def obstacles(works, batch):
    return "; ".join(each.en for each in works.view_batch(batch).obstacles)


def edit(works, batch_id, user, version=None, **changes):
    batch = works.view_batch(batch_id).batch
    release.edit_batch(works.database, user, batch_id, batch.typed | changes, version or batch.version)


def test_a_batch_from_delivery_to_release(works):
    batch = works.batch(certificate="")
    with pytest.raises(ConflictError, match=r"certificate is missing.*samples still due: 1.*not passed yet"):
        works.release(batch)
    works.sample(batch)
    works.passed("rope-tensile", batch_id=batch)
    edit(works, batch, works.inspector, certificate="H-2")
    with pytest.raises(ForbiddenError):
        release.release_batch(works.database, works.manager, batch)
    view = works.view_batch(works.release(batch))
    assert (view.batch.status, view.batch.decided_by.name, len(view.sample_photos)) == ("released", "supervisor", 1)
    with pytest.raises(ConflictError):
        edit(works, batch, works.manager, expires_on="2099-01-01")


def test_each_5000_m_needs_its_own_sample_and_test(works):
    batch = works.tested_batch(quantity="5000.1")
    with pytest.raises(InputError, match="under that seal"):
        works.sample(batch, seal=works.view_batch(batch).samples[0].seal.upper())
    works.sample(batch)
    assert obstacles(works, batch).startswith("not passed yet")
    works.passed("rope-tensile", batch_id=batch)
    works.release(batch)


@pytest.mark.parametrize(
    "bad", [{"witness": "张三"}, {"taken_at": "2026-03-04 23:59"}, {"taken_at": "2199-01-01 08:00"}]
)
def test_a_sample_needs_a_witness_and_a_possible_time(works, bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        works.sample(works.batch(), **bad)


def test_a_bad_start_cannot_be_abandoned_for_a_new_test(works):
    batch = works.tested_batch()
    works.site.add(works.open("rope-tensile", batch_id=batch), **SPECIMEN)
    assert "P1-0002" in obstacles(works, batch)


def test_a_lower_grade_does_not_release_a_failed_batch(works):
    works.sample(batch := works.batch("ecc", ecc_type="I", ecc_min_cube_mpa="60"))
    failed = works.fill(works.open("ecc-delivery", batch_id=batch))
    edit(works, batch, works.manager, ecc_type="II", ecc_min_cube_mpa="")
    assert works.site.view(failed).inspection.verdict == "pass"
    assert "NC-001 is open" in obstacles(works, batch)


@pytest.mark.parametrize("change", [{"quantity": "4000"}, {"expires_on": ""}, {"number": "B-2"}])
def test_only_a_manager_restates_a_sampled_batch(works, change):
    works.sample(batch := works.batch(quantity="9000", expires_on="2026-04-01"))
    with pytest.raises(InputError, match="only a manager"):
        edit(works, batch, works.inspector, **change)
    edit(works, batch, works.manager, **change)


def test_a_compatibility_test_is_no_delivery_test_however_it_is_spelt(works):
    case = next(each for each in CASES if each["kind"] == "frp")
    typed = DELIVERY | {"frp_product": case["params"]["product"]}
    batch = log_batch(works.database, works.inspector, works.project_id, "frp", typed).id
    works.open("frp", {"scope": "Compatibility "}, batch_id=batch)
    assert works.view_batch(batch).standing.items[0].inspections == []


def test_a_rejection_needs_a_reason_and_is_final(works):
    batch = works.tested_batch()
    with pytest.raises(InputError, match="reason"):
        release.reject_batch(works.database, works.supervisor, batch, " ")
    release.reject_batch(works.database, works.supervisor, batch, "锈蚀")
    with pytest.raises(ConflictError):
        works.release(batch)


def test_half_past_midnight_in_beijing_is_the_new_year(works, set_clock):
    set_clock("2026-12-31T15:30Z")
    batch = works.tested_batch("ecc", expires_on="2026-12-31")
    assert obstacles(works, batch) == ""
    set_clock("2026-12-31T16:30Z")
    assert obstacles(works, batch) == "it has expired"
    sample = works.sample(fresh := works.batch("ecc", delivered_on="2027-01-01"), taken_at="2027-01-01 00:30")
    assert sample.taken_at == datetime(2026, 12, 31, 16, 30, tzinfo=UTC)
    assert works.view_batch(fresh).standing.items[0].due_on == date(2027, 1, 29)
    assert works.site.view(works.open("ecc-delivery", batch_id=fresh)).inspection.tested_on == date(2027, 1, 1)


def test_of_two_at_once_one_gets_a_conflict(works):
    batch, supervisor = works.tested_batch(), works.supervisor
    assert winners(*[lambda: edit(works, batch, works.manager, 1, specification="1×19")] * 3) == 1
    with pytest.raises(ConflictError, match="meanwhile"):
        release.release_batch(works.database, supervisor, batch, version=1)
    decisions = (release.release_batch, release.reject_batch)
    assert winners(*(lambda each=each: each(works.database, supervisor, batch, "意见", 2) for each in decisions)) == 1


def test_a_batch_and_its_members_are_traced_both_ways(works):
    batch, members = works.batch(), [works.member(ROPES) for _ in range(3)]
    for member in members[:2]:
        works.lot(ROPES, [member], [batch])
    assert [each.id for each in works.view_batch(batch).members] == members[:2]
    [lot] = lots_of_member(works.database, works.manager, members[0])
    assert [each.id for each in lot.batches] == [batch]


def test_files_go_by_their_content_and_stay_in_their_project(works):
    batch, files = works.batch(), [("合格证.jpg", b"%PDF-1.4"), photo(), photo()]
    with pytest.raises(InputError, match="not a whole"):
        release.attach_certificates(works.database, works.inspector, batch, [("a.png", photo()[1][:45])])
    release.attach_certificates(works.database, works.inspector, batch, files)
    documents = works.view_batch(batch).certificates
    assert [each.media_type for each in documents] == ["application/pdf", "image/png"]
    assert get_document(works.database, works.supervisor, documents[0].id)[1] == b"%PDF-1.4"
    with pytest.raises(NotFoundError):
        get_document(works.database, works.site.users["outsider"], documents[0].id)
