"""A QR code, drawn as paths so that it stays sharp at any size."""

from itertools import groupby

import segno
from reportlab.lib.colors import black
from reportlab.platypus import Flowable


class QrCode(Flowable):
    def __init__(self, address: str, side_pt: float) -> None:
        super().__init__()
        self.address, self.width, self.height = address, side_pt, side_pt

    def draw(self) -> None:
        # Any mask is valid, and trying all eight would take as long as the rest of a record.
        rows = list(segno.make_qr(self.address, error="m", mask=2).matrix_iter(border=3))
        runs = []
        for y, row in enumerate(reversed(rows)):
            x = 0
            for is_dark, run in groupby(row):
                length = len(list(run))
                if is_dark:
                    runs.append(f"{x} {y} {length} 1 re")
                x += length
        self.canv.scale(self.width / len(rows), self.height / len(rows))
        self.canv.setFillColor(black)
        self.canv.addLiteral(" ".join(runs) + " f")
