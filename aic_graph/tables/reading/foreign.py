"""Data from Arrow, polars and Parquet, as pandas frames of ordinary types."""

from __future__ import annotations

from typing import Any

import pandas as pd

from ..._names import listing
from ..._warn import warn
from ...errors import FormatError, InputError


def is_foreign_frame(data: object) -> bool:
    """Whether ``data`` is another library's frame, lazy or not. No such library is imported to tell."""
    return hasattr(data, "__arrow_c_stream__") or hasattr(data, "collect_schema")


def from_foreign(data: Any) -> pd.DataFrame:
    """A frame that narwhals knows, or anything that gives a stream of Arrow records."""
    import narwhals as nw
    import pyarrow as pa

    try:
        frame = nw.from_native(data, pass_through=True)
        if isinstance(frame, nw.LazyFrame):
            frame = frame.collect()
        table = frame.to_arrow() if isinstance(frame, nw.DataFrame) else pa.table(data)
        return _with_index_reported(_from_arrow(table), f"The {type(data).__name__}", "data.to_pandas()")
    except (pa.ArrowException, nw.exceptions.NarwhalsError, TypeError, ValueError) as error:
        raise InputError(f"The {type(data).__name__} cannot be read as a table of columns: {error}") from None


def from_parquet(data: bytes, label: str) -> pd.DataFrame:
    import pyarrow as pa
    from pyarrow import parquet

    try:
        frame = _from_arrow(parquet.ParquetFile(pa.BufferReader(data)).read())
    except (pa.ArrowException, OSError, ValueError) as error:
        raise FormatError(f"{label}: This cannot be opened as a Parquet file ({error}). It may be damaged.") from None
    return _with_index_reported(frame, label, "pandas.read_parquet(path)")


def without_arrow_types(column: pd.Series[Any]) -> pd.Series[Any]:
    """A pandas column that Arrow stores, with the type that it would otherwise have."""
    if not isinstance(column.dtype, pd.ArrowDtype):
        return column
    import pyarrow as pa

    return pd.Series(_from_arrow(pa.table({"": pa.array(column)}))[""].array, column.index, name=column.name)


def _with_index_reported(frame: pd.DataFrame, label: str, as_pandas: str) -> pd.DataFrame:
    """The frame, after a warning if pandas saved named columns as its index. Other programs show them as columns."""
    names = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if names and not isinstance(frame.index, pd.RangeIndex):
        warn(
            f"{label}: The index of the rows, {listing(names)}, is not among the columns. "
            f"To model it, use {as_pandas}.reset_index() as the data."
        )
    return frame


def _from_arrow(table: Any) -> pd.DataFrame:
    import pyarrow as pa

    for at, field in enumerate(table.schema):
        if pa.types.is_decimal(field.type):
            table = table.set_column(at, field.name, table.column(at).cast(pa.float64()))
        elif pa.types.is_dictionary(field.type):  # pandas takes only signed codes
            signed = pa.dictionary(pa.int32(), field.type.value_type, field.type.ordered)
            table = table.set_column(at, field.name, table.column(at).cast(signed))
    frame: pd.DataFrame = table.to_pandas(date_as_object=False)
    return frame
