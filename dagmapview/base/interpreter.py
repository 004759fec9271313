"""Runs a kernel in Python, on the very arrays that it is given."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np


def interpreted(function: Callable[..., Any], arguments: Sequence[Any], only_indexes: bool) -> Any:
    """Floats stay numpy's, which divide by 0 as compiled ones do. A memoryview gives far faster integers."""
    with np.errstate(all="ignore"):
        return function(*(_adapted(each, only_indexes) for each in arguments))


def _adapted(value: Any, only_indexes: bool) -> Any:
    if isinstance(value, tuple):
        items = [_adapted(each, only_indexes) for each in value]
        return type(value)(*items) if hasattr(value, "_fields") else tuple(items)
    if isinstance(value, np.ndarray) and value.dtype.names:
        return _Records(value)
    if isinstance(value, np.ndarray) and only_indexes:
        return _quickest(value)
    return np.float64(value) if isinstance(value, float) else value


def _quickest(array: np.ndarray) -> Any:
    return array.data if array.dtype.kind in "iub" and array.flags.aligned else array


class _Records:
    """A structured array whose rows have their fields as attributes. numpy's own are ten times as slow."""

    def __init__(self, array: np.ndarray) -> None:
        self.array, self._record = array, _record_class(array.dtype)
        self._columns = [_quickest(array[name]) for name in array.dtype.names or ()]

    def __len__(self) -> int:
        return len(self.array)

    def __getitem__(self, at: int | slice) -> Any:
        return _Records(self.array[at]) if isinstance(at, slice) else self._record(self, self._columns, at)

    def __setitem__(self, at: int, record: "_Record") -> None:
        self.array[at] = record._records.array[record._at]


class _Record:
    __slots__ = "_at", "_columns", "_records"

    def __init__(self, records: _Records, columns: list[Any], at: int) -> None:
        self._records, self._columns, self._at = records, columns, at


@cache
def _record_class(dtype: np.dtype) -> type[_Record]:
    def field(number: int) -> property:
        def put(record: _Record, value: Any) -> None:
            record._columns[number][record._at] = value

        return property(lambda record: record._columns[number][record._at], put)

    fields = {name: field(number) for number, name in enumerate(dtype.names or ())}
    return type("Record", (_Record,), {"__slots__": (), **fields})
