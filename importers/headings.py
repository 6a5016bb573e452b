"""Reads a column heading: its name, its unit, and which wanted column it means."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

_BRACKETED = re.compile(r"[(（\[【〔{]([^()（）\[\]【】〔〕{}]*)[)）\]】〕}]")
_UNIT_LEAD = re.compile(r"^\s*(?:单位|units?|in)\s*[:：\s]\s*", re.I)
_MEASURED = "实测值|实测|实际|单值|单个值|单块值?|检测值|测量值|测定值|measured|actual"
# Figures that follow from the readings, or come from the design: never readings themselves.
_DERIVED = re.compile(
    r"(平均|均|最大|最小|代表|推定|标准|设计|理论|计算|控制|要求|规定|允许)值?|标准差|(允许)?偏差|变异系数"
    r"|mean|average|avg|max(imum)?|min(imum)?|sd|stdev|design|target|required|deviation|tolerance"
)
_POINT = r"(?:测点|点|试件|试样|试块|芯样|读数|point|specimen|sample|cube|core|test|reading|no|p)"
_INDEX = re.compile(
    rf"{_POINT}?第?(?:\d{{1,3}}|[一二三四五六七八九十])(?:号|点|次|块|号?(?:测点|试件|试样|试块))?|[上中下左右]部?|[dhtx]\d\d?|top|middle|bottom"
)
_NUMBERED_POINT = re.compile(rf"{_POINT}(?:\d{{1,3}}|[一二三四五六七八九十])|第\d{{1,3}}点")
# The traditional and variant characters of the usual headings.
_SIMPLIFIED = str.maketrans(
    "載壞強試編號組實測長彈積結黏斷張鋼絲繩錨頭檢驗樣寬徑壓極態備註層標準設計單應變護構鼓齡塊",
    "载坏强试编号组实测长弹积结粘断张钢丝绳锚头检验样宽径压极态备注层标准设计单应变护构鼓龄块",
)
_POINT_THEN_NAME = re.compile(rf"{_POINT}(\d{{1,3}})(\D.*)")
_POINT_IN_BOTH = re.compile(rf"({_POINT}(\d{{1,3}})){_POINT}\2")
_HALF_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_SYMBOL = r"[A-Za-zα-ωΑ-Ω](?:[_,]?(?:[a-z]{1,2}|max|ult))?"
# Short enough for a symbol, but they change what a column holds.
_QUALIFIER = re.compile(
    r"(avg|ave|av|min|max|sd|std|cv|cov|dev|err|tol|req|nom|ref|lim|sum|pre|no|id|net|old|set)\.?,?"
)
_BESIDE_SYMBOL = re.compile(rf"(.{{4,}}?)[\s,]+(?:{_SYMBOL})(\d{{0,3}})|(?:{_SYMBOL})[\s,]+(.{{2,}})")


@dataclass(frozen=True)
class Wanted:
    """A column to look for."""

    name: str
    headings: tuple[str, ...]
    """Best first."""
    numeric: bool = False
    required: bool = False
    carried: bool = False
    """A blank cell means "as above"."""
    telltales: tuple[str, ...] = ()
    is_measurement: bool = False
    """A table needs one such column, and a value in one makes a row a reading."""
    is_main: bool = False
    """What a column holds that is headed only "point 1"."""
    is_size: bool = False
    """Of the specimen. A form may state it once, in a box or in the first row."""
    is_wordy: bool = False
    """Its words, like a remark's, never make a row a summary."""

    @property
    def is_optional_measurement(self) -> bool:
        return self.is_measurement and not self.required


@dataclass(frozen=True)
class Heading:
    key: str
    """The name alone, without case, width, spacing or punctuation."""
    unit: str = ""
    asides: tuple[str, ...] = ()
    """What else stood in brackets."""
    is_wanted: bool = False
    """A deviation, for one, is derived in most tables and measured in some."""
    key_without_symbol: str = ""
    """Of "Failure load Fu"."""

    @property
    def full_key(self) -> str:
        return self.key + "".join(self.asides)

    @property
    def is_derived(self) -> bool:
        return any(_DERIVED.fullmatch(word) for word in ("" if self.is_wanted else self.key, *self.asides))

    @property
    def is_index(self) -> bool:
        """Tells one of several like columns from the next: "测点2", "3", "上"."""
        return bool(_INDEX.fullmatch(self.key))

    @property
    def is_numbered_point(self) -> bool:
        return bool(_NUMBERED_POINT.fullmatch(self.key))

    @property
    def starts_with_a_point(self) -> bool:
        return bool(_POINT_THEN_NAME.fullmatch(self.key))

    @property
    def says_measured(self) -> bool:
        return bool(re.fullmatch(_MEASURED, self.key))


@dataclass(frozen=True)
class Match:
    wanted: Wanted
    rank: int = 0
    index: str = ""


def key_of(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold()).translate(_SIMPLIFIED)


class Vocabulary:
    """The wanted columns, and the headings that the user chose for them or said to ignore."""

    def __init__(
        self,
        wanted: Sequence[Wanted],
        is_unit: Callable[[str], bool],
        chosen: Mapping[str, str] | None = None,
        ignored: Sequence[str] = (),
    ) -> None:
        self.wanted = {each.name: each for each in wanted}
        self.is_unit = is_unit
        self.read = lru_cache(maxsize=4096)(self._read)
        self.chosen = dict(chosen or {})
        self.ignored = ignored
        self._known: dict[str, Match] = {}
        self._with_unit: dict[tuple[str, str], Match] = {}
        for each in wanted:
            for rank, heading in enumerate(() if each.name in self.chosen else each.headings):
                # With and without its end, which may be a unit or only look like one: "Head diameter D".
                read = self._read(heading)
                for key in (read.key, key_of(_BRACKETED.sub("", heading))):
                    self._known.setdefault(key, Match(each, rank))
                # A unit tells `wall_mm` from `wall`.
                for unit in (read.unit.casefold(), "") if each.numeric else ():
                    self._with_unit.setdefault((read.key, unit), Match(each, rank))

    def _read(self, text: str) -> Heading:
        text = text[:200].translate(_HALF_WIDTH).rstrip("* ")
        text = re.sub("[xX][\u0304\u0305]", "mean", text)
        if self.is_unit(bare := _UNIT_LEAD.sub("", text)):
            return Heading("", bare)
        unit, asides = "", []
        for inside in _BRACKETED.findall(text):
            if self.is_unit(bare := _UNIT_LEAD.sub("", inside).strip()):
                unit = bare
            else:
                asides.append(key_of(inside))
        name = _BRACKETED.sub(" ", text).strip()
        # A unit may trail the name: "load_kN", "荷载/kN", "荷载kN", "load in kN".
        for cut in () if unit else re.finditer(r"\s+in\s+|[\s_/／,，]+|(?<=[一-鿿])(?=[^一-鿿])|(?=%)", name):
            if cut.start() and self.is_unit(name[cut.end() :]):
                name, unit = name[: cut.start()], name[cut.end() :]
                break
        beside = _BESIDE_SYMBOL.fullmatch(name.strip())
        is_symbol = beside and not any(_QUALIFIER.fullmatch(word) for word in name.casefold().split())
        without_symbol = key_of(beside[3] or beside[1] + beside[2]) if beside and is_symbol else ""
        key = twice[1] if (twice := _POINT_IN_BOTH.fullmatch(key_of(name))) else key_of(name)
        return Heading(key, unit, tuple(asides), key in self._known, without_symbol)

    def recognises(self, text: str) -> bool:
        if text.endswith((":", "：")):  # the label of a form's box
            return False
        heading = self.read(text)
        is_chosen = any(self.names(choice, [text]) for choice in self.chosen.values())
        return is_chosen or heading.is_numbered_point or self.match(heading) is not None

    def names(self, choice: str, path: Sequence[str]) -> bool:
        """Whether a heading that the user typed means the column under these header cells."""
        if not path or not key_of(choice):
            return False
        if key_of(choice) == key_of(" ".join(path)):
            return True
        typed, parts = self.read(choice), [self.read(text) for text in path]
        unit = next((part.unit for part in reversed(parts) if part.unit), "")
        same_unit = not typed.unit or key_of(typed.unit) == key_of(unit)
        return same_unit and any(
            typed.full_key in (part.key, part.full_key)
            and all(each.is_index or each.says_measured or not each.key for each in parts[depth + 1 :])
            for depth, part in enumerate(parts)
        )

    def match(self, heading: Heading) -> Match | None:
        key = heading.key
        if not key or heading.is_derived:
            return None
        aside_index = next((aside for aside in heading.asides if _INDEX.fullmatch(aside)), "")
        unmeasured = re.sub(rf"^(?:{_MEASURED})|(?:{_MEASURED})$", "", key)
        for name in (heading.full_key, key, unmeasured, unmeasured.removesuffix("值"), key.replace("实测", "")):
            by_unit = self._with_unit.get((name, heading.unit.casefold())) or self._with_unit.get((name, ""))
            if known := (heading.unit and by_unit) or self._known.get(name):
                return Match(known.wanted, known.rank, aside_index)
        if heading.is_numbered_point:
            return None
        if point := _POINT_THEN_NAME.fullmatch(key):  # "试件1 荷载", and never the column that names the point
            match = self.match(Heading(point[2], heading.unit))
            return Match(match.wanted, match.rank, point[1]) if match and not match.wanted.carried else None
        if (numbered := re.fullmatch(r"(.*\D)(\d{1,3})", unmeasured)) and (known := self._known.get(numbered[1])):
            return Match(known.wanted, known.rank, numbered[2])
        if match := self._match_with_symbol(unmeasured) or self._match_both_languages(unmeasured):
            return match
        match = self.match(Heading(heading.key_without_symbol, heading.unit))
        # Only a quantity has a symbol, and its unit confirms that the rest is its name.
        return match if match and match.wanted.numeric and heading.unit else None

    def _match_with_symbol(self, key: str) -> Match | None:
        """A Chinese name followed by its symbol: "破坏荷载 Pi", "厚度 t2"."""
        parts = re.fullmatch(r"(.*[一-鿿])([a-zα-ω]{1,3}|[fp]max)(\d{0,3})", key)
        known = self._known.get(parts[1]) if parts and not _DERIVED.fullmatch(parts[2]) else None
        return Match(known.wanted, known.rank, parts[3]) if parts and known else None

    def _match_both_languages(self, key: str) -> Match | None:
        """As in "组号 Group", either way round. The English may be the lab's own, if it names nothing else."""
        parts = re.fullmatch(r"([a-z]*)([一-鿿]+)(\d{0,3})([a-z]*)(\d{0,3})", key)
        known = self._known.get(parts[2]) if parts and bool(parts[1]) != bool(parts[4]) else None
        if not parts or not known:
            return None
        words = parts[1] or parts[4]
        english = self._known.get(words)
        agrees = english.wanted is known.wanted if english else len(words) > 5 and not _DERIVED.match(words)
        return Match(known.wanted, known.rank, parts[3] or parts[5]) if agrees else None
