"""Finds words of the wrong language."""

import re

_CHINESE = re.compile("[\u3000-\u9fff\uff00-\uffef]+")
_GLOSS = re.compile(r"\([应宜可]\)|“一倍”")
"""The standards' own words, where the rule book explains them."""
_NO_WORD = re.compile(r"\b[0-9a-f]{8,}\b|[0-9a-f]{32,}|https?://[\w./:-]+|Asia/Shanghai|siteqa(?: [a-z-]+)+", re.ASCII)
_IN_A_PDF = re.compile(r"(?<=SiteQA)[0-9.]+[a-z-]+v[0-9]+|(?<=[^a-z])mm(?=[A-Z])")
"""The footer's name and version of the check, and a unit that has run into the next cell."""
_WORD = re.compile(r"[A-Za-z]*[a-z]{2}[A-Za-z]*(?:_[A-Za-z0-9]+)*|\b(?:No|Of|In)\b", re.ASCII)
_SHORT_WORDS = {"no", "of", "to", "in", "or", "on", "at", "by", "is", "it", "an", "be", "if", "up", "ok"}
_NAMES = (
    "SiteQA xlsx xls ods csv pdf png pfx crt zip WebP iPad iPhone Safari Android Chrome Windows JavaScript TrueType"
)
_UNITS_AND_FUNCTIONS = "min max cos"
_SYMBOLS = """
    Arw Edc Nae Nau Nme Vlim con deq fay fby fcc fck fcuk flim fmr fpy frk frt frw ftk futk fve fvm fvmr fvr
    fvE fvT fvu fyv lim wlim
"""
_IN_BOTH = {*_NAMES.split(), *_UNITS_AND_FUNCTIONS.split(), *_SYMBOLS.split()}


def foreign_words(text, language):
    if language == "en":
        return _CHINESE.findall(_GLOSS.sub("", text))
    words = _WORD.findall(_NO_WORD.sub(" ", text))
    return [each for each in words if each not in _IN_BOTH and (len(each) > 2 or each.lower() in _SHORT_WORDS)]


def untranslated(shown, language, marks):
    """Each word with its surroundings. What users typed is in any language that they like."""
    texts = [marks.removed_from(each) for each in shown.words]
    if shown.medium == "pdf":
        texts = [_IN_A_PDF.sub(" ", each) for each in texts]
    return {word: (shown.address, text.strip()[:200]) for text in texts for word in foreign_words(text, language)}
