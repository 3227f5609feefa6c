"""Names in ``.aic.json``: each comes back with its value and its type."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._names import Name
from ...errors import FormatError
from ..syntax.json_tree import Json
from . import column_values

_SAFE_INTEGER = 2**53  # other programs that rewrite JSON keep whole numbers only up to here
_MOST_NESTING = 32


def encode(name: Any, depth: int = 0) -> Any:
    """A name as a JSON value. Raises `FormatError` for one that could not come back unchanged."""
    kind = type(name)
    if name is None or kind in (str, bool) or (kind is int and abs(name) <= _SAFE_INTEGER):
        return name
    if kind is int:
        return {"int": str(name)}
    if kind in (tuple, frozenset):
        if depth == _MOST_NESTING:
            raise FormatError(f".aic.json cannot hold a name with tuples nested more than {_MOST_NESTING} deep.")
        parts = [encode(part, depth + 1) for part in name]
        return {"tuple": parts} if kind is tuple else {"frozenset": sorted(parts, key=json.dumps)}
    if kind is float or (isinstance(name, np.generic) and name.dtype.kind != "V"):
        if name != name:
            raise FormatError(f".aic.json cannot hold the name {name!r}, which is not equal to itself. Rename it.")
        return {"float": repr(name)} if kind is float else _encode_numpy(name)
    if value := column_values.encode(name, encode):
        return value
    raise FormatError(
        f".aic.json cannot hold the name {name!r}, of type {kind.__name__}. A name must be text, a number, a bool, "
        "None, a date, a time, a duration or a pandas interval, or a tuple or frozenset of those. Rename it."
    )


def decode(value: Json) -> Name:
    if isinstance(value.value, list):
        raise value.unexpected("a name")
    try:
        name: Name = _decode(value) if isinstance(value.value, dict) else value.value
        if name == name:
            return name
    except FormatError:
        raise
    except (ValueError, TypeError, KeyError, ArithmeticError):
        pass
    raise value.unexpected("a name that this release of aic-graph knows")


def encode_all(names: Iterable[Name]) -> list[Any]:
    return [encode(name) for name in names]


def decode_all(values: Json) -> list[Name]:
    return [decode(value) for value in values.items()]


def _decode(value: Json) -> Name:
    tags = sorted(value.value)
    if tags in (["tuple"], ["frozenset"]):
        parts = decode_all(value.field(tags[0]))
        return tuple(parts) if tags == ["tuple"] else frozenset(parts)
    if tags in (["int"], ["float"]):
        text = value.field(tags[0]).of(str)
        return int(text) if tags == ["int"] else float(text)
    if tags == ["numpy", "value"]:
        return _decode_numpy(value.field("numpy").of(str), value.field("value").of(str))
    return column_values.decode(value, decode)


def _encode_numpy(name: Any) -> dict[str, str]:
    kind = name.dtype.kind
    if kind in "US":
        return {"numpy": "str", "value": str(name)} if kind == "U" else {"numpy": "bytes", "value": bytes(name).hex()}
    if kind == "f":  # str() would follow the print options
        text = np.format_float_scientific(name)
    else:
        text = str(name.astype(np.int64) if kind in "mM" else name.item())
    return {"numpy": name.dtype.name, "value": text}


def _decode_numpy(dtype_name: str, text: str) -> Name:
    if dtype_name in ("str", "bytes"):
        return np.str_(text) if dtype_name == "str" else np.bytes_(bytes.fromhex(text))
    if dtype_name == "bool":
        return np.bool_({"True": True, "False": False}[text])
    if not dtype_name.startswith(("int", "uint", "float", "complex", "datetime64", "timedelta64")) or "," in dtype_name:
        raise ValueError
    dtype = np.dtype(dtype_name)
    name: Name = np.int64(text).astype(dtype) if dtype.kind in "mM" else dtype.type(text)
    return name
