"""Each subject's history has what was done to it, and nothing done to another."""

from qa.site.history import finding
from qa.site.history.finding import history_of


def test_histories(site, works, monkeypatch):
    def told(subject, subject_id, **options):
        events = history_of(site.database, site.users["viewer"], subject, subject_id, **options).events
        return [" | ".join((each.user_name, each.title.en, *(line.en for line in each.lines))) for each in events]

    member, batch = works.member(), works.batch("ecc")
    lot = works.lot(members=[member], batches=[batch], name="L1")
    inspection, other = works.open("layer-thickness", lot_id=lot), site.open()
    good, _ = site.cores(inspection, 17, 18)
    works.void(other, site.add(other, thickness_mm=19))
    works.void(inspection, good)
    site.cores(inspection, 9)
    works.edit_lot(lot, area_m2="90")
    works.sample(batch, seal="F-7")

    *_, failed, voided, second, first, opened = told("inspection", inspection)
    assert opened.startswith("inspector | Inspection opened") and "19 mm" not in "".join(told("inspection", inspection))
    assert first.startswith("manager | Reading added | Reading 1: ") and "17 mm" in first and "18 mm" in second
    assert "Voided: Reason 笔误" in voided and "→ Fail" in failed and "Nonconformity 1" in failed
    assert "80 → 90" in told("lot", lot)[0] and "Lot formed" in told("lot", lot)[-1]
    assert [each.split(" | ")[1] for each in told("batch", batch)] == ["Sample recorded", "Lot formed", "Batch logged"]
    assert "S-1" in told("member", member)[-2]
    assert len(told("nonconformity", 1)) == 1

    monkeypatch.setattr(finding, "PAGE_SIZE", 3)
    newest = history_of(site.database, site.manager, "project", site.project.id)
    assert newest.has_older and len(newest.events) == 3
    [created] = told("project", site.project.id, before=2)
    assert created.startswith("manager | Project created")
