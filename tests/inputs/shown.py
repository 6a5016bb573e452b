"""Takes out of a reply the text that a reader would get."""

import io
import re
from dataclasses import dataclass, field
from zipfile import ZipFile

from lxml import etree, html
from python_calamine import CalamineWorkbook

from tests.support.pdf import text_of

_SPOKEN = ("aria-label", "title", "placeholder", "alt", "label")


@dataclass
class Shown:
    address: str
    medium: str
    words: list[str] = field(default_factory=list)
    """What is read, or read out."""
    data: list[str] = field(default_factory=list)
    """What is rightly in no language, or in the other one."""
    markup: set[str] = field(default_factory=set)
    """The names of its elements."""


def shown_in(address, content):
    """One for a page or a file, and one more for each file in an archive."""
    if content.startswith(b"%PDF-"):
        return [Shown(address, "pdf", [text_of(content)])] if b"%%EOF" in content else []
    if content.startswith(b"PK"):
        archive = ZipFile(io.BytesIO(content))
        if "xl/workbook.xml" in archive.namelist():
            return [_workbook(address, archive, content)]
        inside = [each for name in archive.namelist() for each in shown_in(f"{address}#{name}", archive.read(name))]
        return [Shown(address, "archive", data=archive.namelist()), *inside]
    if content.lstrip().lower().startswith(b"<!doctype html"):
        return [_document(address, "page", html.fromstring(content))]
    return [_document(address, "chart", etree.fromstring(content))] if b"<svg" in content[:400] else []


def _workbook(address, archive, content):
    workbook, shown = CalamineWorkbook.from_filelike(io.BytesIO(content)), Shown(address, "workbook")
    for name in workbook.sheet_names:
        cells = [cell for row in workbook.get_sheet_by_name(name).to_python() for cell in row]
        shown.words += [name, *(cell for cell in cells if isinstance(cell, str))]
    for name in filter(re.compile(r"xl/worksheets/\w+\.xml").fullmatch, archive.namelist()):
        shown.markup |= set(re.findall(r"<(\w+)", archive.read(name).decode()))
    return shown


def _document(address, medium, root):
    shown = Shown(address, medium)

    def read(element, into):
        tag = etree.QName(element).localname
        shown.markup.add("inline script" if tag == "script" and not element.get("src") else tag)
        if tag in ("code", "style", "script") or (element is not root and element.get("lang")):
            into = shown.data
        for name, value in element.items():
            (into if name in _SPOKEN else shown.data).append(value)
        into.append(element.text or "")
        for child in element:
            if isinstance(child.tag, str):
                read(child, into)
            into.append(child.tail or "")

    read(root, shown.words)
    return shown
