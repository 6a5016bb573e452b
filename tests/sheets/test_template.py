"""Each check's blank workbook, filled in as a person would fill it, gives the same readings back."""

import io
from fractions import Fraction

import pytest
from openpyxl import load_workbook

from qa import InputError
from qa.checks import all_checks, get_check
from qa.checks.fields import Choice, Flag, Number, parse_values
from qa.sheets import read_readings
from qa.sheets.blank import saved
from qa.sheets.calculations import is_calculation, read_parameters
from qa.sheets.template import HEADING_ROW, check_template
from tests.support.inputs import inputs_of


def language_for(kind):
    return ("zh", "en")[len(kind) % 2]


def drop_down(workbook, column):
    for each in workbook.worksheets[0].data_validations.dataValidation:
        if each.type == "list" and (HEADING_ROW + 1, column) == next(iter(each.sqref.ranges)).top[0]:
            if each.formula1.startswith('"'):
                return each.formula1.strip('"').split(",")
            return [cell.value for [cell] in workbook["Lists"][each.formula1.partition("!")[2].replace("$", "")]]
    return []


def filled(columns, template, readings, language):
    workbook = load_workbook(io.BytesIO(template))
    sheet = workbook.worksheets[0]
    for cell in sheet[HEADING_ROW]:
        fields = [each for each in columns if cell.value in (each.caption.to(language), each.name)]
        [field] = fields or [each for each in columns if getattr(each, "unit_parameter", None)]
        for row, reading in enumerate(readings, start=HEADING_ROW + 1):
            if reading.get(field.name) not in (None, ""):
                value = field.parse(reading[field.name])
                if isinstance(field, Choice | Flag):
                    value = field.show(value).to(language)
                    assert value in drop_down(workbook, cell.column)
                sheet.cell(row, cell.column, float(value) if isinstance(field, Number) else value)
    return saved(workbook)


def meanings(columns, readings):
    parsed = (parse_values(columns, reading) for reading in readings)
    return [
        {name: f"{float(each):.12g}" if isinstance(each, Fraction) else each for name, each in row.items()}
        for row in parsed
    ]


@pytest.mark.parametrize("kind", [kind for kind, check in all_checks().items() if not is_calculation(check)])
def test_a_filled_template_imports_unchanged(kind):
    check = get_check(kind)
    params, readings = next(case for case in reversed(inputs_of(check, 1)) if case[1])
    # A blank group cell means "as above", so a row without one cannot be written under a row with one.
    carried = {each.name: "A" for each in check.columns_for(params) if each.carried and each.widget == "text"}
    readings, language = [carried | reading for reading in readings[:4]], language_for(kind)
    template = filled(check.columns, check_template(check, params, language), readings, language)
    found = read_readings(check, check.parse_params(params), template)
    assert meanings(check.columns, found.readings) == meanings(check.columns, readings)


@pytest.mark.parametrize("kind", [kind for kind, check in all_checks().items() if is_calculation(check)])
def test_a_calculations_template_gives_its_parameters_back(kind):
    check = get_check(kind)
    params, language = inputs_of(check, 1)[-1][0], language_for(kind)
    read, _ = read_parameters(check, filled(check.params, check_template(check, {}, language), [params], language))
    assert meanings(check.params, [read]) == meanings(check.params, [params])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("unit_mpa,mortar_mpa\n10,5\n10,2.5", "cell A3.*one row"),
        ("unit_mpa,mortar_mpa,asumed_shear_mpa\n10,5,0.1", "cell C2.*unknown"),
        ("unit_mpa,mortar_mpa\n10,#REF!", "cell B2"),
        ("brick,mortar\n10,5", "siteqa template masonry-strength"),
    ],
)
def test_a_calculation_takes_nothing_that_it_would_have_to_guess(text, words):
    with pytest.raises(InputError, match=words):
        read_parameters(get_check("masonry-strength"), text.encode())


def test_a_template_states_units_ranges_and_notes_and_holds_no_reading():
    check = get_check("pull-off-lab")
    template = check_template(check, {}, "zh")
    workbook = load_workbook(io.BytesIO(template))
    sheet, notes = workbook["读数"], [cell.value for [cell] in workbook["填写说明"]]
    load = next(cell for cell in sheet[HEADING_ROW] if cell.value == "破坏荷载（N）")
    assert any(
        note and note.startswith(f"{load.column_letter} 列，破坏荷载：") and "合理范围" in note for note in notes
    )
    assert sheet["B3"].number_format == "@"  # specimen 1-2 is no date
    with pytest.raises(InputError, match="no readings"):
        read_readings(check, check.parse_params({}), template)


def test_parameters_leave_out_the_columns_that_cannot_apply():
    def width(params):
        return load_workbook(
            io.BytesIO(check_template(get_check("surface-preparation"), params, "en"))
        ).active.max_column

    assert width({"system": "ecc"}) < width({})
    with pytest.raises(InputError, match="sistem"):
        width({"sistem": "ecc"})
