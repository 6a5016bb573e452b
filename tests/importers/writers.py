"""One table, saved in each format. A row holds texts, numbers and Percent; a merge is its first and last cell."""

import io
import quopri
import zipfile
from html import escape

import xlsxwriter
import xlwt
from odf import table as odf_table
from odf.opendocument import OpenDocumentSpreadsheet
from odf.text import P


class Percent(float):
    pass


def _cells(rows, merges):
    """Each row as (value, rows spanned, columns spanned); a covered cell spans nothing."""
    spans = {(row, at): (0, 0) for a, b in merges for row in range(a[0], b[0] + 1) for at in range(a[1], b[1] + 1)}
    spans |= {a: (b[0] - a[0] + 1, b[1] - a[1] + 1) for a, b in merges}
    return [
        [(value, *spans.get((row, at), (1, 1))) for at, value in enumerate(cells)] for row, cells in enumerate(rows)
    ]


def xlsx(rows, merges=(), hidden=()):
    with xlsxwriter.Workbook(saved := io.BytesIO(), {"in_memory": True}) as book:
        sheet, percent = book.add_worksheet("记录"), book.add_format({"num_format": "0.0%"})
        for first, last in merges:
            sheet.merge_range(*first, *last, "")
        for row, cells in enumerate(rows):
            sheet.set_row(row, options={"hidden": row in hidden})
            for at, value in enumerate(cells):
                sheet.write(row, at, value, percent if isinstance(value, Percent) else None)
    return saved.getvalue()


def rezipped(data, edit):
    """`edit` takes a part's name and content, and gives the new content."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, edit(name, old.read(name)))
    return saved.getvalue()


def strict_xlsx(rows, merges=(), hidden=()):
    def strict(name, content):
        for part in (b"spreadsheetml", b"officeDocument"):
            content = content.replace(b"schemas.openxmlformats.org/%s/2006" % part, b"purl.oclc.org/ooxml/%s" % part)
        return content

    return rezipped(xlsx(rows, merges, hidden), strict)


def xls(rows, merges=(), hidden=()):
    book, percent = xlwt.Workbook(), xlwt.easyxf(num_format_str="0.0%")
    sheet = book.add_sheet("记录", cell_overwrite_ok=True)
    for (top, left), (bottom, right) in merges:
        sheet.merge(top, bottom, left, right)
    for row, cells in enumerate(rows):
        sheet.row(row).hidden = row in hidden
        for at, value in enumerate(cells):
            sheet.write(row, at, value, *[percent] * isinstance(value, Percent))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def ods(rows, merges=(), hidden=()):
    book, sheet = OpenDocumentSpreadsheet(), odf_table.Table(name="记录")
    for row, cells in enumerate(_cells(rows, merges)):
        sheet.addElement(line := odf_table.TableRow(visibility="collapse" if row in hidden else "visible"))
        for value, down, across in cells:
            kind = "percentage" if isinstance(value, Percent) else "float"
            typed = {} if isinstance(value, str) else {"valuetype": kind, "value": value}
            cell = odf_table.TableCell(numberrowsspanned=down or 1, numbercolumnsspanned=across or 1, **typed)
            cell.addElement(P(text=value if isinstance(value, str) else round(value)))
            line.addElement(cell if down else odf_table.CoveredTableCell())
        line.addElement(odf_table.TableCell(numbercolumnsrepeated=16_000))
    sheet.addElement(rest := odf_table.TableRow(numberrowsrepeated=1_048_000))  # as LibreOffice ends a sheet
    rest.addElement(odf_table.TableCell(numbercolumnsrepeated=16_384))
    book.spreadsheet.addElement(sheet)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def xml_2003(rows, merges=(), hidden=()):
    def cell(at, value, down, across):
        style, kind = ' ss:StyleID="p"' * isinstance(value, Percent), "String" if isinstance(value, str) else "Number"
        data = f'<Data ss:Type="{kind}">{escape(str(value))}</Data><Comment><Data>9</Data></Comment>'
        return f'<Cell ss:Index="{at + 1}" ss:MergeDown="{down - 1}" ss:MergeAcross="{across - 1}"{style}>{data}</Cell>'

    lines = (
        f'<Row ss:Hidden="{row in hidden:d}">'
        + "".join(cell(at, *each) for at, each in enumerate(cells) if each[1])
        + "</Row>"
        for row, cells in enumerate(_cells(rows, merges))
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0" encoding="GB2312"?><Workbook xmlns="{space}" xmlns:ss="{space}">'
        '<Styles><Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style></Styles>'
        f'<Worksheet ss:Name="记录"><Table>{"".join(lines)}</Table></Worksheet></Workbook>'
    ).encode("gb18030")


def html(rows, merges=(), hidden=()):
    def cell(value, down, across):
        shown = (
            f"{value:.0%}"
            if isinstance(value, Percent)
            else escape(value if isinstance(value, str) else f"{value:g}") or "&nbsp;"
        )
        return f"<td rowspan={down} colspan={across}><font>{shown}"  # unclosed, as exporters leave them

    lines = (
        f"<tr{' style=display:none' * (row in hidden)}>{''.join(cell(*each) for each in cells if each[1])}"
        for row, cells in enumerate(_cells(rows, merges))
    )
    return f"<html><head><title>1</title><style>td {{}}</style></head><table>{''.join(lines)}</table></html>".encode()


def web_archive(rows, merges=(), hidden=()):
    head = b"MIME-Version: 1.0\nContent-Type: multipart/related; boundary=b\n\n--b\nContent-Type: text/html\n"
    page = quopri.encodestring(html(rows, merges, hidden))
    return head + b"Content-Transfer-Encoding: quoted-printable\n\n" + page + b"\n--b--\n"


WRITERS = (xlsx, strict_xlsx, xls, ods, xml_2003, html, web_archive)
