from fractions import Fraction

import pytest

from qa.checks import all_checks, get_check, plans
from qa.checks.subjects import METHODS, PRODUCTS, assumption_fields, checks_for_method

EXTENT = plans.Extent(Fraction(401), 101, members=2, ropes=1001)
NAMED_METHODS = [each.value for each in METHODS if each.value != "other"]


def sized(method, kind):
    return next(plans.sized(each, EXTENT) for each in plans.planned_for(method) if each.kind == kind)


@pytest.mark.parametrize("method", NAMED_METHODS)
def test_every_method_has_a_plan_whose_limits_can_all_be_stated(method):
    planned = plans.planned_for(method)
    assert any(plans.is_called_for(each, {}, method) and each.is_dominant for each in planned)
    designed = {field.name for field in assumption_fields(checks_for_method(method), method)}
    for each in planned:
        check = get_check(each.kind)
        assert plans.sized(each, EXTENT).count >= 1
        assert set(plans.extent_params(each, EXTENT)) <= {param.name for param in check.params}
        if each.on != "batch":
            fixed = check.methods[method]
            needed = [param for param in check.params_for(fixed) if param.required and param.name not in fixed]
            assert all(param.assumption in designed or param.name in each.takes for param in needed), each.kind


@pytest.mark.parametrize("method", NAMED_METHODS)
def test_no_check_of_a_method_is_left_out_of_its_plan(method):
    on_delivery = [
        each.kind for product in plans.PRODUCTS_USED.get(method, ()) for each in plans.batch_plan(product, 1, "t")
    ]
    fitting = {check.kind for check in all_checks().values() if method in check.methods}
    assert fitting <= {*on_delivery, *(each.kind for each in plans.planned_for(method))}


@pytest.mark.parametrize("product", [each.value for each in PRODUCTS if each.value != "other"])
def test_every_product_has_a_test_that_fits_it(product):
    [planned] = plans.batch_plan(product, Fraction(1), "t")
    assert product in get_check(planned.kind).products


def test_the_extent_sets_the_amounts():
    assert sized("ecc-overlay", "layer-thickness").amount.en == "6 points"
    assert sized("ecc-overlay", "pull-off-site").amount.en == "5 × 3 specimens"
    assert sized("prestressed-rope", "anchor-head").amount.en == "10 static tests"
    assert sized("prestressed-rope", "rope-mortar").count == 3
    assert [plans.batch_plan("ecc", Fraction(kg), "kg")[0].count for kg in (100_000, 100_001)] == [1, 2]
