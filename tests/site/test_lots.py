import pytest

from qa.site.errors import ConflictError
from tests.site.works import ECC, ROPES


@pytest.mark.parametrize("route", ["rework", "lab", "recheck"])
@pytest.mark.parametrize("method", [ECC, ROPES])
def test_a_lot_from_its_plan_through_a_failure_to_acceptance(works, method, route):
    failed = works.thin(lot_id=(lot := works.lot(method)))
    works.complete(lot)
    with pytest.raises(ConflictError, match="NC-001 is open"):
        works.accept(lot)
    if route != "recheck":
        works.passed("layer-thickness", follows_id=failed)
        assert "NC-001 is open" in works.obstacles(lot)
    works.close(failed, route)
    accepted = works.view(works.accept(lot)).lot
    assert (accepted.status, accepted.decided_by.name, accepted.covered_by.name) == ("accepted", *["supervisor"] * 2)
    assert works.site.view(failed).result.verdict == "fail"
