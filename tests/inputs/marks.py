"""Text that some language would act on. Each field gets its own, so that it can be followed to wherever it is shown."""

import re
from os.path import commonprefix

from qa.checks.fields import Label
from qa.records.file_names import safe_name

SIGN = "堃"
"""In no text of the product's."""
_FORMULAS = "=+-@"
# HTML and reportlab, str.format, an entity, Jinja, LIKE and printf, a workbook's escape, a path, script, and XML.
_PIECES = ("\"'><u>", "{x}", "&lt;", "{{7*7}}", "%s", "_x0041_", "../\\", "</title><script>f()</script>", "]]>")
_HEAD = re.compile(f"[{re.escape(_FORMULAS)}]?{SIGN}([0-9]{{3}})")
_TAIL = re.compile(r"….{0,20}\]\]>")
"""What a chart's legend keeps of a long mark."""


class Marks:
    def __init__(self):
        self.texts = {}

    def of(self, name, longest=200, without=()):
        """As many of the pieces as fit, with room for a serial number where the field is not short."""
        if name not in self.texts:
            text = f"{_FORMULAS[len(self.texts) % 4]}{SIGN}{len(self.texts):03}"
            for piece in _PIECES:
                if len(text + piece) <= longest - 2 and not set(piece) & set(without):
                    text += piece
            self.texts[name] = text
        return self.texts[name]

    def filling(self, subject, fields, serial=""):
        labels = [each for each in fields if isinstance(each, Label)]
        return {each.name: self.of(f"{subject}.{each.name}", each.longest) + str(serial) for each in labels}

    def file(self, subject, suffix):
        return "../..\\" + self.of(f"{subject}.file_name", without="/") + suffix

    def found_in(self, shown):
        """The name of each mark in it, what has become of it, and where it stands."""
        numbered = list(self.texts.items()) if SIGN in shown else []
        for head in _HEAD.finditer(shown):
            name, text = numbered[int(head[1])]
            there, named = shown[head.start() : head.start() + len(text)], safe_name(text, "")
            as_typed, as_named = (len(commonprefix([each, there])) for each in (text, named))  # noqa: RUF071
            end = head.start() + max(as_typed, as_named)
            if as_typed == len(text):
                state = "whole"
            elif as_named > as_typed:
                state = "in a file's name"
            else:
                state = "shortened" if shown[end : end + 1] == "…" else "altered"
            yield name, state, slice(head.start(), end)

    def removed_from(self, shown):
        for _, _, place in reversed(list(self.found_in(shown))):
            shown = f"{shown[: place.start]} {shown[place.stop :]}"
        return _TAIL.sub(" ", shown)
