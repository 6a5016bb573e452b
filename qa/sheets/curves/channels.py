"""What a testing machine's column measures, told from its unit and from its name in the machines' languages."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from qa.checks import units

Quantity = Literal["load", "stress", "strain", "length", "time", "area", "specimen", "other"]
Source = Literal["extensometer", "crosshead", "unstated"]

BASE_UNITS: dict[Quantity, str] = {
    "load": "N",
    "stress": "MPa",
    "strain": "mm/mm",
    "length": "mm",
    "time": "min",
    "area": "mm²",
}
_POUND_N = 4.4482216152605
# Units that machines write and laboratories' forms do not, by their size in the base unit.
_MACHINE_UNITS: dict[Quantity, dict[str, float]] = {
    "load": {
        "newton newtons н": 1,
        "кн": 1000,
        "dan": 10,
        "cn": 0.01,
        "kp кгс 公斤力 千克力": 9.80665,
        "gf": 0.00980665,
        "tf тс": 9806.65,
        "lbf": _POUND_N,
        "ozf": _POUND_N / 16,
        "kip kips klbf": 1000 * _POUND_N,
    },
    "stress": {"мпа": 1, "pa": 1e-6, "psi": _POUND_N / 645.16, "ksi": _POUND_N / 0.64516, "kgf/mm2": 9.80665},
    "strain": {"in/in m/m cm/cm мм/мм": 1, "mm/m": 0.001, "μm/m um/m ue μe μstrain ustrain 微应变": 1e-6},
    "length": {"in inch inches": 25.4, "мм": 1, "micron microns": 0.001},
    "time": {"s sec secs second seconds 秒 с сек": 1 / 60, "ms msec": 1 / 60_000},
    "area": {"in2": 645.16, "mm*mm": 1},
}
_SIZES = {
    spelling: (quantity, size)
    for quantity, sizes in _MACHINE_UNITS.items()
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
_CASED_SIZES = {"MN": 1e6, "mN": 0.001}
# A force only under a name that says so.
_WEIGHTS_N = {"kg": 9.80665, "g": 0.00980665, "t": 9806.65, "lb": _POUND_N, "lbs": _POUND_N}

# These match folded names, in which kana have lost their voicing marks.
_LOAD = re.compile(
    r"load|force|kraft|\blast\b|charge|carga|carico|forza|fuerza|forca|kracht|\bsi[lł]a\b|kuvvet|\byuk\b|voima"
    r"|сила|нагрузка|усилие|(?<![应應応])力|荷|하중|힘|시험력|^[fp]\d?$"
)
_STRESS = re.compile(r"stress|spannung|contrainte|sforzo|esfuerzo|tensao|напряжение|[应應応]力|응력")
_STRAIN = re.compile(
    r"strain|dehnung|stauchung|elong|deform|verformung|allong|allung|alarga|alonga|odkszta|wyd[lł]uz|\brek\b|uzama"
    r"|деформац|удлинение|[应應][变變]|[变變]形|形变|伸[长長ひ]|延伸|ひすみ|歪|변형|신율|^(?:ε|eps|epsilon)\d?$"
    r"|standardweg|standard travel|langenanderung|extension|estensione|\bextend"
)
_EXTENSOMETER = re.compile(
    r"e[xsk]+tens[io]+m|\bext\b|\bexten?so\b|(?<![a-z])(?:strain|dehnung|deformation|deformazione|deformacion) ?\d"
    r"|ga[u]?ge|clip|video|laser|\b(?:ave|dic|dms|lvdt)\d?\b|fein(?:dehn|weg)|aufnehmer|makro|jauge|[эе]кстензометр"
    r"|引伸|[应應][变變] ?[片计計\d]|[大小]变形|伸ひ計|ケーシ|신율계"
)
_CROSSHEAD = re.compile(
    r"cross ?head|x-?head|stroke|displ|\bdisp\b|\bpos(?:ition|izione|icion)?\b|(?<!standard )travel|travers|actuator"
    r"|piston|kolben|(?<!standard)weg\b|nomin[ae]l|\bgrip|course|deplacement|corsa|spostamento|desplaza|^s$"
    r"|\((?:extension|estensione|extensao|allongement|伸长|延伸|伸ひ)\)"
    r"|desloca|przemieszcz|перемещ|\bход\b|位移|行程|横梁|橫樑|位置|标称|ストローク|変位|스트로크|변위"
)
_TIME = re.compile(r"time|zeit|temps|tempo|tiempo|czas|tijd|время|时间|時間|시간|^t$")
_SPECIMEN = re.compile(r"(?:specimen|probe|试[样件]|試[樣件])\W*(?:id|no|nr|number|name|label|编号|号|名称)?\W*")
# What a controller asked for, and what was worked out afterwards.
_NOT_MEASURED = re.compile(
    r"command|\bcmd\b|set ?point|target|soll|consigne|error|fehler|limit|\brate\b|speed|geschw|\btrue\b|wahre|plasti"
    r"|指令|目标|设定|给定|速[度率]|真实?[应應]|塑性"
)
_ACROSS = re.compile(r"transvers|lateral|\bquer|radial|width|breite|横向")
_RESULT = re.compile(
    r"max|peak|ultimate|break|ruptur|failure|yield|bruch|hochst|\bfm\b|最大|峰值|[破拉]断|断裂|破坏|极限|屈服"
)
_BRACKETED = re.compile(r"[(\[{<【]([^()\[\]{}<>【】]*)[)\]}>】]")


@dataclass(frozen=True)
class Channel:
    position: int
    title: str
    """As the file writes it, with its unit."""
    name: str
    """Folded, and without its unit."""
    quantity: Quantity
    scale: float | None
    """To the quantity's base unit. None where no known unit is stated."""

    @property
    def source(self) -> Source:
        if _EXTENSOMETER.search(self.name) and not re.search("stroke|cross ?head|travers", self.name):
            return "extensometer"
        # Instron calls the crosshead's travel "extension".
        is_travel = _CROSSHEAD.search(self.name) or (self.quantity == "length" and "extension" in self.name)
        return "crosshead" if is_travel else "unstated"

    @property
    def is_deformation(self) -> bool:
        return bool(_STRAIN.search(self.name) or _EXTENSOMETER.search(self.name) or _CROSSHEAD.search(self.name))

    @property
    def is_result(self) -> bool:
        """One figure for a whole test, such as its maximum."""
        return bool(_RESULT.search(self.name))

    @property
    def is_named_load(self) -> bool:
        return bool(_LOAD.search(self.name))


def folded(text: str) -> str:
    """Without case, width or accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text)
    letters = (each for each in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(each))
    return " ".join(unicodedata.normalize("NFC", "".join(letters)).casefold().split())


def _bare(unit: str) -> str:
    return re.sub(r"(?i)^(?:单位|units?) ?: ?", "", unit.replace("：", ":").strip(" ()[]{}<>（）【】\"'."))


@lru_cache(maxsize=1024)
def size_of(unit: str) -> tuple[Quantity, float] | None:
    """What a unit measures, and its size in the base unit."""
    bare = _bare(unit)
    if bare in _CASED_SIZES:
        return "load", _CASED_SIZES[bare]
    if known := _SIZES.get(re.sub(r"[\s^]", "", unicodedata.normalize("NFKC", bare).casefold())):
        return known
    sizes = ((quantity, units.factor(bare, base)) for quantity, base in BASE_UNITS.items())
    return next(((quantity, float(size)) for quantity, size in sizes if size), None)


def is_unit(text: str) -> bool:
    return size_of(text) is not None or _bare(text).casefold() in _WEIGHTS_N


def split_unit(heading: str) -> tuple[str, str]:
    """The name and the unit of "Load (kN)", "Load kN", "负荷/kN" or "Kraft in kN"."""
    text = heading[:200].replace("（", "(").replace("）", ")").strip(" :：")
    for bracket in reversed(list(_BRACKETED.finditer(text))):
        if is_unit(bracket[1]):
            return text[: bracket.start()] + text[bracket.end() :], bracket[1]
    for cut in re.finditer(r"\s+in\s+|[\s_/,，:：-]+|(?<=[一-鿿])(?=[^一-鿿])|(?=%)", text):
        unit = text[cut.end() :]
        is_ratio = "/" in cut[0] and is_unit(re.split(r"[\s_]", text[: cut.start()])[-1])  # the s of N/s
        if cut.start() and is_unit(unit) and not is_ratio:
            return text[: cut.start()], unit
    return text, ""


@lru_cache(maxsize=4096)
def channel_of(heading: str, unit_cell: str = "", position: int = 0) -> Channel:
    name, own_unit = split_unit(heading)
    name, unit = folded(name), unit_cell if _bare(unit_cell).strip("-") else own_unit
    title = f"{heading} {unit_cell}".strip()
    quantity, scale = size_of(unit) or (_named_quantity(name), None)
    if quantity == "load" and scale is None:
        scale = _WEIGHTS_N.get(_bare(unit).casefold())
    if (own := size_of(own_unit)) and own[0] == quantity and own[1] != scale:  # it disagrees with the units row
        scale = None
    if quantity == "strain" and scale is None and (unit or re.search(r"[(\[].*[/^].*[)\]]", name)):
        quantity = "other"  # an unknown unit is not a plain ratio
    if _NOT_MEASURED.search(name) or (quantity != "load" and _ACROSS.search(name)):
        quantity = "other"
    return Channel(position, title, name, quantity, scale)


def _named_quantity(name: str) -> Quantity:
    if _SPECIMEN.fullmatch(name):
        return "specimen"
    if _TIME.search(name):
        return "time"
    if _STRESS.search(name):
        return "stress"
    if re.search(r"strain|dehnung|[应應][变變]|ひすみ|^(?:ε|eps)", name):
        return "strain"
    if _STRAIN.search(name) or _EXTENSOMETER.search(name) or _CROSSHEAD.search(name):
        return "length"
    return "load" if _LOAD.search(name) else "other"


def recognises(text: str) -> bool:
    """Whether a cell is a channel's name, which settles a text file's encoding and separator."""
    if len(text) > 60 or re.search(r"[,;|\t]\S", text) or not re.search(r"[^\d\s.,eE+-]", text):
        return False
    name = channel_of(text).name
    is_several = any(is_unit(inside) for inside in _BRACKETED.findall(name))  # a line of headings, not yet split
    return not is_several and _named_quantity(name) != "other"
