"""Dates, durations, decimals and intervals as names in ``.aic.json``: what the columns of a table hold."""

from __future__ import annotations

import contextlib
import datetime as dt
import sys
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from ..._names import Name
from ..syntax.json_tree import Json

Moment = TypeVar("Moment", bound=dt.datetime)

_ISO: dict[str, Any] = {"date": dt.date, "time": dt.time}


def encode(name: Any, encode_part: Callable[[Any], Any]) -> dict[str, Any] | None:
    """The JSON of a name of one of these types, or else None."""
    kind = type(name)
    if kind in _ISO.values():
        return {kind.__name__: name.isoformat()}
    if kind is dt.datetime:
        return {"datetime": name.isoformat(), **_zone(name)}
    if kind is dt.timedelta:
        return {"timedelta": [name.days, name.seconds, name.microseconds]}
    if kind is Decimal and not name.is_nan():
        return {"decimal": str(name)}
    if (pd := sys.modules.get("pandas")) is None:
        return None
    if kind is pd.Interval:
        return {"interval": [encode_part(name.left), encode_part(name.right)], "closed": name.closed}
    if kind is pd.Timestamp:
        return {"timestamp": name.isoformat(), "unit": name.unit, **_zone(name)}
    if kind is pd.Timedelta:
        return {"duration": encode_part(name.to_timedelta64())}
    if kind is pd.Period:
        return {"period": str(name.ordinal), "frequency": name.freqstr}
    return None


def decode(value: Json, decode_part: Callable[[Json], Any]) -> Name:
    """The name that `encode` wrote. Raises `KeyError` for any other object, and `ValueError` for a damaged one."""
    tag = min(value.value.keys() - {"closed", "unit", "zone", "frequency"})
    content = value.field(tag)
    if tag in _ISO:
        name: Name = _ISO[tag].fromisoformat(content.of(str))
        return name
    if tag == "datetime":
        return _in_zone(dt.datetime.fromisoformat(content.of(str)), value)
    if tag == "timedelta":
        return dt.timedelta(*(part.of(int) for part in content.items(3)))
    if tag == "decimal":
        return Decimal(content.of(str))
    import pandas as pd

    text: Any
    if tag == "interval":
        (left, right), text = map(decode_part, content.items(2)), value.field("closed").of(str)
        return pd.Interval(left, right, text)
    if tag == "timestamp":
        text = value.field("unit").of(str)
        return _in_zone(pd.Timestamp(content.of(str)).as_unit(text), value)
    if tag == "duration":
        duration: pd.Timedelta = pd.Timedelta(decode_part(content))
        return duration
    if tag == "period":
        return pd.Period(ordinal=int(content.of(str)), freq=value.field("frequency").of(str))
    raise KeyError(tag)


def _zone(moment: dt.datetime) -> dict[str, str]:
    """The name of the time zone, if it has one in ``zoneinfo`` or in pytz."""
    key = getattr(moment.tzinfo, "key", None) or getattr(moment.tzinfo, "zone", None)
    return {"zone": key} if key else {}


def _in_zone(moment: Moment, value: Json) -> Moment:
    """On a machine that does not know the zone, the offset from UTC still gives the same instant."""
    if value.has("zone") and moment.tzinfo:
        with contextlib.suppress(KeyError, OSError):
            return moment.astimezone(ZoneInfo(value.field("zone").of(str)))
    return moment
