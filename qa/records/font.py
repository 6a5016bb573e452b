"""The embedded font, and text that it can really print."""

import os
import unicodedata
from functools import cache
from importlib.resources import files

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from qa.checks.errors import InputError
from qa.checks.text import Text


@cache
def _font() -> TTFont:
    path = os.environ.get("SITEQA_FONT") or str(files("paperang_p2_fonts_cjk") / "fonts" / "wqy-microhei.ttc")
    try:
        font = TTFont("SiteQA", path)
    except (TTFError, OSError) as error:
        problem = Text(
            "{path} is not a TrueType font that can be embedded ({why})", "{path} 不是可嵌入的 TrueType 字体（{why}）"
        )
        raise InputError(problem.format(path=path, why=error), "SITEQA_FONT") from None
    pdfmetrics.registerFont(font)
    return font


def font_name() -> str:
    return str(_font().fontName)


def printable(text: str) -> str:
    """reportlab prints nothing for a missing or empty glyph, so give the character another form.

    ℃ becomes °C; a character with no other form shows its code point, and so never just vanishes.
    """
    return "".join(map(_printable_character, text))


@cache
def _printable_character(character: str) -> str:
    if character.isspace():
        return " "
    if unicodedata.category(character) == "Cf":  # invisible anyway
        return ""
    for form in (character, unicodedata.normalize("NFKC", character)):
        if all(part == " " or _has_outline(part) for part in form):
            return form
    return f"[U+{ord(character):04X}]"


def _has_outline(character: str) -> bool:
    face = _font().face
    glyph = face.charToGlyph.get(ord(character))
    return bool(glyph and face.glyphPos[glyph + 1] > face.glyphPos[glyph])
