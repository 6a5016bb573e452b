"""What the clients have sent and been promised, held against what is stored."""

from collections import Counter, defaultdict
from dataclasses import asdict, dataclass, field
from hashlib import sha256

from sqlalchemy import select
from sqlalchemy.orm import undefer

from qa.site.imports.tables import Draft, Import
from qa.site.inspections.tables import WITH_SUBJECT, Reading, Void
from qa.site.signing.tables import Record

DESIGN_MM = 15
STATUS_BY_SIGNATURES = {1: "review", 2: "approval", 3: "signed"}


@dataclass
class Delivery:
    """Readings that go in together or not at all."""

    cores: dict[str, tuple[str, str]]
    """By each one's location, which no other has: where it belongs, and its thickness in mm."""
    file_name: str | None = None
    draft_id: str | None = None
    voided: str | None = None
    is_acknowledged: bool = False


@dataclass
class Ledger:
    deliveries: list[Delivery] = field(default_factory=list)
    signatures: list[tuple[int, str, int, str]] = field(default_factory=list)
    """Acknowledged: the inspection's id, its record's number, how many had signed it, and the SHA-256 of that PDF."""
    _next_steps: dict[tuple[int, int], dict] = field(default_factory=dict)

    def check(self, database):
        """At any moment, even while the clients work."""
        promised, signatures = [each for each in self.deliveries if each.is_acknowledged], [*self.signatures]
        with database.read() as session:
            inspections = {each.id: each for each in session.scalars(WITH_SUBJECT)}
            columns = (Reading.inspection_id, Reading.number, Reading.values, Reading.upload_id, Void.reason)
            readings = session.execute(select(*columns).outerjoin(Void, Void.reading_id == Reading.id)).all()
            stored = self._check_readings(inspections, readings, promised)
            self._check_inspections(inspections, readings)
            self._check_imports(session, readings, stored)
            _check_records(session, inspections, signatures)

    def _check_readings(self, inspections, readings, promised):
        """Returns the deliveries that are stored."""
        places = {each.id: _place(each) for each in inspections.values()}
        found = {each.values["location"]: (places[each[0]], str(each.values["thickness_mm"])) for each in readings}
        assert len(found) == len(readings), "a reading is doubled"
        voided = {each.values["location"] for each in readings if each.reason}
        for delivery in promised:
            assert delivery.cores.keys() <= found.keys(), f"acknowledged readings are lost: {delivery}"
            assert delivery.voided in (None, *voided), f"an acknowledged voiding is lost: {delivery}"
        stored = [each for each in self.deliveries if not found.keys().isdisjoint(each.cores)]
        for delivery in stored:
            assert {name: found.pop(name, None) for name in delivery.cores} == delivery.cores, "half done, or changed"
        assert not found, "nobody sent these"
        return stored

    def _check_inspections(self, inspections, readings):
        own = defaultdict(list)
        for reading in readings:
            own[reading.inspection_id].append(reading)
        for inspection in inspections.values():
            _assert_no_gap((0, each.number) for each in own[inspection.id])
            counted = [each.values for each in own[inspection.id] if not each.reason]
            assert counted or not inspection.member, f"an import left {inspection.reference} empty"
            # 8.3.7: 5% of the places and at least 5, and no core below the design
            is_enough = len(counted) >= max(5, int(inspection.params["places"]) / 20)
            is_thin = any(float(each["thickness_mm"]) < DESIGN_MM for each in counted)
            verdict = "fail" if is_thin else "pass" if is_enough else "incomplete"
            assert (inspection.verdict, len(inspection.nonconformities)) == (verdict, is_thin), inspection.reference
            assert inspection.has_readings == bool(counted), inspection.reference
            assert inspection.next_step == self._next_step(inspection, counted), inspection.reference
        _assert_no_gap((each.project_id, each.number) for each in inspections.values())
        _assert_no_gap(
            (each.project_id, found.number) for each in inspections.values() for found in each.nonconformities
        )
        opened = Counter(each.location for each in inspections.values() if not each.member)
        assert set(opened.values()) == {1}, "an inspection is doubled"

    def _next_step(self, inspection, counted):
        """It says how many cores are still due, so it is stale after a single reading that was not judged."""
        key = (inspection.id, len(counted))
        if key not in self._next_steps:
            missing = inspection.check.evaluate(inspection.params, counted).missing
            self._next_steps[key] = asdict(missing[0]) if missing else {}
        return self._next_steps[key]

    def _check_imports(self, session, readings, stored):
        imports, by_upload = session.scalars(select(Import)).all(), Counter(each.upload_id for each in readings)
        files = {each.file_name: len(each.cores) for each in stored if each.file_name}
        assert sorted((*each.file_names, each.added) for each in imports) == sorted(files.items())
        assert all(part.added == by_upload[part.upload_id] for each in imports for part in each.parts)
        import_ids = {each.file_names[0]: each.id for each in imports}
        drafts = {str(each.id): each for each in session.execute(select(Draft.id, Draft.state, Draft.import_id))}
        for delivery in self.deliveries:
            if draft := drafts.get(delivery.draft_id):
                import_id = import_ids.get(delivery.file_name)
                assert (draft.state == "done", draft.import_id) == (bool(import_id), import_id), "its draft disagrees"


def _check_records(session, inspections, acknowledged):
    records = session.scalars(select(Record).options(undefer(Record.pdf))).all()
    by_subject = {each.subject_id: each for each in records}
    assert len(by_subject) == len(records), "a record is doubled"
    _assert_no_gap(((each.project_id, each.year), each.serial) for each in records)
    for record in records:
        signers = {each.user_id for each in record.signatures}
        assert len(signers) == len(record.steps) == record.pdf.count(b"/ByteRange"), record.number
        assert record.status == STATUS_BY_SIGNATURES[len(signers)], record.number
        assert record.pdf_sha256 == sha256(record.pdf).hexdigest(), record.number
        assert record.head["verdict"] == inspections[record.subject_id].verdict, record.number
    frozen = {each.id: each.signed_as for each in inspections.values() if each.signed_as}
    assert frozen == {each.subject_id: each.number for each in records if each.status == "signed"}
    for inspection_id, number, count, pdf_sha256 in acknowledged:
        record = by_subject.get(inspection_id)
        assert record and record.number == number and len(record.signatures) >= count, (
            f"a signature of {number} is lost"
        )
        assert len(record.signatures) > count or record.pdf_sha256 == pdf_sha256, number


def _place(inspection):
    return inspection.member.name if inspection.member else inspection.location


def _assert_no_gap(numbered):
    series = defaultdict(list)
    for key, number in numbered:
        series[key].append(number)
    for numbers in series.values():
        assert sorted(numbers) == list(range(1, len(numbers) + 1)), "a number is lost or given twice"
