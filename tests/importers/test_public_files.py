"""Files that other people's programs wrote. The expected values are those published with them."""

import pytest

import qa
from importers import read_sheets
from tests.sheets.test_reading import read
from tests.support.programs import public_sample


@pytest.mark.parametrize(
    ("name", "row", "column", "expected"),
    [
        ("wps_biff8.xls", 2, 0, ["foo", "bar", "2014-02-19", "0.3"]),
        ("wps_xml2003.xls", 2, 0, ["foo", "bar", "2014-02-19", "0.3"]),
        ("excel_html.xls", 1, 0, ["Formula"]),
        ("zh_formats_biff8.xls", 1, 0, ["2020-01-01 01:01:01"]),
        ("zh_formats_biff8.xls", 1, 4, ["1.1111"]),
        ("date1904.xlsx", 0, 0, ["2021-01-01"]),
        ("inline_strings.xlsx", 1, 4, ["RQ11610"]),
    ],
)
def test_cells(name, row, column, expected):
    assert read_sheets(public_sample(name).read_bytes())[0].rows[row][column:][: len(expected)] == expected


@pytest.mark.parametrize(("sheet", "n", "expected"), [("FRP_UHPC_Beam", 106, 6.93252), ("FRP_SWSSC", 292, 4.56978)])
def test_bond_strengths(sheet, n, expected):
    found = read("characteristic-value", public_sample("bond_pullout_db.xlsx").read_bytes(), sheet=sheet)
    values = qa.evaluate("characteristic-value", {"confidence": "0.75"}, found.readings).to_dict()["values"]
    assert (values["n"], values["characteristic"]) == (n, pytest.approx(expected, abs=1e-5))
