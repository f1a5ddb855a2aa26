"""What an xlsx file says of its cells beside their values, which calamine does not tell."""

import html
import re
from collections.abc import Iterator
from zipfile import ZipFile

from wmplan.inputs.tables.cells import Place

_FORMULA = re.compile(
    rb'<c r="([A-Z]+)(\d+)"([^>]*)><f\b[^>]*?(?:/>|>[^<]*</f>)(?:<v\s*/>|<v>([^<]*)</v>)?</c>'
)
_STYLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*? s="(\d+)"')
_FILLED = re.compile(rb'c r="([A-Z]+)(\d+)"[^>/]*>')
_STRIKE = re.compile(r'<strike(?: val="(?:1|true)")?\s*/?>')
_BOOK = "xl/workbook.xml"


def formulas_without_results(archive: ZipFile, sheet: str) -> list[Place]:
    """Find them. Programs that write formulas leave the computing to Excel."""
    xml = _sheet(archive, sheet)
    if b"<f" not in xml:
        return []
    # XlsxWriter stores 0 for every result, and asks Excel to compute them all on opening.
    placeholder = b"0" if 'fullCalcOnLoad="1"' in _text(archive, _BOOK) else b""
    return [
        _place(letters, row)
        for letters, row, traits, result in _FORMULA.findall(xml)
        if result in (b"", placeholder) and b't="str"' not in traits  # an empty text is a result
    ]


def struck_cells(archive: ZipFile, sheet: str) -> list[Place]:
    """Return the cells whose font is struck through."""
    styles = _text(archive, "xl/styles.xml")
    fonts = _children(styles, "fonts", "font")
    struck_fonts = {number for number, font in enumerate(fonts) if _STRIKE.search(font)}
    if not struck_fonts:
        return []
    struck_styles = {
        number
        for number, style in enumerate(_children(styles, "cellXfs", "xf"))
        if any(f'fontId="{font}"' in style for font in struck_fonts)
    }
    return [
        _place(cell[1], cell[2])
        for cell in _STYLED.finditer(_sheet(archive, sheet))
        if int(cell[3]) in struck_styles
    ]


def sheet_sizes(archive: ZipFile) -> Iterator[int]:
    """Yield for each sheet the cells of the rectangle that holds all its values."""
    for member in archive.namelist():
        if "worksheets/" in member and member.endswith(".xml"):
            filled = _FILLED.findall(archive.read(member))
            width = max(map(_column_number, {letters for letters, _ in filled}), default=0)
            height = max(map(int, {row for _, row in filled}), default=0)
            yield width * height


def _sheet(archive: ZipFile, name: str) -> bytes:
    """Return a sheet's XML, or nothing where the archive is of another format."""
    links = _text(archive, "xl/_rels/workbook.xml.rels")
    try:
        link = _attributes(_text(archive, _BOOK), "sheet", "name")[name]["id"]
        target = _attributes(links, "Relationship", "Id")[link]["Target"]
        return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    except KeyError:
        return b""


def _text(archive: ZipFile, member: str) -> str:
    return archive.read(member).decode(errors="replace") if member in archive.namelist() else ""


def _children(xml: str, parent: str, tag: str) -> list[str]:
    """Return the text from each child's start to the next one's."""
    inside = xml.partition(f"<{parent}")[2].partition(f"</{parent}>")[0]
    return re.split(rf"<{tag}(?=[\s/>])", inside)[1:]


def _attributes(xml: str, tag: str, key: str) -> dict[str, dict[str, str]]:
    """Return the attributes of each element of a tag, by one of them."""
    elements = (
        {name: html.unescape(value) for name, value in re.findall(r'(\w+)="([^"]*)"', element)}
        for element in re.findall(rf"<{tag}\s[^>]*>", xml)
    )
    return {element[key]: element for element in elements}


def _place(letters: bytes, row: bytes) -> Place:
    return int(row) - 1, _column_number(letters) - 1


def _column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters[::-1]))
