"""What holds for every check, on the worked cases and on seeded random input."""

import json
import random
import re
from contextlib import suppress
from fractions import Fraction
from functools import cache

import pytest

import qa
from qa.checks import all_checks, units
from qa.checks.fields import Number
from qa.checks.tables import reading_table
from qa.checks.text import EMPTY
from qa.records.content import RecordContent
from qa.records.inspection_record import render_record
from qa.sheets import read_readings
from qa.statistics.rounding import plain
from tests.support.inputs import inputs_of, value_of
from tests.support.pdf import text_of

every_check = pytest.mark.parametrize("kind", all_checks())
OTHER_UNITS = {"N": "kN", "MPa": "GPa", "mm": "cm", "mm²": "cm²"}


@cache
def judged(kind):
    check = all_checks()[kind]
    inputs = inputs_of(check, {"detailing": 80, "storey-index": 10}.get(kind, 25 if check.measurements else 10))
    return [(params, readings, check.evaluate(params, readings)) for params, readings in inputs]


def essence(result):
    data = result.to_dict()
    return data["verdict"], data["values"], data["groups"]


def in_other_units(fields, typed):
    converted = dict(typed)
    for field in fields:
        if isinstance(field, Number) and field.unit in OTHER_UNITS and typed.get(field.name) not in (None, ""):
            unit = OTHER_UNITS[field.unit]
            converted[field.name] = (
                f"{plain(Fraction(str(typed[field.name])) * units.factor(field.unit, unit), 25)} {unit}"
            )
    return converted


@every_check
def test_units_change_nothing(kind):
    check = all_checks()[kind]
    for params, readings, result in judged(kind):
        converted = [in_other_units(check.columns, reading) for reading in readings]
        assert check.evaluate(in_other_units(check.params, params), converted).to_dict() == result.to_dict()


@pytest.mark.parametrize("kind", sorted(all_checks().keys() - {"rope-tensioning"}))  # whose rule is about order
def test_order_changes_nothing(kind):
    for params, readings, result in judged(kind):
        shuffled = random.Random(1).sample(readings, len(readings))
        assert essence(qa.evaluate(kind, params, shuffled)) == essence(result), (params, readings)


@pytest.mark.parametrize("kind", [kind for kind, check in all_checks().items() if check.measurements])
def test_no_readings_never_pass(kind):
    for params, _, _ in judged(kind):
        result = qa.evaluate(kind, params, [])
        assert result.verdict != "pass", params
        assert result.missing or result.verdict == "fail", params
        with pytest.raises(qa.InputError):
            qa.evaluate(kind, params, [{"remark": "blank"}] * 12)


@every_check
def test_every_finding_has_a_clause_and_both_languages(kind):
    for params, readings, result in judged(kind):
        json.dumps(result.to_dict(), allow_nan=False)
        assert result.findings
        assert result.verdict in ("pass", "fail") or result.missing, (params, readings)
        for finding in result.findings:
            assert finding.clause.number and finding.clause.standard.code
            assert re.search("[一-鿿]", finding.title.zh), finding
            assert finding.working.en and finding.working.zh, finding
            chinese = finding.working.zh + finding.limit.zh + finding.todo.zh
            assert not re.search(r"[a-z]{3,} [a-z]{3,}", chinese), finding
            assert not re.search("[一-鿿]", (finding.title + finding.text).en.replace("张堃", "")), finding


@every_check
def test_any_input_is_judged_or_refused_and_never_crashes(kind):
    check, rng, outcomes = all_checks()[kind], random.Random(kind), 0
    for params, readings, _ in judged(kind)[:40]:
        for _ in range(5):
            param, column = rng.choice(check.params), rng.choice(check.columns)
            changed = params | {param.name: rng.choice([None, value_of(param, rng)])}
            value = rng.choice([None, 0, value_of(column, rng)])
            rows = [each | {column.name: value} if rng.random() < 0.7 else each for each in readings]
            for attempt in [(changed, readings)] + [(params, rows)] * bool(check.measurements):
                with suppress(qa.InputError):
                    json.dumps(check.evaluate(*attempt).to_dict(), allow_nan=False)
                    outcomes += 1
                check.columns_for(attempt[0])
    assert outcomes > (25 if check.measurements else 12)


@every_check
@pytest.mark.parametrize("language", ["zh", "en"])
def test_its_own_headings_import_and_its_record_prints(kind, language):
    check = all_checks()[kind]
    params, readings, result = max(judged(kind)[-25:], key=lambda each: sum(map(len, each[1])))
    if kind == "storey-index":  # each method needs other columns
        readings = [max(readings, key=len)]
    columns = [column for column in check.columns if all(column.name in each for each in readings)]
    readings = [{column.name: each[column.name] for column in columns} for each in readings]
    result = check.evaluate(params, readings)
    lines = [[column.caption.to(language) for column in columns], *(map(str, each.values()) for each in readings)]
    if check.measurements:
        found = read_readings(check, check.parse_params(params), "\n".join(map("\t".join, lines)).encode())
        assert check.parse_readings(found.readings) == check.parse_readings(readings)

    table = reading_table(check, [(each, EMPTY) for each in readings], result)
    text = text_of(render_record(RecordContent(check, params, table, result, "2026-03-05"), language))
    assert result.verdict.label.to(language) in text and "[U+" not in text
