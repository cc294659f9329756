"""Classifies a whole table."""

from __future__ import annotations

import array
import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, overload

from . import _frames, _sources
from ._arguments import Path, flag
from ._rules import DEFAULT_RULES, Rules, rule_set
from ._sources import Reading

if TYPE_CHECKING:
    import pandas
    import polars
    from typing_extensions import Unpack

    from ._native import ResultColumn


@overload
def classify_table(
    samples: pandas.DataFrame,
    rules: Rules = ...,
    *,
    round: bool = ...,
    borderline: bool = ...,
    against: str | None = ...,
    **reading: Unpack[Reading],
) -> pandas.DataFrame: ...


@overload
def classify_table(
    samples: polars.DataFrame,
    rules: Rules = ...,
    *,
    round: bool = ...,
    borderline: bool = ...,
    against: str | None = ...,
    **reading: Unpack[Reading],
) -> polars.DataFrame: ...


@overload
def classify_table(
    samples: Path | Iterable[Path] | Iterable[Mapping[Any, object]],
    rules: Rules = ...,
    *,
    round: bool = ...,
    borderline: bool = ...,
    against: str | None = ...,
    **reading: Unpack[Reading],
) -> list[dict[str, Any]]: ...


def classify_table(
    samples: Any,
    rules: Rules = DEFAULT_RULES,
    *,
    round: bool = False,
    borderline: bool = False,
    against: str | None = None,
    **reading: Unpack[Reading],
) -> Any:
    """Classifies each sample of a table, and gives the table back with the `uscs_` columns of the program's CSV.

    A pandas or polars frame gives a new frame of the same kind, with the same index, order and columns. A list of
    dicts, a path, or a list of paths gives a list of dicts. Headers are read as those of a file are. A bad
    row has `uscs_status` "error" and the reason in `uscs_error`, and costs no other row.

    >>> import uscs
    >>> rows = uscs.classify_table([{"Fines (%)": 90, "Liquid limit": 40, "PL": 20}])
    >>> rows[0]["uscs_symbol"], rows[0]["uscs_name"]
    ('CL', 'Lean clay')

    Args:
        samples: The table.
        rules: A rule set, the id of a built-in one, or the path of a rule file.
        round: Classify on whole percentages and limits.
        borderline: Also give borderline symbols.
        against: The header of a column of logged labels, to check against the tests.
        reading: The program's flags for reading a file, such as `map={"ll": "Liquid"}`, `sheet="Limits"`,
            `scale="fraction"`, `range="A6:D11"`, `cell={"ll": "H13"}` or `columns="lab.toml"`. Several files or
            sheets are joined, unless `stack=True` puts their samples one after another.

    Raises:
        ReadError: The table cannot be read, has no tests, or is unclear.

    Warns:
        ReadWarning: Something was assumed, or a column that looks like a test was not read.
    """
    native = rule_set(rules)._native
    samples = _sources.listed(samples)
    if isinstance(samples, list) and not samples:
        return []
    is_file = _sources.are_paths(samples)
    source = _sources.source(samples, reading)
    labels = None if against is None else _frames.header(against)
    table = native.classify_table(source, flag("round", round), flag("borderline", borderline), labels)
    columns, renamed, cautions, notes = table
    _sources.report(cautions, notes)

    if _frames.is_pandas(samples):
        return _frames.pandas_with(samples, renamed, columns)
    if _frames.is_polars(samples):
        return _frames.polars_with(samples, renamed, columns)
    names = [name for name, _, _ in columns]
    results = [dict(zip(names, cells, strict=True)) for cells in zip(*map(_cells, columns), strict=True)]
    if is_file:
        return results
    own_cells = ({renamed.get(key, key): cell for key, cell in row.items()} for row in samples)
    return [own | result for own, result in zip(own_cells, results, strict=True)]


def _cells(column: ResultColumn) -> list[Any]:
    """The values of a column, with None for an empty one."""
    _, data, texts = column
    if texts is None:
        return [None if math.isnan(number) else number for number in array.array("d", data)]
    choices = [None, *texts[1:]]
    return [choices[code] for code in array.array("I", data)]
