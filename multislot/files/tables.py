"""Turn a CSV file, a workbook or a data frame into numbered rows of cells."""

import codecs
import csv
import io
import os
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

LARGEST_FILE = 250 * 10**6  # Bytes; a workbook is counted unpacked.
HEADER_ROWS = 50  # A header is looked for this far down.

Row = tuple[int, list[Any]]
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16",
}  # fmt: skip
_JAPANESE_WORD = re.compile(r"[぀-ヿ]|[一-鿿]{2}|(?<![A-Za-z])[一-鿿](?![A-Za-z])")
_END = "end of file"


@dataclass
class Table:
    """Rows that are not empty, with the numbers that a spreadsheet shows. Blank cells are None."""

    name: str
    form: str
    rows: list[Row]
    delimiter: str = ""
    encoding_guessed: bool = False


def cell_at(cells: list[Any], column: int) -> Any:
    """Return a cell, or None past the end of a short row."""
    return cells[column] if column < len(cells) else None


def _tidy(rows: Iterable[Iterable[Any]], first: int = 1) -> list[Row]:
    tidy = []
    for number, row in enumerate(rows, first):
        cells = [
            cell.strip().strip("\u200b\ufeff") or None if isinstance(cell, str) else cell
            for cell in row
        ]
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            tidy.append((number, cells))
    return tidy


def check_size(name: str, size: int) -> None:
    """Refuse a file that is past the limit."""
    if size > LARGEST_FILE:
        raise ValueError(
            f"{name} holds {size / 1e6:,.0f} MB, and the limit is {LARGEST_FILE / 1e6:,.0f} MB"
        )


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _guess_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if data[:400].count(0) > len(data[:400]) / 20:
        return "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    if _decoded(data, "utf-8") is not None:
        return "utf-8"
    from charset_normalizer import from_bytes

    # A short table gives a detector little to go on, so first rule out what cannot be.
    possible = [
        name for name in ("cp932", "euc_jp") if _JAPANESE_WORD.search(_decoded(data, name) or "")
    ]
    if not re.search(rb"[\x80-\xff]{3}|[\x81-\x84][\x40-\xff]", data) or not possible:
        possible.insert(0, "cp1252")
    best = from_bytes(data, cp_isolation=possible).best() if len(possible) > 1 else None
    return best.encoding if best else possible[0]


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = chain(io.StringIO(text, newline=""), ["\n", _END])
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _from_text(name: str, data: bytes, encoding: str | None) -> Table:
    named, encoding = encoding, encoding or _guess_encoding(data)
    try:
        text = _decoded(data, encoding)
    except LookupError:
        raise ValueError(f"there is no encoding named {encoding!r}") from None
    if text and "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"{name}, line {line} holds a NUL byte, so it is not a text table")
    if text is None:
        raise ValueError(
            f"{name} is not text in {encoding}; name its encoding, or save it as UTF-8"
        )

    def regular_rows(delimiter: str) -> tuple[int, int]:
        widths = Counter(map(len, islice(_records(text[:1_000_000], delimiter), 200)))
        return max(
            ((rows, min(width, 2)) for width, rows in widths.items() if width > 1), default=(0, 0)
        )

    csv.field_size_limit(max(csv.field_size_limit(), LARGEST_FILE))
    delimiter = max("\t;,|", key=regular_rows)
    rows = _tidy(_records(text.rstrip("\x1a"), delimiter))
    number, last = rows.pop()
    if last != [_END]:
        raise ValueError(f"{name}, row {number}: a quotation mark opens a cell and never closes it")
    guessed = not named and not encoding.startswith("utf")
    return Table(name, f"text in {encoding.removesuffix('-sig')}", rows, delimiter, guessed)


def _from_workbook(name: str, data: bytes, sheet: str | None) -> Iterator[Table]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
    except zipfile.BadZipFile:
        raise ValueError(f"{name} is a damaged workbook") from None
    check_size(f"{name}, unpacked,", unpacked)
    try:
        with warnings.catch_warnings(action="ignore"):  # They are about styles and extensions.
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            tables = []
            for page in book.worksheets:
                if page.title == sheet or (sheet is None and page.sheet_state == "visible"):
                    page.reset_dimensions()  # Some programs store a wrong size.
                    tables.append(Table(name, f"sheet {page.title!r}", _tidy(page.values)))
    except Exception as error:  # openpyxl raises many kinds for a damaged file.
        raise ValueError(f"{name} cannot be read as an xlsx workbook: {error}") from None
    if not tables:
        raise ValueError(f"{name} has no sheet {sheet!r}; it has {book.sheetnames}")
    yield from tables


def _from_frame(frame: Any) -> Table:
    if frame.index.dtype.kind != "i" or any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None)
    rows = chain([frame.columns], cells.itertuples(index=False, name=None))
    return Table("the data frame", "pandas", _tidy(rows, first=0))


def read_tables(source: Any, sheet: str | None = None, encoding: str | None = None) -> list[Table]:
    """Read a path, a binary file or a data frame. A workbook gives one table per sheet."""
    if hasattr(source, "itertuples"):
        return [_from_frame(source)]
    if hasattr(source, "read"):
        name, data = (
            Path(str(getattr(source, "name", "the file"))).name,
            source.read(LARGEST_FILE + 1),
        )
        data = data.encode() if isinstance(data, str) else data
    elif isinstance(source, str | os.PathLike):
        name = Path(source).name
        check_size(name, Path(source).stat().st_size)
        with open(source, "rb") as file:
            data = file.read(LARGEST_FILE + 1)
    else:
        raise ValueError(f"expected a path or a data frame, not {type(source).__name__}")
    check_size(name, len(data))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError(f"{name} is an old or encrypted Excel file; save it as plain xlsx or CSV")
    if data.startswith(b"PK\3\4"):
        return list(_from_workbook(name, data, sheet))
    return [_from_text(name, data, encoding)]
