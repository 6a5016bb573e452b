"""What the lines above a curve say of its strain."""

import pytest

from qa.sheets.curves import read_curves
from tests.support.curves import export, rope_test, strain_at


@pytest.mark.parametrize(
    "preamble", ["引伸计：无", "是否使用引伸计,否", "变形来源,横梁位移", "Strain source:,Crosshead"]
)
def test_a_plain_strain_is_the_crossheads_where_no_extensometer_was_fitted(preamble):
    [curve] = read_curves(export(rope_test(), f"{preamble}\n力(N),应变(%)", lambda t, x, f, e: f"{f:.2f},{x / 3:.4f}"))
    assert curve.strain.source == "crosshead"


def test_boxes_that_share_a_line():
    head = "试样编号：S1  标距：200mm  速度：5mm/min\n力(N),引伸计(mm)"
    [curve] = read_curves(export(rope_test(9600), head, lambda t, x, f, e: f"{f:.2f},{200 * e:.5f}"))
    assert (curve.specimen, curve.strain.at_60) == ("S1", pytest.approx(strain_at(0.6 * 9600), rel=1e-3))
