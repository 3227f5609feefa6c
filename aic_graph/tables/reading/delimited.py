"""The cells of a CSV file, whatever its encoding and delimiter."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections import Counter
from typing import Any

from ..._decoding import decode, is_utf8, mended, unpacked
from ..._warn import warn
from ...errors import FormatError, InputError
from .grid import Grid, grid_of

_DELIMITERS = "\t;|,"  # among equally good ones the first wins: commas are the likeliest to be part of a value
_SAMPLE_LINES = 200
_FENCE = re.compile(r"^(```|~~~)\w*[ \t]*$|^(?=.*\|)(?=.*---)[ |:-]+$", re.MULTILINE)  # from Markdown
_EXCEL_HINT = re.compile(r'\A"?sep=(.)"?[ \t,;]*$', re.IGNORECASE | re.MULTILINE)
_COMMON_ENCODINGS = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874", "koi8_r"),
    *("mac_roman", "cp850", "cp932", "euc_jp", "gb18030", "big5", "cp949"),
)
_FOREIGN = re.compile(rb"[\x80-\xff]{3}|[A-Za-z][\x80-\x91\x93-\x95\x98-\x9b\x9d-\x9f\xa1-\xaf\xb3-\xbf][a-z]")


def delimited_grid(data: bytes, label: str, encoding: str | None, delimiter: str | None) -> Grid:
    """The cells of a text file. The encoding and the delimiter are detected unless they are given."""
    if delimiter is not None and (not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"The delimiter must be one character, such as ';' or '\\t', not {delimiter!r}.")
    text = _text(data, label, encoding)
    if re.search("[\x01-\x08\x0e-\x19]", text[:2000]) and "\0" in text:
        raise FormatError(f"{label}: This is neither text nor a workbook. Save the table as CSV or xlsx.")
    if hint := _EXCEL_HINT.match(text):
        delimiter, text = delimiter or hint[1], text[hint.end() :]
    if "```" in text or "~~~" in text or "---" in text:
        text = _FENCE.sub("", text)
    delimiter = delimiter or _detected(text)
    rows, lines = _records(text, delimiter, label)
    return grid_of(label, rows, lines, delimiter)


def _text(data: bytes, label: str, encoding: str | None) -> str:
    """Unlike a model file, a table has text enough to recognise another script's code page."""
    data = unpacked(data, label)
    is_wide = b"\0" in data or data.startswith((b"\xff\xfe", b"\xfe\xff"))
    if encoding is None and not is_wide and not is_utf8(data):
        if text := mended(data):
            data = text.encode()
        elif _FOREIGN.search(data):
            encoding = _guessed(data, label)
    return decode(data, label, encoding)


def _guessed(data: bytes, label: str) -> str | None:
    """The likeliest legacy encoding, judged on the distinct fields that are not ASCII."""
    from charset_normalizer import from_bytes

    fields = [field for field in dict.fromkeys(re.split(rb'[,;\t\r\n"]+', data)) if not field.isascii()]
    best = from_bytes(b" ".join(fields), cp_isolation=list(_COMMON_ENCODINGS)).best()
    if best is None:
        return None
    warn(
        f"{label}: The file is not UTF-8 and does not name its encoding. It was read as {best.encoding}, "
        f"which gives {str(best)[:30]!r}. If that is wrong, use ag.read_table(path, encoding=…)."
    )
    return best.encoding


def _detected(text: str) -> str:
    """The delimiter that splits the most lines into the same number of fields; failing all, spaces."""
    sample = list(itertools.islice(filter(str.strip, io.StringIO(text)), _SAMPLE_LINES))

    def regularity(delimiter: str) -> tuple[float, bool]:
        try:
            widths = [len(row) for row in csv.reader(sample, delimiter=delimiter, skipinitialspace=True)]
        except csv.Error:
            return 0, False
        split = Counter(width for width in widths if width > 1)
        if 2 * split.total() < len(widths) or not split:
            return 0, False
        return max(split.values()) / len(widths), widths[0] > 1

    best = max(_DELIMITERS, key=regularity)
    if regularity(best)[0]:
        return best
    sample = [line.strip() for line in sample]
    share, from_the_start = regularity(" ")
    # R's write.table gives every row but the header a name, so its header is one field short.
    widths = [len(row) for row in csv.reader(sample, delimiter=" ", skipinitialspace=True)] if share else []
    row_names = len(widths) > 1 and sample[0].startswith('"') and set(widths[1:]) == {widths[0] + 1}
    return " " if (share >= 0.75 and from_the_start) or row_names else ","


def _records(text: str, delimiter: str, label: str, strict: bool = True) -> tuple[list[list[Any]], list[int]]:
    """The rows, and the line that each starts on. A stray quote is allowed if it stays within its line."""
    source = map(str.strip, io.StringIO(text)) if delimiter == " " else io.StringIO(text)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=strict)
    rows, lines = [], [1]
    try:
        for row in reader:
            if not strict and any("\n" in cell for cell in row):
                break
            rows.append(row)
            lines.append(reader.line_num + 1)
        else:
            return rows, lines[:-1]
    except csv.Error:
        if strict:
            return _records(text, delimiter, label, strict=False)
    raise FormatError(
        f"{label}, line {lines[-1]}: A quotation mark is not closed, or a field is too long. "
        'Inside a quoted field, write " as "".'
    )
