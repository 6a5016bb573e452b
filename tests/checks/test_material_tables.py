"""Every limit of the material tables, taken from the clauses and tried from both sides."""

from functools import partial

import pytest

from tests.checks.edges import (
    AT_LEAST,
    AT_MOST,
    UNDER,
    Lot,
    advised,
    sample,
    with_mean,
    with_standard_value,
)

at_90 = partial(with_standard_value, k="3.400", n=5, sd="0.5")
at_99 = partial(with_standard_value, k="5.409", n=6, sd=100)


def table(items, limits):
    """{variant: limits in the order of the items} as {variant: {item: limit}}, without the dashes."""
    pairs = {name: zip(items.split(), row, strict=True) for name, row in limits.items()}
    return {name: {item: limit for item, limit in row if limit} for name, row in pairs.items()}


FRP = table(  # GB Tables 4.5.2-1 and -2
    "modulus_mpa elongation_pct flexural_mpa interlaminar_mpa",
    {
        "carbon-fabric-II": (200_000, 1.5, 600, 35),
        "carbon-fabric-III": (180_000, 1.3, 500, 30),
        "carbon-plate-II": (140_000, 1.4, None, 40),
        "s-glass": (100_000, 2.5, 600, 40),
        "e-glass": (72_000, 2.0, 500, 35),
        "basalt": (90_000, 2.0, 500, 35),
    },
)
POLYMER = table(  # GB Table 4.7.3, 4.7.4
    "splitting_mpa flexural_mpa compressive_mpa", {"I": (6, 10, 55), "II": (4.5, 8, 45), "composite": (4.5, 8, 45)}
)
ROPE_MORTAR = table(  # 325 Table 3.3.1
    "splitting_mpa bond_mpa flexural_mpa compressive_mpa", {"I": (7, 2.5, 12, 50), "II": (5.5, 2.5, 10, 40)}
)
REPAIR = {  # GB 4.8
    "injection-resin": {
        "tensile_mpa": 20,
        "modulus_mpa": 1500,
        "compressive_mpa": 50,
        "flexural_mpa": 30,
        "solids_pct": 99,
    },
    "cement-grout": {"compressive_3d_mpa": 40, "splitting_mpa": 5, "flexural_mpa": 10},
} | table(
    "density_g_cm3 pot_life_min compressive_mpa shear_mpa tensile_mpa seepage_mpa seepage_ratio_pct",
    {"epoxy-grout-I": (1, 40, 60, 7, 15, 1.2, 400), "epoxy-grout-II": (1, 40, 40, 5, 10, 1, 300)},
)
FIBRES = table(  # GB Table 4.9.3
    "diameter_um length_mm density_g_cm3 tensile_mpa modulus_mpa elongation_pct melting_point_c",
    {
        "acrylic": (20, 12, 1.175, 600, 17_000, 15, 240),
        "nylon": (23, 6, 1.155, 600, 5000, 18, 220),
        "polyester": (10, 6, 1.0, 600, 14_000, 20, 250),
        "polypropylene": (10, 6, 0.85, 280, 3700, 18, 175),
    },
)
FIBRES_AT_MOST = table(
    "diameter_um length_mm density_g_cm3",
    {"acrylic": (27, 20, 1.185), "nylon": (30, 19, 1.165), "polyester": (15, 20, 1.3), "polypropylene": (15, 20, 0.95)},
)
ADHESIVE = {"tensile_mpa": 30, "modulus_mpa": 1500, "elongation_pct": 1.5, "flexural_mpa": 40, "compressive_mpa": 70}
BOND = {"bond_mpa": [2.6] * 3, "bond_in_substrate": ["yes"] * 3}
YES = ["yes"]


def means(limits):
    return {item: with_mean(limit) for item, limit in limits.items()}


def frp(product="carbon-fabric-II"):
    columns = means(FRP[product]) | BOND | {"tensile_mpa": sample(4000, 100, 6)}
    columns |= {item: columns[item] * 2 for item in ("modulus_mpa", "elongation_pct")}
    columns |= {} if "plate" in product else {"areal_mass_g_m2": [200] * 3}
    columns |= {"tow_k": [12], "pan_based": YES} if "carbon" in product else {}
    columns |= {"dry_fabric": YES} if "fabric" in product else {}
    columns |= {"alkali_pct": [0.5]} if product == "e-glass" else {}
    return Lot("frp", {"product": product, "scope": "type"}, columns)


def adhesive():
    params = {f"required_{item}": limit for item, limit in ADHESIVE.items()} | {"required_shear_mpa": 10}
    return Lot("adhesive", params, means(ADHESIVE) | {"shear_mpa": at_90(10), "modified_epoxy": YES})


def polymer(grade="I"):
    columns = {"sleeve_shear_mpa": at_90(8), "ageing_loss_pct": [5], "non_toxic": YES, "known_polymer": YES}
    return Lot("polymer-mortar", {"grade": grade, "scope": "type"}, means(POLYMER[grade]) | BOND | columns)


def rope_mortar(grade="I"):
    columns = {"sleeve_shear_mpa": at_90(13), "ageing_passed": YES}
    return Lot("rope-mortar", {"grade": grade, "scope": "type"}, BOND | means(ROPE_MORTAR[grade]) | columns)


def repair(product):
    others = {
        "injection-resin": {"shear_mpa": at_90(10), "not_brittle": YES, "injectable": YES},
        "cement-grout": {},
    }.get(product, BOND | {"viscosity_mpa_s": [700] * 3})
    return Lot("crack-repair", {"product": product}, means(REPAIR[product]) | others)


def fibre(product):
    if product == "ecc":
        typical = {"length_mm": 12, "diameter_um": 40, "tensile_mpa": 1500, "alkali_retention_pct": 95}
        columns = means(typical) | {"dosage_pct": [1], "textile_class_c": YES}
    else:
        columns = means(FIBRES[product]) | {"absorption_pct": [0.05] * 3, "virgin": YES, "non_toxic": YES}
    return Lot("synthetic-fibre", {"product": product}, columns)


def bolt(grade="4.8"):
    columns = {"tensile_mpa": at_90(520), "yield_mpa": at_90(420), "elongation_pct": [15] * 5, "for_masonry": YES}
    return Lot("anchor-bolt", {"grade": grade}, columns)


def each_limit(build, limits):
    return [
        pytest.param(build(name), item, limit, id=f"{build.__name__}-{name}-{item}")
        for name, row in limits.items()
        for item, limit in row.items()
    ]


def mean_of(lot, item):
    return lambda value: with_mean(value) * (len(lot.columns[item]) // 3)


@pytest.mark.parametrize(
    ("lot", "item", "limit"),
    [
        *each_limit(frp, FRP),
        *each_limit(polymer, POLYMER),
        *each_limit(rope_mortar, ROPE_MORTAR),
        *each_limit(repair, REPAIR),
        *each_limit(fibre, FIBRES),
        *((adhesive(), item, limit) for item, limit in ADHESIVE.items()),
        (frp("carbon-fabric-II"), "tensile_mpa", 3500),
        (frp("carbon-fabric-III"), "tensile_mpa", 2700),
        (frp("carbon-plate-II"), "tensile_mpa", 2500),
        (repair("epoxy-grout-I").given(viscosity="ordinary"), "pot_life_min", 30),
        (fibre("ecc"), "alkali_retention_pct", 85),
    ],
)
def test_least_means(lot, item, limit):
    assert lot.swept(item, limit, mean_of(lot, item)) == AT_LEAST


@pytest.mark.parametrize(
    ("lot", "item", "limit", "expected"),
    [
        *((*case.values, AT_MOST) for case in each_limit(fibre, FIBRES_AT_MOST)),
        *((fibre(name), "absorption_pct", limit, UNDER) for name, limit in zip(FIBRES, (2, 4, 0.4, 0.1), strict=True)),
        (frp("s-glass"), "areal_mass_g_m2", 450, AT_MOST),
        (frp("e-glass"), "areal_mass_g_m2", 600, AT_MOST),
        (frp("basalt"), "areal_mass_g_m2", 300, AT_MOST),
        *((frp(name), "areal_mass_g_m2", 300, AT_MOST) for name in list(FRP)[:2]),
        *((frp(name).given(application="vacuum"), "areal_mass_g_m2", 450, AT_MOST) for name in list(FRP)[:2]),
        (repair("epoxy-grout-I"), "viscosity_mpa_s", 800, AT_MOST),
        (repair("epoxy-grout-II").given(viscosity="ordinary"), "viscosity_mpa_s", 1500, AT_MOST),
        (fibre("ecc"), "length_mm", 6, advised(AT_LEAST)),
        (fibre("ecc"), "length_mm", 24, advised(AT_MOST)),
        (fibre("ecc"), "diameter_um", 10, advised(AT_LEAST)),
        (fibre("ecc"), "diameter_um", 80, advised(AT_MOST)),
        (fibre("ecc"), "tensile_mpa", 1000, advised(AT_LEAST)),
        (bolt("4.8"), "elongation_pct", 14, AT_LEAST),
        (bolt("5.8"), "elongation_pct", 10, AT_LEAST),
    ],
)
def test_other_means(lot, item, limit, expected):
    assert lot.swept(item, limit, lambda value: sample(value, "0.01", len(lot.columns[item]))) == expected


@pytest.mark.parametrize(
    ("lot", "item", "limit", "values"),
    [
        (frp("carbon-fabric-II"), "tensile_mpa", 3000, at_99),
        (frp("carbon-plate-II"), "tensile_mpa", 2000, at_99),
        (frp("s-glass"), "tensile_mpa", 2200, at_99),
        (frp("e-glass"), "tensile_mpa", 1500, at_99),
        (frp("basalt"), "tensile_mpa", 1700, at_99),
        (frp().given(min_characteristic_tensile_mpa=3200), "tensile_mpa", 3200, at_99),
        (adhesive(), "shear_mpa", 10, at_90),
        (adhesive(), "shear_mpa", 10, partial(with_standard_value, k="3.957", n=4, sd=1)),
        (adhesive(), "shear_mpa", 10, partial(with_standard_value, k="2.329", n=15, sd=1)),
        (polymer("I"), "sleeve_shear_mpa", 7.5, at_90),
        (polymer("II"), "sleeve_shear_mpa", 5.5, at_90),
        (polymer("composite"), "sleeve_shear_mpa", 5.5, at_90),
        (rope_mortar("I"), "sleeve_shear_mpa", 12, at_90),
        (rope_mortar("II"), "sleeve_shear_mpa", 9, at_90),
        (repair("injection-resin"), "shear_mpa", 10, at_90),
        (bolt("4.8"), "tensile_mpa", 400, at_90),
        (bolt("4.8"), "yield_mpa", 320, at_90),
        (bolt("5.8"), "tensile_mpa", 500, at_90),
        (bolt("5.8"), "yield_mpa", 400, at_90),
    ],
)
def test_standard_values(lot, item, limit, values):
    assert lot.swept(item, limit, values) == AT_LEAST


@pytest.mark.parametrize(
    ("lot", "item", "limit", "expected"),
    [
        *((lot, "bond_mpa", 1.8, AT_LEAST) for lot in (*map(frp, FRP), *map(polymer, POLYMER))),
        *((repair(name), "bond_mpa", 1.8, AT_LEAST) for name in list(REPAIR)[2:]),
        (frp(), "tow_k", 12, ["pass", "pass", "incomplete"]),
        (frp().reading(proven_15k=YES), "tow_k", 15, AT_MOST),
        (frp("e-glass"), "alkali_pct", 0.8, UNDER),
        (polymer("I"), "ageing_loss_pct", 15, AT_MOST),
        (polymer("II"), "ageing_loss_pct", 20, AT_MOST),
        (polymer("composite"), "ageing_loss_pct", 20, AT_MOST),
        (polymer().given(cold_region=True).reading(freeze_loss_pct=[1]), "freeze_loss_pct", 10, AT_MOST),
        (fibre("ecc"), "dosage_pct", 0.3, advised(AT_LEAST)),
        (fibre("ecc"), "dosage_pct", 1.5, advised(AT_MOST)),
    ],
)
def test_single_values(lot, item, limit, expected):
    assert lot.swept_last(item, limit) == expected


@pytest.mark.parametrize(
    ("lot", "item"),
    [
        *((frp(), item) for item in ("bond_in_substrate", "dry_fabric", "pan_based")),
        (frp().reading(tow_k=[15]), "proven_15k"),
        (adhesive(), "modified_epoxy"),
        (adhesive().given(anchoring=True), "factory_filled"),
        *((polymer(), item) for item in ("bond_in_substrate", "non_toxic", "known_polymer")),
        (polymer().given(important=True), "epoxy_based"),
        *((rope_mortar(), item) for item in ("bond_in_substrate", "ageing_passed")),
        (rope_mortar().given(cold_region=True), "freeze_certified"),
        *((repair("injection-resin"), item) for item in ("not_brittle", "injectable")),
        (repair("epoxy-grout-II"), "bond_in_substrate"),
        *((fibre("nylon"), item) for item in ("virgin", "non_toxic")),
        (fibre("ecc"), "textile_class_c"),
        (bolt(), "for_masonry"),
    ],
)
def test_yes_or_no(lot, item):
    others = lot.columns.get(item, YES)[1:]
    answers = ([*others, "yes"], [*others, "no"], [*others, ""])
    assert [lot.reading(**{item: each}).outcome for each in answers] == ["pass", "fail", "incomplete"]


LOTS = [
    *map(frp, FRP),
    adhesive(),
    polymer(),
    rope_mortar(),
    *map(repair, REPAIR),
    fibre("acrylic"),
    bolt(),
]


@pytest.mark.parametrize("lot", LOTS, ids=lambda lot: lot.kind)
def test_every_column_of_the_whole_table_is_due(lot):
    assert lot.outcome == "pass"
    assert lot.only().outcome == "incomplete"
    assert {item: lot.reading(**{item: []}).outcome for item in lot.columns} == dict.fromkeys(lot.columns, "incomplete")


@pytest.mark.parametrize(
    ("lot", "items", "fewest"),
    [
        (frp(), "tensile_mpa modulus_mpa elongation_pct", 6),
        (frp("carbon-fabric-III"), "tensile_mpa modulus_mpa elongation_pct", 6),
        (frp(), "modulus_mpa", 6),
        (frp(), "interlaminar_mpa", 3),
        (adhesive(), "shear_mpa", 4),
        (polymer(), "sleeve_shear_mpa", 4),
        (polymer(), "compressive_mpa", 3),
        (rope_mortar(), "flexural_mpa", 3),
        (rope_mortar(), "bond_mpa bond_in_substrate", 3),
        (repair("injection-resin"), "shear_mpa", 4),
        (bolt(), "tensile_mpa yield_mpa elongation_pct", 4),
    ],
)
def test_fewest_specimens(lot, items, fewest):
    counts = (fewest - 1, fewest)
    lots = [lot.reading(**{item: [max(lot.columns[item])] * n for item in items.split()}) for n in counts]
    assert [each.outcome for each in lots] == ["incomplete", "pass"]


@pytest.mark.parametrize(
    ("lot", "scope", "due", "not_due"),
    [
        (frp(), "delivery", "tensile_mpa modulus_mpa elongation_pct", "flexural_mpa"),
        (frp(), "compatibility", "tensile_mpa bond_mpa bond_in_substrate interlaminar_mpa", "flexural_mpa"),
        (
            polymer(),
            "delivery",
            "splitting_mpa bond_mpa bond_in_substrate flexural_mpa compressive_mpa",
            "sleeve_shear_mpa",
        ),
        (rope_mortar(), "delivery", "flexural_mpa compressive_mpa", "splitting_mpa"),
    ],
)
def test_scopes(lot, scope, due, not_due):
    narrow = lot.only(*due.split()).given(scope=scope)
    assert (narrow.outcome, narrow.given(scope="type").outcome) == ("pass", "incomplete")
    assert {narrow.reading(**{item: []}).outcome for item in due.split()} == {"incomplete"}
    assert narrow.reading(**{not_due: [each / 2 for each in lot.columns[not_due]]}).outcome == "fail"
    assert narrow.reading(**{not_due: [lot.columns[not_due][0] / 2]}).outcome == "incomplete"


@pytest.mark.parametrize(
    ("lot", "name", "limit", "expected"),
    [
        *((lot, "age_days", 28, ["retest", "pass", "pass"]) for lot in (polymer(), rope_mortar())),
        *((lot, "age_days", 31, ["pass", "pass", "retest"]) for lot in (polymer(), rope_mortar())),
        (polymer(), "ageing_days", 60, ["retest", "pass", "pass"]),
        (
            polymer().given(cold_region=True).reading(freeze_loss_pct=[1]),
            "freeze_cycles",
            50,
            ["retest", "pass", "pass"],
        ),
    ],
)
def test_conditions_of_test(lot, name, limit, expected):
    assert lot.swept_param(name, limit, step=1) == expected


def test_uses_that_ask_for_more():
    assert [polymer(each).given(for_columns=True).outcome for each in POLYMER] == ["pass", "fail", "fail"]
    assert [rope_mortar(each).given(anchor_zone=True).outcome for each in ROPE_MORTAR] == ["pass", "fail"]
    assert polymer().given(cold_region=True).outcome == "incomplete"
    assert frp("carbon-fabric-III").reading(tow_k=[15], proven_15k=YES).outcome == "incomplete"


@pytest.mark.parametrize("name", adhesive().params)
def test_an_adhesive_result_without_its_limit_is_not_judged(name):
    assert adhesive().given(**{name: None}).outcome == "incomplete"


@pytest.mark.parametrize(
    ("lot", "name", "tighter", "looser", "expected"),
    [
        (frp(), "min_interlaminar_mpa", 38, 34.9, AT_LEAST),
        (frp(), "max_areal_mass_g_m2", 250, 301, AT_MOST),
        (polymer(), "min_compressive_mpa", 60, 54.9, AT_LEAST),
        (rope_mortar("II"), "min_flexural_mpa", 11, 9.9, AT_LEAST),
        (repair("cement-grout"), "min_splitting_mpa", 6, 4.9, AT_LEAST),
        (fibre("nylon"), "max_length_mm", 12, 20, AT_MOST),
    ],
)
def test_a_design_tightens_and_cannot_loosen(lot, name, tighter, looser, expected):
    assert lot.given(**{name: tighter}).swept(name[4:], tighter) == expected
    assert lot.given(**{name: looser}).outcome == "refused"


def test_a_design_limit_makes_its_property_due():
    lot = rope_mortar().only("flexural_mpa", "compressive_mpa").given(scope="delivery")
    assert lot.given(min_splitting_mpa=8).outcome == "incomplete"
