"""One invented test, written as each maker writes it, and with each thing that goes wrong on a machine."""

import random

import pytest
from openpyxl import Workbook

from qa import InputError
from qa.sheets.blank import saved
from qa.sheets.curves import Picks, read_curves
from qa.sheets.curves.report import as_data
from tests.support.curves import AREA_MM2, HEADINGS, export, rope_test, strain_at
from tests.support.programs import LAB_SAMPLES, public_sample

TEST = rope_test()
FIGURES = {"peak_load_n": 9600, "strain_20": strain_at(1920), "strain_60": strain_at(5760), "elongation_pct": 2.5}
LBF = 4.4482216152605


def read(data, picks=None, gauge_length_mm=None):
    [curve] = read_curves(data, picks, gauge_length_mm)
    found = as_data(curve, "en")
    return found | {"said": " | ".join(found["notices"])}


def figures(found):
    return pytest.approx({name: found[name] for name in FIGURES if name in found}, rel=2e-4)


def commas(text):
    return text.replace(".", ",")


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def changed(column, change, points=TEST):
    return [
        [change(index, each) if at == column else each for at, each in enumerate(point)]
        for index, point in enumerate(points)
    ]


def in_buffers(points):
    head = (
        "Data Acquisition\t\t\tTime:\t{}\tSec\nTime\tAxial Displacement\tAxial Force\tAxial Strain\nSec\tin\tlbf\tin/in"
    )
    blocks = (
        export(points[at : at + 67], head.format(at), lambda t, x, f, e: f"{t}\t{x / 25.4}\t{f / LBF}\t{e}")
        for at in range(0, len(points), 67)
    )
    return b"MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n\n" + b"\n".join(blocks)


MAKERS = {
    "plain": export(TEST),
    "one result above": export(TEST, f',Maximum Force\n,(N)\n"1","9600"\n\nResults Table 2\n\n{HEADINGS}'),
    "a remark among the points": export(TEST).replace(b"\n40.0,", b"\nPaused,by,operator\n40.0,"),
    "two gauge lengths": export(
        TEST,
        "Gauge length,300,mm\nGage Length (Extensometer),(in),2\nLoad at Maximum Strain 1,3,N\nLoad N,Extensometer mm",
        lambda t, x, f, e: f"{f},{50.8 * e}",
    ),
    "units spelt out": export(TEST, "试验时间,横梁位移,试验力,应变\n单位：s,单位：mm,单位：N,单位：%"),
    "a footer of results": export(TEST, "Strain 1 (%),Load (N)", lambda t, x, f, e: f"{100 * e},{f}", "Modulus,150000"),
    "a footer under the load": export(TEST, "Load (N),Strain 1 (%)", lambda t, x, f, e: f"{f},{100 * e}", "Speed,2"),
    "a commented heading": export(TEST, "# t(s) F(N) extensometer(%)", lambda t, x, f, e: f"{t} {f} {100 * e}"),
    "a jolt the other way": export(changed(2, lambda index, load: -11_000 if index == 201 else load)),
    "Bluehill, thousands in quotes": export(
        TEST,
        'Specimen properties : Specimen label,"R1"\nDimension : Length,"300.0",mm\nMaximum Load : Load,"9.60",kN\n\n'
        "Time,Extension,Load,Tensile strain (Extension),Tensile strain (Strain 1)\n(s),(mm),(N),(mm/mm),(%)",
        lambda t, x, f, e: f'"{t}","{x:.4f}","{f:,.3f}","{x / 300:.5f}","{100 * e:.5f}"',
    ),
    "Bluehill, Chinese": export(
        TEST,
        '结果表格 1\n,最大值 力,模量\n,(kN),(MPa)\n"1","9.60","150000"\n\n结果表格 2\n\n'
        "1,时间,位移,力,拉伸应变 (应变 1)\n,(s),(mm),(kN),(%)",
        lambda t, x, f, e: f'"","{t}","{x:.4f}","{f / 1000:.5f}","{100 * e:.5f}"',
        code="gbk",
    ),
    "Zwick": export(
        TEST,
        '"Messlänge";100;"mm"\n"Vorkraft";5;"N"\n"Prüfzeit";"Standardweg";"Standardkraft";"Traversenweg"\n"s";"mm";"N";"mm"',
        lambda t, x, f, e: commas(f"{t};{100 * e:e};{f:e};{785 + x}"),
        code="latin-1",
    ),
    "MTS 793, headings at each buffer": in_buffers(TEST),
    "MTS TestSuite": export(
        TEST,
        '"File Path: C:\\Tests\\a, b.mtsTest"\n"Test Run: 1"\n\n'
        '"Crosshead "\t"Load "\t"Time "\t"Extensometer "\n"mm"\t"kN"\t"sec"\t"mm/mm"',
        lambda t, x, f, e: f"{x}\t{f / 1000}\t{t}\t{e}",
        code="utf-16",
    ),
    "Shimadzu, Japanese": export(
        TEST,
        '"1 _ 1",,,\n"時間","試験力","ストローク","伸び計1(ひずみ)"\n"sec","kgf","mm","%"',
        lambda t, x, f, e: f"{t},{f / 9.80665},{x},{100 * e}",
        code="cp932",
    ),
    "Chinese, spaces and a footer": export(
        TEST,
        "试样编号：R1\n原始标距(mm)：300\n引伸计标距(mm)：50\n序号   负荷(KN)   位移(mm)   变形(mm)   时间(S)",
        lambda t, x, f, e: f"{int(2 * t)}   {f / 1000:.5f}   {x:.4f}   {50 * e:.6f}   {t}",
        "最大值   99   20   6   101",
        "gbk",
    ),
    "Chinese, units after a slash": export(
        TEST,
        "时间/s,位移/mm,试验力/kN,应力/MPa,应变/με",
        lambda t, x, f, e: f"{t},{x},{f / 1000},{f / AREA_MM2},{1e6 * e}",
    ),
    "Russian": export(
        TEST,
        "Время, с;Перемещение, мм;Нагрузка, кН;Деформация, %",
        lambda t, x, f, e: commas(f"{t};{x};{f / 1000};{100 * e}"),
        code="cp1251",
    ),
    "French, with a setpoint": export(
        TEST,
        "Temps [s];Consigne force [daN];Force [daN];Extensomètre [‰]",
        lambda t, x, f, e: commas(f"{t};{20 * t};{f / 10};{1000 * e}"),
    ),
    "compression, with clock times": export(
        TEST, "Date,load_MN,gauge_microstrain", lambda t, x, f, e: f"2026-03-05 10:00:{t},{-f / 1e6},{-1e6 * e}"
    ),
    "one load in two units": export(
        TEST, "Force N,Force kN,Strain 1 %", lambda t, x, f, e: f"{f},{f / 1000:.3f},{100 * e}"
    ),
    "stress and an area": export(
        TEST, "S0 = 5.37 mm²\nStandard force (MPa),Clip-on (%)", lambda t, x, f, e: f"{f / AREA_MM2},{100 * e}"
    ),
    "workbook, results first": workbook(
        Results=[["", "Fmax", "L0"], ["", "N", "mm"], ["Specimen 1", 9600.4, 100]],
        Values=[
            [],
            ["", "R1", "R1"],
            ["", "Extensometer", "Standard force"],
            ["", "mm", "N"],
            *(["", 100 * e, f] for _, _, f, e in TEST),
        ],
    ),
}


@pytest.mark.parametrize("maker", MAKERS)
def test_each_makers_export_gives_the_same_figures(maker):
    found = read(MAKERS[maker])
    assert figures(found) == FIGURES
    assert (found["strain_source"], found["points"], found["doubtful"]) == ("extensometer", len(TEST), False)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("bluehill_zh_gbk.csv", {"peak_load_n": 1202.858, "strain_20": 0.010276, "strain_60": 0.030890}),
        ("bluehill_universal_en.csv", {"peak_load_n": 285.3}),
        ("zwick_de_latin1.csv", {"peak_load_n": 86.5222, "elongation_pct": 309.236}),
        ("mts793_concrete_de.dat", {"peak_load_n": 1_314_736}),
    ],
)
def test_real_exports(name, expected):
    found = read(public_sample(name).read_bytes())
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=1e-6)
    assert found.get("strain_source") in ("crosshead", None)


def test_strains_lie_between_points_on_the_rising_branch():
    found = read(b"Load (kN),Extensometer (%)\n0,0\n1,0.1\n3,0.4\n5,0.6\n9,1.4\n10,2\n6,2.2\n2,2.3\n0,5")
    assert figures(found) == {"peak_load_n": 10_000, "strain_20": 0.0025, "strain_60": 0.008, "elongation_pct": 2}


@pytest.mark.parametrize("heading", ["Extension (mm)", "位移(mm)", "Stroke mm", "Deformation (mm)", "Ch 1 Weg [mm]"])
def test_travel_gives_no_strain_even_with_a_gauge_length(heading):
    found = read(export(TEST, f"Gauge length,300,mm\nLoad (N),{heading}", lambda t, x, f, e: f"{f},{x}"))
    assert figures(found) == {"peak_load_n": 9600} and "crosshead travel" in found["said"]


def test_a_strain_that_is_the_travel_in_disguise_is_named():
    found = read(export(TEST, "位移(mm),力(N),应变(%)", lambda t, x, f, e: f"{x:.2f},{f},{x / 3:.2f}"))
    assert found["strain_source"] == "crosshead" and "follows the crosshead" in found["said"]
    head = "标距(mm),50\n位移(mm),力(N),变形(mm)"
    assert "strain_20" not in read(export(TEST, head, lambda t, x, f, e: f"{x + 400},{f},{x}"))
    assert figures(read(export(TEST, head, lambda t, x, f, e: f"{300 * e},{f},{50 * e}"))) == FIGURES
    alone = read(export(TEST, "力(N),应变(%)", lambda t, x, f, e: f"{f},{100 * e}"))
    assert alone["strain_source"] == "unstated" and "does not say" in alone["said"]


@pytest.mark.parametrize(
    "fault",
    [
        lambda index, strain: min(strain, 0.012),
        lambda index, strain: strain if index < 150 else 0,
        lambda index, strain: strain if index < 150 else float("nan"),
        lambda index, strain: strain if index < 150 else strain + 0.01,
        lambda index, strain: strain if index < 200 else 0.06,
    ],
    ids=["frozen", "taken off", "blank", "slipped", "leapt before the load fell"],
)
def test_an_extensometer_that_gives_up_gives_no_elongation(fault):
    found = read(export(changed(3, fault)))
    assert figures(found) == {name: FIGURES[name] for name in ("peak_load_n", "strain_20", "strain_60")}
    assert "no elongation at break" in found["said"]


def test_an_idle_or_unzeroed_extensometer():
    noise = random.Random(1)
    for idle in (lambda index, strain: 0, lambda index, strain: noise.gauss(0, 1e-5)):
        found = read(export(changed(3, idle)))
        assert "strain_20" not in found and "does not change" in found["said"]
    found = read(export(changed(3, lambda index, strain: strain + 0.01)))
    assert figures(found) == FIGURES and "does not start at zero" in found["said"]


def test_the_break_is_the_first_wires():
    rest = [[101 + step, 12 + step / 10, 9000 - step, 0.03 + step / 1000] for step in range(30)]
    found = read(export([*TEST[:201], *rest, [140, 20, 0, 0.1]]))
    assert figures(found) == FIGURES and "carried on" in found["said"]


@pytest.mark.parametrize(
    ("data", "words", "doubtful"),
    [
        (export(changed(2, lambda index, load: 12_000 if index == 150 else load)), "leaps to its peak at C152", True),
        (export(TEST, "Max force,9.6,N\n" + HEADINGS), "B1 states a maximum of 9.6 N", True),
        (export(TEST, "Max force,9.7,kN\n" + HEADINGS), "states a maximum of 9700 N", False),
        (export(changed(0, lambda index, _: index, rope_test(7000) + TEST)), "several cycles or specimens", True),
        (export(changed(2, lambda index, load: 12_000 if index == 202 else load)), "leaps to its peak", True),
        (export(changed(2, lambda _, load: load + 400, TEST + TEST[-1:] * 5)), "rests at 398 N", False),
        (workbook(All=[HEADINGS.split(","), *TEST], One=[HEADINGS.split(","), *TEST]), "2 times", False),
        (export(TEST) + export(TEST, "a,b,c,d"), "204 rows of figures, from row 207 on", False),
        (export(TEST[:150]), "ends under full load", False),
        (export(TEST[:150]) + b"75,7.1,91", "last row, 152, is cut short", False),
        (export(TEST).replace(b",3840.00,", b",,"), "no load were left out: 52", False),
        (export(TEST, "Load (N),Strain 1", lambda t, x, f, e: f"{f},{e}"), "read as mm/mm", False),
        (export(TEST, "Load (N),Strain 1", lambda t, x, f, e: f"{f},{100 * e}"), "no known unit, and was not", False),
        (export(TEST, "Load (N),Extensometer (mm)", lambda t, x, f, e: f"{f},{e}"), "gauge length", False),
        (export(TEST, "Terhelés (N),Nyúlás (%)", lambda t, x, f, e: f"{f},{e}"), "was not recognised", False),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_doubtful_is_said(data, words, doubtful):
    found = read(data)
    assert words in found["said"] and found["doubtful"] is doubtful


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (export(TEST, "Time,Travel,Load,Strain"), "cell C1.*no known unit"),
        (export(TEST, "Time,Travel,Load (kN),Strain\ns,mm,N,%"), "cell C1.*no known unit"),
        (export(TEST).replace(b"9600.00", b"OVER"), "cell C202.*OVER"),
        (export(TEST).replace(b"9600.00", b"#DIV/0!"), "cell C202.*DIV"),
        (export(TEST, "Load A (N),Load B (N)", lambda t, x, f, e: f"{f},{f / 2}"), "several columns"),
        (export(TEST, "Travel (mm),Load (N)", lambda t, x, f, e: commas(f"{x:.2f},{f:.1f}")), "more figures|no curve"),
        (export(TEST[20:], "Load (N)\tStrain (%)", lambda t, x, f, e: f"{abs(f):,.0f}\t{int(t)}"), "could be"),
        (export(TEST, "Strain (%),Stress (MPa)", lambda t, x, f, e: f"{e},{f}"), "is a stress"),
        ((LAB_SAMPLES / "rope-tensile-gbk.csv").read_bytes(), "no curve"),
        (export(TEST, "Load (N)", lambda t, x, f, e: "OVER" if f == 9600 else str(f)), "cell A202.*OVER"),
        (export(TEST, "No Load Travel\nkN mm", lambda t, x, f, e: f"{t} {f} {x}"), "no known unit"),
        (b'Load (N)\n"9,480"\n"9,620"\n"9,390"\n"9,550"\n"9,710"\n"9,440"', "no curve"),
        (b"Specimen,Load (kN)\nA,3\nB,5\nC,9.4\nD,9.7\nE,9.3\nF,9.6", "no curve"),
        (b"No,Load (kN)\n1,3.1\n2,9.5\n3,9.4\n4,9.7\n5,9.3\n6,9.6\n7,9.5\n8,9.8", "no curve"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cell(data, words):
    with pytest.raises(InputError, match=words):
        read(data)


def test_the_user_settles_columns_units_and_the_gauge_length():
    data = export(TEST, "Ch0,Ch1,Ch2,Ch3", lambda t, x, f, e: f"{t},{x},{f / 1000},{50 * e}")
    picks = Picks(None, {"load": "ch2", "strain": "D"}, {"load": "kN", "strain": "mm"})
    assert figures(read(data, picks, 50)) == FIGURES


def test_several_specimens_in_one_file_stay_apart():
    tests = {"A": rope_test(9000, steps=40), "B": rope_test(9600, steps=50), "C": rope_test(7000, steps=30)}
    head = HEADINGS.split(",")
    across = [[cell for name in tests for cell in (name, None, None, None)], head * 3]
    across += [[cell for test in tests.values() for cell in (test[at:] or [[None] * 4])[0]] for at in range(104)]
    files = {
        "side by side": (workbook(Data=across), "ABC"),
        "a sheet each": (workbook(**{name: [head, *test] for name, test in tests.items()}), "ABC"),
        "named in a column": (
            workbook(Data=[["Specimen", *head], *([name, *p] for name, test in tests.items() for p in test)]),
            "ABC",
        ),
        "block after block": (b"\n".join(map(export, tests.values())), ""),
        "the clock starts again": (export([point for test in tests.values() for point in test]), ""),
        "no clock": (b"".join(export(test, "Load (N)", lambda t, x, f, e: str(f)) for test in tests.values()), ""),
    }
    for layout, (data, names) in files.items():
        curves = read_curves(data)
        assert [round(curve.loading.peak_n) for curve in curves] == [9000, 9600, 7000], layout
        assert "".join(curve.specimen for curve in curves) == names, layout


@pytest.mark.parametrize("seed", range(6))
def test_noise_moves_no_figure_and_raises_no_doubt(seed):
    rng = random.Random(seed)
    points = rope_test(steps=rng.choice([15, 100, 1500]))
    points = changed(
        3, lambda _, e: round(e + rng.gauss(0, 4e-6), 5), changed(2, lambda _, f: f + rng.gauss(0, 3), points)
    )
    found = read(export(points))
    assert {name: found[name] for name in FIGURES} == pytest.approx(FIGURES, rel=0.01)
    assert found["notices"] == []


def test_a_damaged_file_is_read_or_refused_and_never_crashes():
    rng = random.Random(6)
    texts = [
        export(rope_test(steps=6), head) for head in (HEADINGS, "L0: 50 mm\nSpecimen,1\nt,Weg,Kraft,Ext.1\ns,mm,N,mm")
    ]
    scraps = [b",", b"\n", b"\n\n", b'"', b"-", b"e9", b"e999", b"0", b"nan", b"%", b"Load (kN)", b"\xff", b"\t", b""]
    outcomes = set()
    for _ in range(150):
        data = bytearray(rng.choice(texts))
        for _ in range(rng.randrange(1, 8)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 5, 60])] = rng.choice(scraps)
        try:
            outcomes |= {as_data(curve, "zh")["peak_load_n"] > 0 for curve in read_curves(bytes(data))}
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


@pytest.mark.parametrize("lead", ["{name} ({unit})", "{name},{unit}"])
def test_a_curve_laid_across_rows(lead):
    channels = [("Time", "s", 1), ("Crosshead", "mm", 1), ("Load", "kN", 0.001), ("Extensometer", "%", 100)]
    rows = [
        ",".join([lead.format(name=name, unit=unit), *(f"{point[at] * scale:.5f}" for point in TEST)])
        for at, (name, unit, scale) in enumerate(channels)
    ]
    found = read("\n".join(["Specimen:,R7", "Maximum load (kN),9.6", *rows]).encode())
    assert figures(found) == FIGURES
    assert (found["specimen"], found["said"]) == ("R7", "")
    assert found["peak_cell"] == ("GU5" if "," in lead else "GT5")  # the 201st point


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("Time,Travel,Load,Extensometer", lambda t, x, f, e: f"{t} s,{x:.4f} mm,{f / 1000:.5f} kN,{100 * e:.5f} %"),
        ("时间;位移;力;引伸计", lambda t, x, f, e: commas(f"{t}s;{x:.4f}mm;{f:.2f}N;{100 * e:.5f}%")),
        (
            HEADINGS,
            lambda t, x, f, e: f"{t},{x:.4f},{f'{f:.2f} N' if f < 1000 else f'{f / 1000:.5f} kN'},{100 * e:.5f}",
        ),
    ],
)
def test_a_curve_with_the_unit_in_every_cell(head, row):
    assert figures(read(export(TEST, head, row))) == FIGURES


def test_a_cell_in_the_unit_of_another_quantity_is_no_load():
    data = export(TEST, row=lambda t, x, f, e: f"{t},{x:.4f},{f:.2f}{' mm' if t == 50 else ' N'},{100 * e:.5f}")
    with pytest.raises(InputError, match=r"C102.*is not a number"):
        read(data)
