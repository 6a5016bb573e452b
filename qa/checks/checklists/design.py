"""The design assumptions on which checklists depend."""

from qa.checks.db32_ecc.grades import REINFORCED
from qa.checks.fields import Choice, Flag, Number, Option, number_options
from qa.checks.text import Text


def _flag(name: str, en: str, zh: str, assumption: str = "") -> Flag:
    return Flag(name, Text(en, zh), assumption=assumption or name)


def _grade(name: str, prefix: str, en: str, zh: str, low: str, high: str) -> Number:
    return Number(name, Text(en, zh), "MPa", low, high, prefix=prefix, assumption=name)


def _choice(name: str, label: Text, *options: tuple[str, str, str]) -> Choice:
    return Choice(name, label, tuple(Option(value, Text(en, zh)) for value, en, zh in options), assumption=name)


_LAYER_SYSTEMS = {
    "ecc": Text("ECC overlay", "高延性材料（ECC）面层"),
    "mesh-mortar": Text("Steel mesh and mortar", "钢筋网水泥砂浆面层"),
    "concrete": Text("Reinforced concrete", "钢筋混凝土面层"),
    "rope-mortar": Text("Mortar over ropes", "钢丝绳防护砂浆层"),
    "seismic-mortar": Text("Mortar layer by JGJ 116", "按 JGJ 116 的砂浆面层"),
}


def layer_system(*systems: str) -> Choice:
    options = tuple(Option(each, _LAYER_SYSTEMS[each]) for each in systems)
    return Choice("system", Text("Layer system", "面层类型"), options, required=True)


EXPOSED = _flag("exposed", "Outdoors or damp", "露天或潮湿环境", "layer_exposed")
SPRAYED = _flag("sprayed", "Sprayed concrete", "喷射混凝土", "layer_sprayed")
IMPORTANT = _flag("important", "An important member", "重要构件")
MEMBER = _choice(
    "member",
    Text("Kind of member", "构件类别"),
    ("wall", "Wall", "墙"),
    ("column", "Column", "柱"),
    ("pilaster", "Pilaster or pier", "壁柱、窗间墙"),
)
CONCRETE_GRADE = _grade("concrete_grade_mpa", "C", "Concrete grade", "混凝土强度等级", "5", "100")
MORTAR_GRADE = _grade("mortar_grade_mpa", "M", "Mortar grade", "砂浆强度等级", "0.2", "60")
ROPE_USE = Choice(
    "use",
    Text("Strengthened in", "加固类型"),
    (Option("flexure", Text("Flexure", "受弯加固"), ("受弯",)), Option("shear", Text("Shear", "受剪加固"), ("受剪",))),
    default="flexure",
    assumption="rope_use",
)
PARAMS = (
    MEMBER,
    _choice(
        "masonry",
        Text("Kind of masonry", "砌体类别"),
        ("brick", "Solid brick", "实心砖"),
        ("perforated", "Perforated brick", "多孔砖"),
        ("block", "Concrete block", "混凝土小砌块"),
        ("rowlock", "Rowlock wall", "空斗墙"),
    ),
    _choice(
        "purpose",
        Text("Strengthened for", "加固目的"),
        ("compression", "Compression", "受压"),
        ("shear", "Shear or stability", "受剪或稳定"),
    ),
    ROPE_USE,
    Choice(
        "intensity",
        Text("Seismic intensity", "抗震设防烈度"),
        number_options("6", "7", "8", "9"),
        assumption="intensity",
    ),
    _choice(
        "shaking",
        Text("Intensity and site class", "烈度和场地类别"),
        ("a", "6, or 7 on site I or II", "6 度；7 度Ⅰ、Ⅱ类"),
        ("b", "7 on III or IV; 8 on I or II", "7 度Ⅲ、Ⅳ类；8 度Ⅰ、Ⅱ类"),
        ("c", "8 on III or IV; 9 on I or II", "8 度Ⅲ、Ⅳ类；9 度Ⅰ、Ⅱ类"),
        ("d", "9 on III or IV", "9 度Ⅲ、Ⅳ类"),
    ),
    CONCRETE_GRADE,
    MORTAR_GRADE,
    _grade("unit_grade_mpa", "MU", "Brick or block grade", "块材强度等级", "1", "60"),
    _grade("original_concrete_mpa", "C", "Original concrete's grade", "原混凝土强度等级", "5", "100"),
    _grade("original_mortar_mpa", "M", "Original mortar's grade", "原砂浆强度等级", "0", "60"),
    _grade("original_unit_mpa", "MU", "Original brick or block's grade", "原块材强度等级", "1", "60"),
    _flag("two_sided", "Strengthened on both sides", "双面加固"),
    _flag("composite_mortar", "Composite cement mortar", "采用水泥复合砂浆"),
    _flag("steel_mesh", "With a steel mesh", "配钢筋网"),
    _flag("key_building", "A key fortification building", "重点设防类建筑"),
    REINFORCED,
    EXPOSED,
    SPRAYED,
    IMPORTANT,
)
