"""From the bytes of a file to its text: compression, encodings and line ends."""

from __future__ import annotations

import codecs
import importlib
import io
import re
import zlib

from ._names import excerpt
from ._warn import warn
from .errors import FormatError, InputError

MOST_BYTES = 256 * 2**20
"""The size of the largest file that is read, after compression is undone."""

TABLE_EXTENSIONS = (".csv", ".tsv", ".xls", ".xlsx", ".ods", ".parquet")
"""The endings of files that hold a table of data, and never a model."""

FOR_DATA = "For a table of data, use ag.fit, ag.EmpiricalSource or ag.read_table."

DOUBLE_BYTE_ENCODINGS = {"cp932": "Japanese", "gb18030": "simplified Chinese", "cp950": "traditional Chinese"}
"""The code pages in which the second byte of a character can be ASCII punctuation."""

_PIECE_BYTES = 2**16
_COMPRESSIONS = (  # the start of a file, the name for people and the module
    (re.compile(rb"\x1f\x8b"), "gzip", "gzip"),
    (re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)"), "bzip2", "bz2"),
    (re.compile(rb"\xfd7zXZ\0"), "xz", "lzma"),
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Every format starts with an ASCII character, so zero bytes give away a wide encoding that has no mark.
_WIDE = (
    (rb"[^\0]\0\0\0", "utf-32-le"),
    (rb"\0\0\0[^\0]", "utf-32-be"),
    (rb"[^\0]\0", "utf-16-le"),
    (rb"\0[^\0]", "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*+<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_WESTERN = ("ascii", "iso8859-1", "cp1252")
_STRAYS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
_BEYOND_ASCII = re.compile(r"[^\0-\x7f]+")
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")
# Western text has short runs of accented letters and a few signs; other code pages, misread, do not.
_NOT_WESTERN = re.compile(r"[^\0-\x7f]{3}|[^\0-\x7f\xa0À-ÖØ-öø-ÿŒœ°µ©®€£§«»\u2013\u2014\u2018\u2019“”…]")


def decode(data: bytes, label: str, encoding: str | None = None) -> str:
    """The text of a file. A byte-order mark decides the encoding; failing that, ``encoding`` if it is given."""
    data = unpacked(data, label)
    if data.startswith(b"PK\x03\x04"):
        raise FormatError(f"{label}: This is a zip archive or a spreadsheet, not a model file. {FOR_DATA}")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = marked or encoding or next((name for start, name in _WIDE if re.match(start, data)), None)
    text = _strictly(data, chosen, label) if chosen else _unmarked(data, label)
    return text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")


def unpacked(data: bytes, label: str) -> bytes:
    """The content of a file that may be compressed, checked to be within the limit."""
    for start, title, name in _COMPRESSIONS:
        if start.match(data) and len(data) <= MOST_BYTES:
            module = importlib.import_module(name)  # some builds of Python lack bz2 and lzma
            try:
                with module.open(io.BytesIO(data)) as file:
                    data = read_up_to_limit(file)
            except (OSError, EOFError, zlib.error, getattr(module, "LZMAError", OSError)) as error:
                raise FormatError(f"{label}: The {title} data is damaged or cut short ({error}).") from None
            break
    if len(data) > MOST_BYTES:
        raise FormatError(f"{label}: The content is larger than the limit of {MOST_BYTES // 2**20} MiB.")
    return data


def read_up_to_limit(stream: io.BufferedIOBase) -> bytes:
    """The content of a stream, or enough of it to show that it is over the limit.

    It is read in pieces, because ``stream.read(n)`` allocates n bytes however short the stream is.
    """
    content = io.BytesIO()
    while content.tell() <= MOST_BYTES and (piece := stream.read(_PIECE_BYTES)):
        content.write(piece)
    return content.getvalue()


def is_utf8(data: bytes) -> bool:
    return len(data.decode("utf-8", "ignore").encode()) == len(data)


def is_binary(start: str) -> bool:
    """Whether the start of a decoded file has more control characters than a slip would leave."""
    return len(_CONTROL.findall(start)) > 1


def mended(data: bytes) -> str | None:
    """UTF-8 with its stray bytes read as Windows-1252; or None, if most runs of bytes beyond ASCII are not UTF-8.

    Counting runs tells it from East Asian code pages, in which many a pair of bytes is valid UTF-8 by chance.
    """
    text = data.decode("utf-8", "surrogateescape")
    balance = sum(1 if run[0].translate(_STRAYS) == run[0] else -1 for run in _BEYOND_ASCII.finditer(text))
    return text.translate(_STRAYS) if balance >= 0 else None


def _strictly(data: bytes, encoding: str, label: str) -> str:
    try:
        return data.decode(encoding)
    except (LookupError, TypeError):
        raise InputError(f"Unknown text encoding {encoding!r}.") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise FormatError(
            f"{label}, line {line}: The text is not valid {encoding}. If it has another encoding, pass encoding=."
        ) from None


def _unmarked(data: bytes, label: str) -> str:
    """Editors change a file's encoding and leave its XML declaration, so valid UTF-8 outranks a Western one."""
    declared = _declared(data, label)
    if declared and declared not in _WESTERN and not declared.startswith("utf"):
        return _strictly(data, declared, label)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        first_stray = error.start
    if repaired := mended(data):
        line = data.count(b"\n", 0, first_stray) + 1
        warn(f"{label}, line {line}: The file is UTF-8 with some stray bytes, which were read as Windows-1252.")
        return repaired
    text = data.decode("ascii", "surrogateescape").translate(_STRAYS)
    odd = _NOT_WESTERN.search(text)
    if odd and "\0" not in text and declared not in _WESTERN[1:]:
        line = text.count("\n", 0, odd.start()) + 1
        warn(
            f"{label}, line {line}: The file is not UTF-8, and was read as Windows-1252, which gives "
            f"{excerpt(text[odd.start() : odd.start() + 20])}. If that is wrong, pass encoding=, such as 'cp1251'."
        )
    return text


def _declared(data: bytes, label: str) -> str | None:
    found = _DECLARED.match(data)
    if not found:
        return None
    name = found[1].decode()
    try:
        b"<".decode(name, "ignore")
        return codecs.lookup(name).name
    except (LookupError, UnicodeError):
        if data.isascii():
            return None
        raise FormatError(f"{label}, line 1: The declared encoding {name!r} is unknown. Pass encoding=.") from None
