"""A sheet of labels to cut out, each with a QR code that opens its batch or sample."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reportlab.lib.units import mm

from qa.checks.text import COLON, Text
from qa.records.layout import Layout
from qa.records.qr_code import QrCode
from qa.site.batches import PRODUCT, Batch
from qa.site.samples import Sample

_CODE_PT = 32 * mm
_BATCH_COPIES = 4


@dataclass(frozen=True)
class Label:
    address: str
    title: Text
    lines: Sequence[tuple[Text, Text | str]]


def batch_labels(batch: Batch, address: str) -> list[Label]:
    """They show no status, which a label could not keep up with."""
    lines: list[tuple[Text, Text | str]] = [
        (Text("Batch", "批号"), batch.number),
        (Text("Maker", "厂家"), batch.maker),
        (Text("Quantity", "数量"), batch.amount),
        (Text("Delivered", "进场"), str(batch.delivered_on)),
        (Text("Expires", "有效期至"), str(batch.expires_on or "—")),
    ]
    return [Label(address, PRODUCT.show(batch.product), lines)] * _BATCH_COPIES


def sample_label(batch: Batch, sample: Sample, address: str) -> Label:
    lines = [
        (Text("Seal", "封样编号"), sample.seal),
        (Text("Batch", "批号"), batch.number),
        (Text("Taken", "取样时间"), batch.project.local_time(sample.taken_at)),
        (Text("Sampler", "取样人"), sample.sampler),
        (Text("Witness", "见证人"), sample.witness),
    ]
    return Label(address, Text("Witnessed sample", "见证取样样品"), lines)


def render_labels(batch: Batch, labels: Sequence[Label], language: str) -> bytes:
    layout, project = Layout(language), batch.project
    where = Text.of(project.code) + (Text(" (invented data)", "（演示用虚构数据）") if project.is_demo else "")
    cells: list[list[Any]] = [
        [
            QrCode(label.address, _CODE_PT),
            [
                layout.paragraph(label.title, 11, spaceAfter=3),
                *(layout.paragraph(name + COLON + value) for name, value in label.lines),
                layout.paragraph(where, 7),
            ],
        ]
        for label in labels
    ]
    rows = [[*left, *right] for left, right in zip(cells[::2], [*cells[1::2], ["", ""]], strict=False)]
    joined = [("LINEAFTER", (column, 0), (column, -1), 1.2, "white") for column in (0, 2)]
    padding = [(f"{side}PADDING", (0, 0), (-1, -1), 8) for side in ("TOP", "BOTTOM")]
    return layout.build([layout.grid(rows, (20, 30, 20, 30), *joined, *padding)], batch.title, batch.title)
