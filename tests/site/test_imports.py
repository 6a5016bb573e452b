"""Files into inspections: where their rows go, and what is never added twice."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from sqlalchemy import select

import qa
from qa.sheets import FileChoices
from qa.site import projects
from qa.site.audit import AuditEntry, row_by_row
from qa.site.errors import ConflictError
from qa.site.imports import committing
from qa.site.imports.order import Order
from qa.site.imports.viewing import view_import
from qa.site.imports.withdrawal import decide_withdrawal, withdraw_import
from qa.site.inspections.uploads import get_excerpt
from qa.site.inspections.voiding import decide_void, void_reading
from qa.site.lots.acceptance import reject_lot
from qa.site.members import get_member
from tests.support import curves
from tests.support.imports import cores, ropes
from tests.support.signing import signed
from tests.support.site import on_sqlite


def asked(site, order, files):
    named = [each if isinstance(each, tuple) else ("lab.csv", each.encode()) for each in files]
    return site.database, site.users["lab"], site.project.id, order, named


def run(site, order, *files, **more):
    return committing.import_files(*asked(site, order, files), **more)


def preview(site, order, *files):
    return committing.preview_files(*asked(site, order, files))


def added(site, inspection, *files):
    return run(site, Order(inspection), *files).summary["added"]


def column(summary, name):
    return [target[name] for target in summary["targets"]]


def grant(site, name, role):
    projects.grant_role(site.database, site.manager, site.project.id, {"name": name, "role": role})


def withdraw(site, outcome, name="lab"):
    return withdraw_import(site.database, site.users[name], outcome.import_id, "传错文件").decision


@on_sqlite
def test_one_file_feeds_several_batches_whole_or_not_at_all(site, monkeypatch):
    waiting = site.open("rope-tensile", {}, batch_id=site.rope_batch(number="B-1"))
    site.rope_batch(number="B-2"), site.rope_batch(number="B-3")
    # 9.5 kN on 5.37 mm² is 1769 MPa, and 8.5 kN is 1583, against the grade of 1650.
    order, text, before = Order(kind="rope-tensile"), ropes({"ｂ-1": 9.5, "B-2": 8.5, "B-3": 9.5}), site.row_counts()
    seen = preview(site, order, text)
    assert (column(seen, "verdict"), column(seen, "inspection_id")) == (["pass", "fail", "pass"], [waiting, None, None])
    assert [(row["row"], row["text"]) for row in seen["layout"]["left_out"]] == [(33, "以下空白")]
    with pytest.raises(qa.InputError, match="cell C32"):
        run(site, order, text.replace("S10,9.5,140000,2.4,140\n以下", "S10,<9,140000,2.4,140\n以下"))
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(committing, "remember_mappings", lambda *_: 1 / 0)
        run(site, order, text)
    assert site.row_counts() == before

    done = run(site, order, text, seen=seen)
    views = [site.view(each) for each in column(done.summary, "inspection_id")]
    assert [(view.inspection.number, view.inspection.verdict, view.result.verdict) for view in views] == [
        (1, "pass", "pass"),
        (2, "fail", "fail"),
        (3, "pass", "pass"),
    ]
    assert views[1].inspection.open_nonconformity and site.row_counts()["attachments"] == 1
    reading = views[1].readings[0]
    excerpt = get_excerpt(site.database, site.users["viewer"], reading.upload_id, "C", 13)
    assert (reading.source_cell, excerpt.rows[13][:3]) == ("C13", ["B-2", "S1", "8.5"])

    after = site.row_counts()
    for again in (order, Order(kind="rope-tensile", targets={"B-2": "new"})):
        assert run(site, again, "另一标题\n" + text).import_id is None
    assert site.row_counts() == after


@on_sqlite
def test_a_doubtful_batch_is_asked_for(site):
    twins = [site.rope_batch(number="B-1", maker=maker) for maker in "甲乙"]
    busy = site.rope_batch(number="B-2")
    first, _ = (site.open("rope-tensile", {}, batch_id=busy) for _ in range(2))
    text = ropes({"B-1": 9.5, "B-2": 9.6, "B-9": 8.5})
    problems = [each["message"]["en"] for each in column(preview(site, Order(kind="rope-tensile"), text), "problem")]
    assert "await readings: P1-0001, P1-0002" in problems[0]
    assert "cell A3: “B-1” could be more than one batch" in problems[1] and "cell A23: “B-9” is no batch" in problems[2]

    targets = {"B-1": f"batch:{twins[1]}", "B-2": "P1-0001", "B-9": "skip"}
    for wrong, why in (({"B-1": "P1-0002"}, "cannot go to"), ({"B-7": "skip"}, "no row names")):
        with pytest.raises(qa.InputError, match=why):
            run(site, Order(kind="rope-tensile", targets=targets | wrong), text)
    with pytest.raises(qa.InputError, match="has rows of “B-1”, “B-9”, but this inspection is of “B-2”"):
        run(site, Order(first), text)

    fed = column(run(site, Order(kind="rope-tensile", targets=targets), text).summary, "inspection_id")
    assert run(site, Order(kind="rope-tensile", targets=targets | {"B-2": "P1-0002"}), text).import_id is None
    assert (site.view(fed[0]).inspection.batch_id, *fed[1:]) == (twins[1], first, None)
    assert "Left out by choice: the rows of “B-9”" in [each["en"] for each in site.view(first).uploads[0].notices]


@on_sqlite
def test_members_of_a_lot_share_its_inspection_and_its_freezing(site, works):
    members = [works.member() for _ in range(3)]
    lot = works.lot(members=members[:2], batches=[])
    names = [get_member(site.database, site.manager, each)[0].name for each in members]
    text = "构件,厚度(mm)\n" + "".join(f"{name},17\n" for name in [*names[:2] * 3, names[2]])
    seen = preview(site, Order(kind="layer-thickness"), text)
    assert "places" in seen["own_params"] and column(seen, "added")[0] == 6

    order = Order(kind="layer-thickness", params={"places": "20"})
    done = run(site, order, text)
    shared, alone = (site.view(each) for each in column(done.summary, "inspection_id"))
    assert [each.source_cell for each in shared.readings] == ["B2", "B3", "B4", "B5", "B6", "B7"]
    assert (shared.inspection.lot_id, shared.result.verdict, alone.inspection.lot_id) == (lot, "pass", None)

    reject_lot(site.database, works.supervisor, lot, "返工")
    before = site.row_counts()
    order = replace(order, alike="same")
    assert [run(site, order, each).import_id for each in (text, "另存\n" + text)] == [None, None]
    with pytest.raises(qa.InputError, match="takes no more readings"):
        run(site, order, text + f"{names[0]},18\n")
    with pytest.raises(ConflictError):
        run(site, Order(shared.inspection.id), cores(18))
    with pytest.raises(ConflictError, match=shared.inspection.reference):
        withdraw(site, done)
    assert site.row_counts() == before


@on_sqlite
def test_a_corrected_mapping_is_remembered_for_its_layout_alone(site):
    table, choices = "甲,乙\nA,{}\n".format, FileChoices(columns={"thickness_mm": "乙"}, units={"thickness_mm": "cm"})
    assert preview(site, Order(site.open(), choices=choices), table(1.6))["added"] == 1
    assert preview(site, Order(site.open()), table(1.6))["problem"]["has_remedy"]  # a preview teaches nothing
    run(site, Order(site.open(), choices=choices), table(1.6))
    inspection = site.open()
    assert added(site, inspection, "标题\n" + table(1.7)) == 1
    view = site.view(inspection)
    assert view.readings[0].values == {"thickness_mm": "1.7 cm"} and "chosen for this layout" in str(
        view.uploads[0].notices
    )
    other_unit = FileChoices(columns=choices.columns, units={"thickness_mm": "mm"})
    assert run(site, Order(inspection, choices=other_unit), "标题\n" + table(1.7)).import_id is None
    assert preview(site, Order(inspection), "丙,乙\nA,1.8")["problem"]
    assert preview(site, Order(inspection, afresh=True), table(1.8))["problem"]


@on_sqlite
def test_the_same_specimens_in_another_shape_are_known(site):
    inspection, rows = site.open(), [f"测点{n},{15 + n}\n" for n in range(5)]

    def table(*rows):
        return "部位,厚度(mm)\n" + "".join(rows)

    assert added(site, inspection, table(*rows), table(*rows)) == 5
    assert added(site, inspection, table(*reversed(rows))) == 0
    assert run(site, Order(inspection, alike="same"), table(*rows[1:4])).import_id is None
    assert added(site, inspection, table(*rows, "测点5,17\n")) == 1
    assert added(site, inspection, "标题\n" + table(*rows, "测点5,17\n")) == 0
    [cautions] = column(preview(site, Order(inspection), table(*rows[:4], "测点4,12\n")), "cautions")
    assert "other readings at B6" in cautions[0]["en"]
    assert "also imported into P1-0001" in str(preview(site, Order(site.open()), table(*rows))["notices"])

    added(site, single := site.open(), cores(61))
    void_reading(site.database, site.manager, single, site.view(single).readings[0].id, "typo", {"thickness_mm": 12})
    assert added(site, single, cores(61)) == 0  # its correction stands for it


@on_sqlite
def test_readings_that_may_be_equal_by_chance_are_asked_about(site):
    added(site, wall := site.open(), "东墙\n" + cores(15, 15, 12))
    assert added(site, wall, ("again.txt", ("东墙\n" + cores("15.0", 15, 12)).encode("utf-16"))) == 0
    for text, n_new in (("西墙\n" + cores(15, 15, 12), 0), (cores(15, 15, 12, 16), 1)):
        with pytest.raises(qa.InputError, match="same specimens, or new ones"):
            added(site, wall, text)
        assert [preview(site, Order(wall, alike=each), text)["added"] for each in ("same", "new")] == [n_new, n_new + 3]
    assert [run(site, Order(wall, alike="new"), text).summary["added"] for _ in range(2)] == [4, 0]


@on_sqlite
def test_overlapping_files_double_nothing_and_a_withdrawal_leaves_no_gap(site):
    first = run(site, Order(wall := site.open()), cores(15.2, 16.1, 14.8, 17.3))
    second = run(site, Order(wall), cores(15.5, 15.2, 16.1, 14.8, 17.3, 16.6))
    assert second.summary["added"] == 2
    assert "withdraw that import first" in str(preview(site, Order(wall), cores(15.2, 16.1, 15.8, 17.3))["problem"])
    with pytest.raises(ConflictError, match="would be lost"):
        withdraw(site, first)
    for outcome in (second, first):
        if withdraw(site, outcome) is None:
            decide_withdrawal(site.database, site.users["supervisor"], outcome.import_id, approve=True)
    assert all(each.void for each in site.view(wall).readings)

    def table(numbers):
        return "部位,厚度(mm)\n" + "".join(f"W{n},{15.01 + n / 10:.2f}\n" for n in numbers)

    assert [added(site, wall, table(each)) for each in (range(10), range(8, 20))] == [10, 10]


@on_sqlite
def test_a_remembered_unit_is_asked_again_for_figures_of_another_size(site):
    run(site, Order(site.open(), choices=FileChoices(units={"thickness_mm": "cm"})), "厚度\n1.6\n1.7")
    seen = preview(site, Order(site.open()), "厚度\n9\n11")
    assert "cell A2" in seen["problem"]["message"]["en"] and "choose the unit again" in seen["problem"]["message"]["en"]
    assert seen["problem"]["has_remedy"] and seen["layout"]["choices"]["units"] == {}


@on_sqlite
def test_a_report_on_another_batch_is_refused_by_its_box(site):
    inspection = site.open("rope-tensile", {}, batch_id=site.rope_batch(number="B-1"))
    site.rope_batch(number="B-2")
    with pytest.raises(qa.InputError, match="has rows of “B-2”"):
        added(site, inspection, "规格：1×19 批号：B-2\n试样编号,破断拉力(kN)\nS1,9.5")


def test_parallel_sends_add_once_and_every_reading_is_audited(site):
    inspection, text = site.open(), cores(*[16, 17, 18] * 100)
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(lambda _: added(site, inspection, text), range(4))) == [0, 0, 0, 300]
    site.add(inspection, thickness_mm=19)
    with site.database.read() as session:
        changes = [change for entry in session.scalars(select(AuditEntry)) for change in row_by_row(entry.changes)]
    noted = {
        each["row"]["id"]: (each["row"]["number"], each["row"]["values"]) for each in changes if "values" in each["row"]
    }
    assert noted == {str(each.id): (each.number, each.values) for each in site.view(inspection).readings}


@on_sqlite
def test_a_commit_does_what_was_previewed_or_nothing(site):
    order = Order(inspection := site.open())
    seen = preview(site, order, cores(16, 17, 18, 16, 17))

    def thin_core_arrives(stage, done, total):
        if stage == "saving":
            site.add(inspection, thickness_mm=9)

    with pytest.raises(ConflictError, match="changed since the preview"):
        run(site, order, cores(16, 17, 18, 16, 17), report=thin_core_arrives, seen=seen)
    run(site, order, cores(16, 17, 18, 16, 17), report=thin_core_arrives)
    view = site.view(inspection)
    assert (view.inspection.verdict, [each.number for each in view.readings]) == ("fail", [1, 2, 3, 4, 5, 6, 7])


@on_sqlite
def test_a_pass_with_an_uncalibrated_instrument_is_held_and_previewed_so(site, works):
    order = Order(inspection := site.open(instrument_id=works.instrument(valid_until="2026-01-02")))
    [cautions] = column(seen := preview(site, order, text := cores(16, 17, 18, 16, 17)), "cautions")
    assert "will accept nothing" in cautions[0]["en"] and column(seen, "is_held") == [True]
    run(site, order, text)
    assert "out of calibration" in site.view(inspection).inspection.hold["en"]


def test_a_withdrawal_voids_the_readings_and_their_corrections(site):
    site.cores(inspection := site.open(), 16)
    done = run(site, Order(inspection), text := cores(16, 17, 18, 19))
    void_reading(
        site.database, site.manager, inspection, site.view(inspection).readings[1].id, "x", {"thickness_mm": 17}
    )
    assert [withdraw(site, done), withdraw(site, done)] == ["unneeded"] * 2
    view = site.view(inspection)
    assert [each.void and each.void.reason for each in view.readings] == [None, "x", *["传错文件"] * 4]
    assert (view.inspection.verdict, view.inspection.next_step["en"]) == ("incomplete", "4 more cores")
    assert added(site, inspection, text) == 4


@on_sqlite
def test_withdrawing_is_no_way_round_the_supervisor(site):
    supervisor, inspection = site.users["supervisor"], site.open()
    done = run(site, Order(inspection), cores(16, 17, 9))
    request = void_reading(site.database, site.manager, inspection, site.view(inspection).readings[2].id, "typo")
    with pytest.raises(ConflictError, match="decide that first"):
        withdraw(site, done)
    decide_void(site.database, supervisor, request.id, approve=False, note="实测如此")
    site.cores(inspection, 8)  # that a failure would remain does not excuse it
    assert withdraw(site, done) is None
    assert sum(each.void is None for each in site.view(inspection).readings) == 4

    decide_withdrawal(site.database, supervisor, done.import_id, approve=False, note="文件无误")
    assert view_import(site.database, supervisor, done.import_id).record.status == "imported"
    grant(site, "supervisor", "lab")
    assert withdraw(site, done, "supervisor") is None
    with pytest.raises(ConflictError, match="Another supervisor"):
        decide_withdrawal(site.database, supervisor, done.import_id, approve=True)
    grant(site, "designer", "supervisor")
    decide_withdrawal(site.database, site.users["designer"], done.import_id, approve=True)
    view = site.view(inspection)
    assert view.readings[0].void.approved_by.name == "designer" and view.inspection.open_nonconformity


@on_sqlite
def test_a_signed_inspection_keeps_its_import(site):
    done = run(site, Order(inspection := site.open()), cores(16, 17, 18, 16, 17))
    signed(site, "inspection-report", inspection)
    assert added(site, inspection, cores(16, 17, 18, 16, 17)) == 0  # a late retry is still only a repeat
    with pytest.raises(ConflictError, match="P1-0001"):
        withdraw(site, done)
    assert "takes no more readings" in preview(site, Order(inspection), cores(12))["problem"]["message"]["en"]


@on_sqlite
def test_ten_curves_are_one_import_and_count_once(site):
    first, second = (site.open("rope-tensile", curves.ROPE) for _ in range(2))
    files, given = curves.ten_files(), {f"S{number:02}": {"break_distance_mm": 120} for number in range(1, 11)}
    assert column(preview(site, Order(first), *files), "verdict") == ["incomplete"]
    with pytest.raises(qa.InputError, match="no curve is called “S11”"):
        run(site, Order(first, given={"S11": {"break_distance_mm": 9}}), *files)
    done = run(site, Order(first, given=given), *files, ("copy.csv", files[0][1]))
    assert (done.summary["added"], site.view(first).inspection.verdict, len(site.view(first).uploads)) == (
        10,
        "pass",
        10,
    )
    assert added(site, first, ("renamed.csv", files[3][1])) == 0
    with pytest.raises(qa.InputError, match="P1-0001 holds already"):
        added(site, second, files[3])
    withdraw(site, done)
    assert added(site, second, files[3]) == 1
