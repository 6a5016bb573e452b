"""A section of a site, made through the product: 100 inspections with 1,000 readings, from delivery to signatures."""

from itertools import count

from sqlalchemy import func, select

from qa.site.design import state_assumptions
from qa.site.inspections.tables import Inspection, Reading
from qa.site.members import add_member
from tests.site.works import DESIGNS, ECC, ROPES, USED, Works
from tests.support.signing import prepared, signed
from tests.support.site import Site

INSPECTIONS, READINGS = 100, 1000
_POINTS = 34


class Section(Works):
    def __init__(self, site: Site) -> None:
        super().__init__(site)
        self._numbers, self._gauge = count(1), self.instrument()

    def member(self, method: str = ECC, **changes: str) -> int:
        number = next(self._numbers)
        typed = {"name": f"{'墙' if method == ECC else '梁'} W{number}", "storey": "二层", "place": f"{number}-A 轴"}
        member = add_member(self.database, self.manager, self.project_id, typed | {"method": method})
        state_assumptions(self.database, self.manager, member.id, {"drawing": "S-1"} | DESIGNS[method] | changes)
        return member.id

    def open(self, kind: str, params: dict | None = None, details: dict | None = None, **subject: int) -> int:
        gauge = {"instrument_id": self._gauge} if kind in ("rope-tensioning", "pull-off-site") else {}
        details = {"location": f"测区 {next(self._numbers)}", "witness": "李四"}
        return super().open(kind, params, details, **gauge, **subject)

    def fill(self, inspection_id: int) -> int:
        inspection = self.site.view(inspection_id).inspection
        if inspection.lot and inspection.lot.method == ECC and inspection.kind in ("layer-thickness", "flatness"):
            for point in range(_POINTS):
                values = (
                    {"deviation_mm": point % 3} if inspection.kind == "flatness" else {"thickness_mm": 16 + point % 3}
                )
                self.site.add(inspection_id, **values)
            return inspection_id
        return super().fill(inspection_id)

    def build(self) -> None:
        """Of 10 lots, 7 are accepted, 1 was until its design changed, 1 awaits acceptance and 1 has failed."""
        batches = {name: self.release(self.tested_batch(name)) for name in (*USED[ECC], *USED[ROPES])}
        lots = [
            self.lot(
                method,
                [self.member(method) for _ in range(2 if method == ECC else 1)],
                [batches[name] for name in USED[method]],
                name=f"检验批 {number}",
            )
            for number, method in enumerate([ROPES, *[ECC] * 9], start=1)
        ]
        *accepted, revised, ready, failed = lots
        self.passed("layer-thickness", follows_id=(reworked := self.thin(lot_id=accepted[1])))
        self.close(reworked, "rework")
        for lot in (*accepted, revised):
            self.accept(self.complete(lot))
        self.revise(self.view(revised).lot.members[0].id, layer_mm="16")
        self.complete(ready)
        self.thin(lot_id=failed)
        self.complete(failed, but=("pull-off-site", "appearance"))
        self.batch("ecc", number="B-2")
        self._top_up(self.member())

    def sign(self) -> None:
        """One lot's ten records, and one that awaits its review."""
        for item in self.view(3).standing.items:
            signed(self.site, "inspection-report", item.inspections[0].id)
        for kind in ("concealed-work", "lot-acceptance"):
            signed(self.site, kind, 3)
        prepared(self.site, "lot-acceptance", 4)

    def _top_up(self, member: int) -> None:
        """With inspections on a member in no lot. The last is unfinished."""
        with self.database.read() as session:
            inspections, readings = (session.scalar(select(func.count(each.id))) for each in (Inspection, Reading))
        loose = [self.open("flatness", {"places": 5}, member_id=member) for _ in range(INSPECTIONS - inspections)]
        for point in range(READINGS - readings):
            self.site.add(loose[point % (len(loose) - 1)], deviation_mm=point % 3)
