"""Parameters and columns that many checks share."""

from qa.checks.fields import Label, Number
from qa.checks.text import Text

TEMPERATURE = Number("temperature_c", Text("Test temperature", "试验温度"), "℃", "-50", "80", secondary=True)
HUMIDITY = Number("humidity_pct", Text("Relative humidity", "相对湿度"), "%", "1", "100", secondary=True)
MACHINE_RANGE = Number("machine_range_n", Text("Machine range", "试验机量程"), "N", "500", "2e7", secondary=True)
AGE = Number("age_days", Text("Age at test", "龄期"), "d", "0", "36500", secondary=True)

SPECIMEN = Label(
    "specimen",
    Text("Specimen", "试件编号"),
    counts_up=True,
    headings=(
        *("specimen no", "specimen id", "specimen number", "sample", "sample no", "sample id", "point"),
        *("试样编号", "样品编号", "试件号", "试样号", "试件", "试样", "测点编号", "测点号", "测点"),
        *("id", "no", "编号", "序号"),
    ),
)
GROUP = Label(
    "group",
    Text("Group", "组号"),
    carried=True,
    headings=("group no", "group id", "set", "zone", "组", "组别", "组编号", "试件组号", "检验组", "测区", "测区编号"),
)
LOCATION = Label(
    "location",
    Text("Location", "检测部位"),
    carried=True,
    headings=(
        *("position", "place", "point", "core"),
        *("部位", "位置", "测点位置", "检查部位", "测点", "测点编号", "构件编号", "编号"),
    ),
)
