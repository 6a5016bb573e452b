"""Streams XML to a handler, with no entities and a limit on the work."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import IO
from xml.parsers import expat

from importers.limits import MOST_XML_ELEMENTS, too_complex

Attributes = dict[str, str]

CHUNK_BYTES = 2**20
_MOST_OPEN_ELEMENTS = 100_000
_LONGEST_TAG_BYTES = 4 * CHUNK_BYTES


class Handler:
    """Tags come with whatever prefix the file gave them."""

    def start(self, tag: str, attributes: Attributes) -> None:
        pass

    def end(self, tag: str) -> None:
        pass

    def text(self, text: str) -> None:
        pass


def chunks_of(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(stream.read, CHUNK_BYTES), b"")


def local(name: str) -> str:
    return name.rpartition(":")[2]


def by_local_name(attributes: Attributes) -> Attributes:
    return {local(name): value for name, value in attributes.items()}


class XmlReader:
    """One for each file, as its parts share the limit."""

    def __init__(self, file_bytes: int) -> None:
        self.elements = 0
        # Real tables, however well they pack, spend half a byte on an element.
        self.most_elements = min(MOST_XML_ELEMENTS // 6 + 2 * file_bytes, MOST_XML_ELEMENTS)

    def parse(self, chunks: Iterable[bytes], handler: Handler, encoding: str | None = None) -> None:
        parser = expat.ParserCreate(encoding)
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler, parser.EndElementHandler = handler.start, handler.end
        parser.CharacterDataHandler = handler.text
        depth = fed_bytes = 0
        for chunk in chunks:
            # Counted in bulk, which costs nothing beside a count in each handler.
            opened = chunk.count(b"<") - (closed := chunk.count(b"</"))
            self.elements += opened
            depth += opened - closed - chunk.count(b"/>")
            is_stuck = fed_bytes - parser.CurrentByteIndex > _LONGEST_TAG_BYTES
            if self.elements > self.most_elements or depth > _MOST_OPEN_ELEMENTS or is_stuck:
                raise too_complex()
            parser.Parse(chunk, False)
            fed_bytes += len(chunk)
        parser.Parse(b"", True)


def _refuse_doctype(*_: object) -> None:
    raise ValueError("no workbook declares entities")
