"""Text in both of the product's languages, and the normalising of what people type."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

LANGUAGES = ("zh", "en")

_NO_PART_OF_A_NAME = re.compile(r"[\s#号]+")
_WHOLE_WITH_DECIMALS = re.compile(r"^(\d+)\.0+$", re.M)
_LEADING_ZEROS = re.compile(r"0(?<![\d.]0)0*(?=\d)")


@dataclass(slots=True, unsafe_hash=True)
class Text:
    """Never changed, but not declared frozen: that triples the time to make one, and a long table makes millions."""

    en: str
    zh: str

    @staticmethod
    def of(text: "Text | str") -> "Text":
        """A formula or a user's words are the same in both languages."""
        return text if isinstance(text, Text) else Text(text, text)

    def to(self, language: str) -> str:
        return self.zh if language == "zh" else self.en

    def format(self, **parts: object) -> "Text":
        def filled(language: str) -> str:
            values = {name: part.to(language) if isinstance(part, Text) else part for name, part in parts.items()}
            return self.to(language).format(**values)

        return Text(filled("en"), filled("zh"))

    def join(self, parts: Iterable["Text | str"]) -> "Text":
        en, zh = [], []
        for part in parts:
            en.append(part if isinstance(part, str) else part.en)
            zh.append(part if isinstance(part, str) else part.zh)
        return Text(self.en.join(en), self.zh.join(zh))

    def __add__(self, other: "Text | str") -> "Text":
        en, zh = (other, other) if isinstance(other, str) else (other.en, other.zh)
        return Text(self.en + en, self.zh + zh)

    def __bool__(self) -> bool:
        return bool(self.en or self.zh)


EMPTY = Text("", "")
COMMA = Text(", ", "、")
SEMICOLON = Text("; ", "；")
COLON = Text(": ", "：")
OR = Text(" or ", "或")


def listed(names: Iterable[Text | str], most: int = 12) -> Text:
    """A list of names, cut short where it would fill the page."""
    names = list(names)
    rest = len(names) - most
    shown = COMMA.join(names[:most])
    return shown + Text(f" and {rest} more", f" 等 {len(names)} 项") if rest > 0 else shown


def quoted(typed: object) -> Text:
    """What a user typed, made safe to repeat in a one-line message."""
    text = "".join(char if char.isprintable() else " " for char in str(typed)[:61])
    return Text.of(f"“{text[:60]}…”" if len(text) > 60 else f"“{text}”")


def keyword(text: str) -> str:
    """A word as it is looked up: case, width, spacing and a closing full stop do not matter."""
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", text).casefold()).rstrip(".。")


def identity(label: str) -> str:
    """What makes two labels name one rope, group or specimen: "S01", "s1" and "Ｓ 1" do, as do "2#" and "2.0"."""
    return identities([label])[0]


def identities(labels: Sequence[str]) -> list[str]:
    """The `identity` of each, in one pass over them all."""
    divided = "\0".join(labels)
    if divided.count("\0") >= len(labels):  # there are none, or one holds the divider
        return identities([label.replace("\0", "\ufffd") for label in labels]) if labels else []
    lines = _NO_PART_OF_A_NAME.sub("", unicodedata.normalize("NFKC", divided).casefold()).replace("\0", "\n")
    return _LEADING_ZEROS.sub("", _WHOLE_WITH_DECIMALS.sub(r"\1", lines) if ".0" in lines else lines).split("\n")
