"""What must hold for every declaration, since the forms and the importer are built from it."""

import re
from collections import Counter

import pytest

from qa.checks import all_checks
from qa.checks.checklists import DETAILING, ITEMS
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


@every_check
def test_the_rule_book_has_its_limits_in_both_languages(check):
    assert check.book.tables
    for table in check.book.tables:
        assert {len(row) for row in table.rows} == {len(table.headings)}
    for note in (*check.book.readings, *check.book.not_covered):
        assert re.search("[一-鿿]", note.text.zh) and note.text.en != note.text.zh


def test_every_method_has_a_checklist_and_every_item_a_limit():
    assert {method for section in DETAILING for method in section.when[0].band.options} == {
        method.value for method in METHODS
    } - {"other"}
    names = Counter(item.name for item in ITEMS)
    assert max(names.values()) == 1
    assert set(names) <= {column.name for check in CHECKS for column in check.columns}


def test_an_assumption_means_one_thing_in_all_checks():
    meanings = {}
    for param in (param for check in CHECKS for param in check.params if param.assumption):
        meaning = (type(param), param.label, getattr(param, "unit", ""), getattr(param, "options", ()))
        assert meanings.setdefault(param.assumption, meaning) == meaning, param.assumption
