"""What must hold for every declaration, since the forms and the importer are built from it."""

from collections import Counter

import pytest

from qa.checks import all_checks
from qa.checks.fields import Choice
from qa.checks.subjects import METHODS, PRODUCTS
from qa.sheets.reading import FileChoices, vocabulary_of
from qa.site.batches import BATCH_FIELDS
from qa.site.inspections.opening import DETAIL_FIELDS, REASON

CHECKS = list(all_checks().values())
every_check = pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.kind)


@every_check
def test_names_do_not_clash_within_a_form(check):
    for fields in ((*check.params, *DETAIL_FIELDS, REASON), (*check.columns, REASON)):
        assert max(Counter(field.name for field in fields).values()) == 1
    assert not {param.assumption for param in check.params} & {field.name for field in BATCH_FIELDS}


@every_check
def test_it_names_known_methods_and_products(check):
    assert set(check.methods) <= {method.value for method in METHODS}
    assert set(check.products) <= {product.value for product in PRODUCTS}
    assert all(set(fixed) <= {param.name for param in check.params} for fixed in check.methods.values())


@every_check
def test_each_heading_finds_its_own_column(check):
    leading = [param for param in check.params if param.name == check.leading]
    for chosen in [{check.leading: option.value} for param in leading for option in param.options] or [{}]:
        changed = check.narrow(chosen) if chosen else {}
        columns = [column for column in check.columns if changed.get(column.name, column)]
        vocabulary = vocabulary_of(check, columns, FileChoices())
        for column in columns:
            for heading in (column.name, column.caption.en, column.caption.zh, *column.headings):
                match = vocabulary.match(vocabulary.read(heading))
                assert match and match.wanted.name == column.name, heading


@every_check
def test_each_option_is_read_back_from_its_value_and_labels(check):
    for field in (*check.params, *check.columns):
        for option in field.options if isinstance(field, Choice) else ():
            assert {field.parse(word) for word in (option.value, option.label.en, option.label.zh)} == {option.value}


def test_an_assumption_means_one_thing_in_all_checks():
    meanings = {}
    for param in (param for check in CHECKS for param in check.params if param.assumption):
        meaning = (type(param), param.label, getattr(param, "unit", ""), getattr(param, "options", ()))
        assert meanings.setdefault(param.assumption, meaning) == meaning, param.assumption
