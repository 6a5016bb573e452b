"""A PDF's own pages as pictures, since many tablets cannot show a PDF inside a page."""

import base64
import io
import threading
from dataclasses import dataclass

PAGES_AT_ONCE = 6
_PIXELS_PER_PT = 2
_ONE_AT_A_TIME = threading.Lock()
"""PDFium is not safe in threads."""


@dataclass(frozen=True)
class Pictures:
    by_page: dict[int, str]
    """As data: addresses, by page number from 1."""
    page_count: int

    @property
    def ranges(self) -> list[tuple[int, int]]:
        firsts = range(1, self.page_count + 1, PAGES_AT_ONCE)
        return [(first, min(first + PAGES_AT_ONCE - 1, self.page_count)) for first in firsts]


def pictures_of(pdf: bytes, first_page: int = 1) -> Pictures:
    import pypdfium2

    with _ONE_AT_A_TIME:
        document = pypdfium2.PdfDocument(pdf)
        try:
            document.init_forms()  # or the stamps would be left out
            page_count = len(document)
            first_page = min(max(first_page, 1), page_count)
            images = {}
            for number in range(first_page, min(first_page + PAGES_AT_ONCE, page_count + 1)):
                bitmap = document[number - 1].render(scale=_PIXELS_PER_PT)
                images[number] = bitmap.to_pil().copy()
                bitmap.close()
        finally:
            document.close()
    addresses = {}
    for number, image in images.items():
        image.save(output := io.BytesIO(), "JPEG", quality=80)
        addresses[number] = "data:image/jpeg;base64," + base64.b64encode(output.getvalue()).decode()
    return Pictures(addresses, page_count)
