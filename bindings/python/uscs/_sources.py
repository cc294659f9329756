"""Whatever holds samples, and the arguments that say how to read it, as the native module takes them."""

from __future__ import annotations

import io
import logging
import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from . import _arguments, _frames, _native
from ._arguments import Path
from ._errors import ReadError, ReadWarning

if TYPE_CHECKING:
    import pandas
    import polars

Samples: TypeAlias = "Path | Iterable[Path] | Iterable[Mapping[Any, object]] | pandas.DataFrame | polars.DataFrame"


class Reading(TypedDict, total=False):
    """How a table is read. Each is the program's flag of the same name."""

    map: Mapping[str, str | list[str] | None]
    columns: Path
    sheet: str | int | Sequence[str | int]
    decimal: Literal["point", "comma"]
    encoding: str
    scale: Literal["percent", "fraction"]
    sieve_unit: Literal["mm", "um", "number", "inch"]
    sieve_values: Literal["passing", "cumulative", "retained", "mass", "cumulative-mass"]
    pair_limits: bool
    estimate: bool
    layout: Literal["row-per-sample", "column-per-sample", "row-per-sieve", "row-per-test", "pairs"]
    range: str
    header_rows: int
    cell: Mapping[str, str]
    all_sheets: bool
    stack: bool
    join: bool
    zero_limits: Literal["non-plastic", "missing"]


def listed(samples: object) -> object:
    """`samples` as a frame, or as a list that has only paths or only dicts."""
    if _frames.is_pandas(samples) or _frames.is_polars(samples):
        return samples
    if isinstance(samples, str | os.PathLike):
        return [samples]
    expected = "give a path, a list of paths, a list of dicts, or a pandas or polars DataFrame"
    # An open file or a single column would be iterated, and its text taken for the names of files.
    is_column = hasattr(samples, "to_frame")
    if is_column or isinstance(samples, Mapping | bytes | io.IOBase) or not isinstance(samples, Iterable):
        raise ReadError(f"cannot read samples from a value of type {type(samples).__name__}; {expected}")
    items = list(samples)
    kind = str | os.PathLike if are_paths(items) else Mapping
    for index, item in enumerate(items):
        if not isinstance(item, kind):
            raise ReadError(f"item {index} is of type {type(item).__name__}; {expected}")
    return items


def are_paths(samples: object) -> bool:
    """Whether what `listed` gave is a list of files."""
    return isinstance(samples, list) and len(samples) > 0 and isinstance(samples[0], str | os.PathLike)


def source(samples: Any, reading: Reading) -> _native.Source:
    """The source for what `listed` gave."""
    settings = [(name, text) for name, value in reading.items() for text in _setting_texts(name, value)]
    columns_file = reading.get("columns")
    if columns_file is not None:
        columns_file = _arguments.path("columns", columns_file, ReadError)
    if are_paths(samples):
        paths = [_arguments.path("samples", path, ReadError) for path in samples]
        return _native.Source.files(paths, settings, columns_file)
    if _frames.is_pandas(samples):
        columns = _frames.columns_of_pandas(samples)
    elif _frames.is_polars(samples):
        columns = _frames.columns_of_polars(samples)
    else:
        keys = dict.fromkeys(key for row in samples for key in row)
        columns = [(_frames.header(key), [row.get(key) for row in samples]) for key in keys]
    mapped = {text.partition("=")[2] for name, text in settings if name == "map"}
    return _native.Source.columns(_frames.with_repeats_restored(columns, mapped), settings, columns_file)


def _setting_texts(name: str, value: object) -> list[str]:
    """A value as the flag would be given it, once for each time that the flag would be repeated."""
    if value is None or name == "columns":
        return []
    if name in ("pair_limits", "estimate", "all_sheets", "stack", "join"):
        return [str(_arguments.flag(name, value)).lower()]
    if isinstance(value, Mapping):
        # A list gives the header in each of several tables. A tuple is one header in several rows.
        labels = {test: label if isinstance(label, list) else [label] for test, label in value.items()}
        return [f"{_arguments.printable(test)}={_frames.header(label)}" for test in labels for label in labels[test]]
    if isinstance(value, list | tuple):
        return [_arguments.printable(item) for item in value]
    return [_arguments.printable(value)]


def report(cautions: list[str], notes: list[str]) -> None:
    """Passes on what the program would print beside its results. Call it from the public function itself."""
    for note in notes:
        logging.getLogger("uscs").info("%s", note)
    if cautions:
        warnings.warn("\n".join(cautions), ReadWarning, stacklevel=3)
