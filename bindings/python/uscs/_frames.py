"""Data frames to the native module's columns, and its results back. Importing this needs no frame library."""

from __future__ import annotations

import array
import collections
import re
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeGuard

from ._arguments import printable

if TYPE_CHECKING:
    import pandas
    import polars

    from ._native import Column, ResultColumn


def is_pandas(value: object) -> TypeGuard[pandas.DataFrame]:
    """Whether this is a pandas frame. It cannot be, unless pandas has been imported."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def is_polars(value: object) -> TypeGuard[polars.DataFrame]:
    """Whether this is a polars frame."""
    return "polars" in sys.modules and isinstance(value, sys.modules["polars"].DataFrame)


def header(label: object) -> str:
    """A column's label as a file would have it. The levels of a header in several rows are joined."""
    levels = label if isinstance(label, tuple) else (label,)
    texts = (printable(level).strip() for level in levels if level is not None)
    # That is how pandas labels an empty cell of a header.
    return " ".join(text for text in texts if text and not text.startswith("Unnamed: "))


def with_repeats_restored(columns: list[tuple[str, Column]], kept: set[str]) -> list[tuple[str, Column]]:
    """The columns under the headers that their file had, except for the headers in `kept`.

    On reading a second `LL`, pandas calls it `LL.1` and polars `LL_duplicated_0`. Under such a name it would not be
    read, and two different results for one test would pass unnoticed.
    """
    seen: collections.Counter[str] = collections.Counter()
    restored = []
    for name, values in columns:
        original = re.sub(r"(\.|_duplicated_)\d+$", "", name)
        repeats = seen[original]
        # After the size `2` or `passing_2`, `2.1` is another size.
        may_be_size = re.fullmatch(r"(.*_)?\d", original) is not None
        is_renamed = name == f"{original}_duplicated_{repeats - 1}" or (
            name == f"{original}.{repeats}" and not may_be_size
        )
        if repeats > 0 and is_renamed and name not in kept:
            name = original
        seen[name] += 1
        restored.append((name, values))
    return restored


def columns_of_pandas(frame: pandas.DataFrame) -> list[tuple[str, Column]]:
    """Each column with its header."""
    return [(header(label), _pandas_column(series)) for label, series in frame.items()]


def _pandas_column(series: pandas.Series[Any]) -> Column:
    values = series.to_numpy()
    if values.dtype.kind == "O":
        return list(values.tolist())
    if values.dtype.kind not in "fiu":
        return series.tolist()
    if values.dtype.kind == "f" and values.dtype.itemsize < 8:
        # Widened directly, a 32-bit 0.6 would become 0.6000000238.
        values = values.astype(str)
    return values.astype("=f8", copy=False).tobytes()


def columns_of_polars(frame: polars.DataFrame) -> list[tuple[str, Column]]:
    """Each column with its header."""
    return [(header(series.name), _polars_column(series)) for series in frame.get_columns()]


def _polars_column(series: polars.Series) -> Column:
    import polars

    if series.dtype.is_float() and series.dtype != polars.Float64:
        series = series.cast(polars.String).cast(polars.Float64)
    return series.to_list()


def new_labels(labels: Iterable[Any], renamed: dict[str, str]) -> dict[Any, str]:
    """The new name for each label whose header is in `renamed`."""
    return {label: renamed[header(label)] for label in labels if header(label) in renamed}


def pandas_with(frame: pandas.DataFrame, renamed: dict[str, str], added: list[ResultColumn]) -> pandas.DataFrame:
    """A new frame that has the results after the columns of `frame`."""
    import numpy
    import pandas

    columns: dict[str, Any] = {}
    for name, data, texts in added:
        if texts is None:
            columns[name] = numpy.frombuffer(data, dtype="=f8")
        else:
            # Made from text alone, so that even an empty column gets the usual type for text.
            choices = pandas.Series(texts)
            choices.iloc[0] = None
            columns[name] = choices.array.take(numpy.frombuffer(data, dtype="=u4"))
    labels = frame.columns.get_level_values(0)
    result = (frame.rename(columns=new_labels(labels, renamed)) if renamed else frame).assign()
    lower_levels = ("",) * (frame.columns.nlevels - 1)
    for name, values in columns.items():
        # A bare array would be copied.
        column = pandas.Series(values, index=result.index, copy=False)
        result[(name, *lower_levels) if lower_levels else name] = column
    return result


def polars_with(frame: polars.DataFrame, renamed: dict[str, str], added: list[ResultColumn]) -> polars.DataFrame:
    """A new frame that has the results after the columns of `frame`."""
    import polars

    columns = []
    for name, data, texts in added:
        if texts is None:
            columns.append(polars.Series(name, array.array("d", data).tolist(), polars.Float64).fill_nan(None))
        else:
            codes = polars.Series(array.array("I", data).tolist(), dtype=polars.UInt32)
            columns.append(polars.Series(name, [None, *texts[1:]], polars.String).gather(codes))
    return frame.rename(new_labels(frame.columns, renamed)).hstack(columns)
