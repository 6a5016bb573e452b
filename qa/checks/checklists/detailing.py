"""The detailing of every strengthening method, each by its own checklist."""

from qa.checks.book import Entry, said
from qa.checks.checklists import DETAILING, ITEMS, METHODS
from qa.checks.checklists.design import PARAMS
from qa.checks.conditions import LOCATION
from qa.checks.declaration import Check
from qa.checks.fields import Choice
from qa.checks.limits import LimitTable
from qa.checks.standards import DB32_ECC, GB_50702, JGJ_116, JGJ_325
from qa.checks.text import Text

METHOD = Choice("method", Text("Strengthening method", "加固方法"), METHODS, required=True)
TABLE = LimitTable(DETAILING, (METHOD, *PARAMS), ITEMS, tightened_as="detailing")

CHECK = Check(
    kind="detailing",
    title=Text("Detailing", "构造要求"),
    summary=Text(
        "Sizes, spacings and anchorages, by the method's checklist.", "按加固方法的检查表核对尺寸、间距和锚固。"
    ),
    clauses=(
        *map(GB_50702.clause, ("5.5", "6.5", "7.3", "8.3", "9.4", "10.4", "11.2", "12", "13")),
        JGJ_325.clause("4.5"),
        *map(DB32_ECC.clause, ("6.6", "6.7")),
        *map(JGJ_116.clause, ("3.0.4", "4–11")),
    ),
    params=TABLE.params,
    measurements=(LOCATION, *TABLE.columns),
    judge=TABLE.judge,
    narrow=TABLE.narrow,
    leading=METHOD.name,
    methods={method.value: {METHOD.name: method.value} for method in METHODS},
    book=Entry(
        TABLE.book,
        readings=(
            said(
                GB_50702.clause("5.5"),
                "Throughout, a single figure is a bound on its safe side: a bar may be thicker, and a spacing closer."
                " No number of places is given, so each item is measured at least once, and every value must conform",
                "各表中只给出单一数值的，按偏安全一侧的界限理解（钢筋可更粗，间距可更密）；条文未规定抽样数量，每项至少实测一处，且每处均应符合",
            ),
            said(
                GB_50702.clause("8.3.1"),
                "The angle printed as 160 × 60 × 6 is 60 × 60 × 6",
                "所印角钢 160 × 60 × 6 按 60 × 60 × 6 理解",
            ),
            said(
                GB_50702.clause("11.2.2"),
                "Its M5 is below the M10 of 4.1.3, so both are checked",
                "本条的 M5 低于 4.1.3 的 M10，两者均作检查",
            ),
            said(
                GB_50702.clause("12.1.9"),
                "Of the two least angles, 75 × 6 is the bound",
                "两种最小角钢规格中，以 75 × 6 为下限",
            ),
            said(
                DB32_ECC.clause("6.7.8"),
                "Both symbols for the wall mean its original thickness",
                "式中两种墙厚符号均指原墙厚",
            ),
            said(
                JGJ_116.clause("A"),
                "Its “may” (可) is a “should”, so a breach is a warning",
                "“可”与“宜”同级，不符合时仅提示",
            ),
            said(
                JGJ_116.clause("8.3.3"),
                "Below a table's lowest intensity, its first column holds",
                "烈度低于表列范围时按第一列",
            ),
            said(
                JGJ_116.clause("9.3.2.2"),
                "Stirrups are at most 20 bar diameters apart, not at least, as printed. The footing has twice the"
                " pilaster's section, the safer reading of “一倍”",
                "箍筋间距按不大于 20 倍纵筋直径理解（原文为不小于）；基础面积的“一倍”按偏安全理解为壁柱截面的 2 倍",
            ),
            said(
                GB_50702.clause("12.1.5"),
                "Its M20 for composite mortar, and that of 12.2.4, is below the M25 of 4.1.2, so both are checked",
                "本条及 12.2.4 的复合砂浆 M20 低于 4.1.2 的 M25，两者均作检查",
            ),
            said(
                DB32_ECC.clause("B.0.4"), "Curing starts 7 to 24 hours after laying", "按施工后 7～24 h 内开始养护理解"
            ),
            said(
                JGJ_116.clause("5.3.6.4"),
                "A rod between two rows of Table 5.3.6-1 takes the thicker; a dash, or a rod beyond it, is a warning",
                "拉杆直径介于表 5.3.6-1 两行之间时取较粗的一行；表中无对应值时提示",
            ),
        ),
        not_covered=(
            said(
                GB_50702.clause("11.2.3"),
                "That hoop bars come in pairs; also the dowel to rod distance of 12.1.7 and the seal width of 13.3.4",
                "套箍钢筋的根数；12.1.7 的锚筋与拉杆间距；13.3.4 的封缝宽度",
            ),
            said(
                JGJ_116.clause("5.3"),
                "That rods and wall ties come in pairs, here and in 10.1.6.2, and the advised sizes of"
                " courses, corner columns, keys, holes, washers and corbel beams",
                "拉杆、拉结筋的根数（含 10.1.6.2），以及现浇带、角柱、销键、孔洞、垫板和牛腿横梁的推荐尺寸",
            ),
            said(
                GB_50702.clause("6.5.8"),
                "Laps and anchorages by GB 50010; also 5.5.7 and 12.2.2",
                "按 GB 50010 等确定的搭接、锚固及构造（含 5.5.7、12.2.2）",
            ),
            said(
                JGJ_116.clause("5.3.5.1"), "The tie rod's size, which the scan has garbled", "钢拉杆规格（扫描件有误）"
            ),
            said(
                JGJ_116.clause("5.3.6.5"),
                "Tables 5.3.6-2 and 5.3.6-3, which the scan has garbled",
                "表 5.3.6-2、表 5.3.6-3（扫描件错乱）",
            ),
            said(JGJ_116.clause("8.3.3.4"), "Table 8.3.3-4, which the scan has garbled", "表 8.3.3-4（扫描件有误）"),
            said(JGJ_116.clause("11.1.4.3"), "Table 11.1.4, which the scan has garbled", "表 11.1.4（扫描件错乱）"),
            said(
                JGJ_116.clause("4–11"),
                "The choice and layout of a method, and rules with nothing to measure, such as all of 10.2",
                "加固方法的选择与布置，以及无可量测限值的规定（如 10.2 节）",
            ),
        ),
    ),
)
