"""What a page says of a verdict. A pass that accepts nothing is not shown as a pass."""

from lxml import html

from tests.site.works import PULL, ROPES
from tests.support.signing import signed
from tests.support.site import on_sqlite

pytestmark = on_sqlite


def shown(visitor, path, xpath):
    found = html.fromstring(visitor.get(path).text).xpath(xpath)
    return [" ".join(each.text_content().split()) for each in found]


def in_plan(visitor, lot):
    return shown(visitor, f"/lots/{lot}", "//*[@id='plan']//*[contains(@class, 'badge')]")


def test_an_instrument_out_of_calibration(works, visit):
    visitor, lot, stale = visit("inspector"), works.lot(batches=[]), works.instrument(valid_until="2026-01-31")
    held = works.passed("pull-off-site", lot_id=lot, instrument_id=stale)
    assert shown(visitor, f"/inspections/{held}", "//*[@class='verdict retest']/p") == ["Held"]
    assert in_plan(visitor, lot) == ["Held"]
    works.instrument()
    offered = shown(visitor, f"/inspections/{held}/amend", "//*[@name='instrument_id']/option[@value!='']")
    assert sorted(each.endswith("(calibration due)") for each in offered) == [False, True]


def test_a_28_day_test_made_early(works, visit):
    works.passed("pull-off-site", {}, {"tested_on": "2026-05-07"}, lot_id=(lot := works.lot(batches=[])))
    assert in_plan(visit("inspector"), lot) == ["Made too early"]


def test_a_failure_that_was_put_right_and_is_not_closed(works, visit):
    visitor, member = visit("inspector"), works.member(ROPES)
    lot = works.lot(ROPES, [member], batches=[])
    tensioning = works.passed("rope-tensioning", lot_id=lot, member_id=member)
    assert in_plan(visitor, lot) == ["Pass"]
    for force_n in (4000, PULL["force_n"]):
        works.site.add(tensioning, rope=1, side="left", **PULL | {"force_n": force_n})
    assert in_plan(visitor, lot) == ["NC-001 is open"]
    assert "until NC-001 is closed" in shown(visitor, f"/inspections/{tensioning}", "//*[@id='verdict']")[0]


def test_a_signed_pass_that_a_new_design_has_overtaken(works, visit):
    visitor, member = visit("viewer"), works.member()
    record = signed(works.site, "inspection-report", works.passed("layer-thickness", {"places": 60}, member_id=member))

    def marks():
        badge = shown(visitor, f"/records/{record.id}", "//*[@class='marks']/*[contains(@class, 'badge')]")
        return badge, shown(visitor, f"/verify/{record.code}", "//*[@class='verdict pass']/p")

    assert marks() == (["Pass"], ["Genuine"])
    works.revise(member, layer_mm="20")
    assert marks() == (["A pass at the time"], [])


def test_a_lots_failure_heads_the_page_of_each_of_its_members(works, visit):
    visitor, (first, second, outside) = visit("viewer"), (works.member() for _ in range(3))
    failed = works.thin(lot_id=works.lot(members=[first, second], batches=[]))

    def failures():
        return [len(shown(visitor, f"/members/{each}", "//*[@id='failures']//li")) for each in (first, second, outside)]

    assert failures() == [1, 1, 0]
    works.passed("layer-thickness", follows_id=failed)
    works.close(failed, "rework")
    assert failures() == [0, 0, 0]


def test_a_lacking_design_assumption_is_traced_to_its_member(works, visit):
    visitor, member = visit("inspector"), works.member(masonry="")
    inspection = works.open("detailing", member_id=member)
    works.fill(inspection)
    link = f"//*[@id='verdict']//a[@href='/members/{member}']"
    assert len(shown(visitor, f"/inspections/{inspection}", link)) == 1
    works.revise(member, masonry="brick")
    assert shown(visitor, f"/inspections/{inspection}", link) == []
