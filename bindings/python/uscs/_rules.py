"""Rule sets, and what they say of one sample."""

from __future__ import annotations

import functools
import json
import numbers
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _arguments, _native, _sources
from ._arguments import Path, flag, optional_text
from ._cases import CaseResults, case_results_from
from ._display import Explanation, Picture
from ._errors import Error, ReadError, RuleError, SampleError
from ._results import (
    Difference,
    Finding,
    Result,
    difference_from,
    finding_from,
    result_from,
)
from ._sources import Reading, Samples

if TYPE_CHECKING:
    from typing_extensions import Unpack

Rules: TypeAlias = "RuleSet | Path"

DEFAULT_RULES = "d2487-17"


class RuleSet:
    """A classification system, from a rule file or built in. It never changes, and threads may share it.

    >>> import uscs
    >>> rules = uscs.RuleSet.load("d2487-17")
    >>> rules.check(), rules.diff("d2487-11")
    ([], [])
    """

    __slots__ = ("_native",)

    def __init__(self, native: _native.Rules) -> None:
        """Not for direct use: call `RuleSet.load` or `RuleSet.parse`."""
        if not isinstance(native, _native.Rules):
            raise RuleError(
                "make a rule set with `RuleSet.load(id_or_path)` or `RuleSet.parse(text)`"
            )
        self._native = native

    @staticmethod
    def load(id_or_path: Path) -> RuleSet:
        """Loads a built-in rule set by its id, or else a rule file by its path.

        Raises:
            RuleError: The file, or one that it extends, cannot be read or has a mistake.
        """
        if not isinstance(id_or_path, str | os.PathLike):
            raise RuleError(
                f"rules are named by an id or a path, not by {id_or_path!r}"
            )
        return RuleSet(
            _native.Rules.load(_arguments.path("rules", id_or_path, RuleError))
        )

    @staticmethod
    def parse(text: str, name: str = "rules.toml") -> RuleSet:
        """Loads the text of a rule file, which messages call `name`. A path in `extends` starts at the working folder.

        Raises:
            RuleError: The text, or a file that it extends, has a mistake.
        """
        return RuleSet(
            _native.Rules.parse(
                _arguments.printable(name), _arguments.text("text", text, RuleError)
            )
        )

    @staticmethod
    def builtin_ids() -> list[str]:
        """The ids of the built-in rule sets."""
        return _native.Rules.builtin_ids()

    @property
    def id(self) -> str:
        """The id that the rule file gives itself."""
        return self._native.id

    @property
    def title(self) -> str:
        """The title, for people."""
        return self._native.title

    @property
    def hash(self) -> str:
        """The SHA-256 that the program's results give for these rules."""
        return self._native.hash

    def classify(self, **arguments: Any) -> Result:
        """`uscs.classify` under these rules."""
        if "rules" in arguments:
            raise RuleError(
                f"these rules are `{self.id}`; for others, call `uscs.classify(rules=...)`"
            )
        return classify(rules=self, **arguments)

    def explain(
        self,
        *,
        why_not: str | None = None,
        passing: Mapping[float, object] | None = None,
        round: bool = False,
        borderline: bool = False,
        estimate: bool = False,
        **tests: object,
    ) -> Explanation:
        """A sample's result with its values, each step of its path with its clause, and the nearest boundaries.

        It takes the arguments of `uscs.classify`. With a symbol as `why_not`, it also says where the sample leaves
        every path to that symbol. A soil that the rules give no class is explained like any other.

        Raises:
            SampleError: A value cannot be read, or contradicts another.
        """
        sample = _typed_in(tests, passing, estimate)
        symbol = optional_text("why_not", why_not)
        return Explanation(
            self._native.explain(
                sample, flag("round", round), flag("borderline", borderline), symbol
            )
        )

    def check(self, *, budget: int | None = None) -> list[Finding]:
        """Every gap, overlap, dead branch and broken claim. An empty list proves that there is none, for any soil.

        Raises:
            NotProvedError: The analysis took more steps than `budget`, or than the default.
        """
        return [
            finding_from(record)
            for record in json.loads(self._native.check(_steps(budget)))
        ]

    def boundaries(self, *, budget: int | None = None) -> list[dict[str, Any]]:
        """Samples on, just under and just over every comparison, as `uscs paths --boundaries` gives them.

        Each has its tests, `expect_symbol`, `expect_name` and `boundary`. An empty cell is `None`.

        Raises:
            NotProvedError: The analysis took more steps than `budget`, or than the default.
        """
        cases: list[dict[str, Any]] = json.loads(
            self._native.boundaries(_steps(budget))
        )
        return cases

    def pin(self) -> str:
        """The text of this variant's file as `uscs rules pin` would leave it, with `[based_on]`. It writes no file.

        Raises:
            RuleError: The rules extend nothing, or format 3 would refuse the file or change its meaning.
        """
        return self._native.pin()

    def flat(self) -> str:
        """The text of one self-contained rule file with the same results, as `uscs rules show --flat` gives it.

        Raises:
            RuleError: One file cannot say the same, or could not be proved to.
        """
        return self._native.flat()

    def diff(self, new: Rules, *, budget: int | None = None) -> list[Difference]:
        """Each pair of different outcomes that some soil has under these rules and under `new`.

        An empty list proves that the two classify every soil alike. If their top sizes differ, the list covers only
        the soils that pass the smaller one, and is never empty.

        Raises:
            NotProvedError: The analysis took more steps than `budget`, or the two cannot be compared on every soil.
        """
        records = json.loads(self._native.diff(rule_set(new)._native, _steps(budget)))
        return [difference_from(record) for record in records]

    def test(
        self,
        cases: Samples | None = None,
        *,
        answers: str | None = None,
        **reading: Unpack[Reading],
    ) -> CaseResults:
        """Runs a table of cases that has `expect_` columns, or else the rule file's examples.

        `answers` names a column of another program's symbols, which is then the only one that is checked.

        Raises:
            Error: The table cannot be read, or there is nothing to check.
        """
        if cases is None and answers is not None:
            raise ReadError(
                "`answers` cannot apply with no table; give the cases as the first argument"
            )
        record, cautions = self._native.test(
            _source(cases, reading), optional_text("answers", answers)
        )
        _sources.report(cautions, [])
        return case_results_from(json.loads(record))

    def flowchart(
        self,
        *,
        start: str | None = None,
        passing: Mapping[float, object] | None = None,
        **tests: object,
    ) -> Picture:
        """The flowchart, from the node `start` if one is named. Give a sample's tests to highlight its path.

        Raises:
            Error: There is no such node, or the sample cannot be read.
        """
        sample = (
            _typed_in(tests, passing, estimate=False)
            if tests or passing is not None
            else None
        )
        return Picture(self._native.flowchart(optional_text("start", start), sample))

    def plasticity_chart(
        self, samples: Samples | None = None, **reading: Unpack[Reading]
    ) -> Picture:
        """The plasticity chart with the zones of these rules, and any samples that `classify_table` would take.

        Raises:
            Error: The rules have no such chart, or the samples cannot be read.
        """
        svg, cautions = self._native.plasticity_chart(_source(samples, reading))
        _sources.report(cautions, [])
        return Picture(svg)

    def texture_chart(
        self, samples: Samples | None = None, **reading: Unpack[Reading]
    ) -> Picture:
        """The texture triangle with the zones of these rules, and any samples that `classify_table` would take.

        Raises:
            Error: The rules have no such chart, or the samples cannot be read.
        """
        svg, cautions = self._native.texture_chart(_source(samples, reading))
        _sources.report(cautions, [])
        return Picture(svg)

    def __repr__(self) -> str:
        return f"<RuleSet {self.id}: {self.title}>"


def classify(
    *,
    rules: Rules = DEFAULT_RULES,
    passing: Mapping[float, object] | None = None,
    round: bool = False,
    borderline: bool = False,
    estimate: bool = False,
    **tests: object,
) -> Result:
    """Classifies one sample. If a missing test matters, the result says which, and what is still possible.

    >>> import uscs
    >>> uscs.classify(passing={4.75: 100, 0.425: 80, 0.075: 30}, ll=25, pl="NP")
    <Result SM, Silty sand>

    Args:
        rules: A rule set, the id of a built-in one, or the path of a rule file.
        passing: The percent passing each sieve, by its size in mm.
        round: Classify on whole percentages and limits.
        borderline: Also give the borderline symbol.
        estimate: Read a curve across a gap of any width, with a warning.
        tests: Such as `gravel`, `sand`, `fines`, `ll`, `pl`, `pi`, `cu`, `cc`, `d10` and `peat`, and any that the
            rules declare. A value is a number, a bool, or text as in a cell: "NP" or "<5". A float means its
            shortest decimal. None and NaN are missing.

    Raises:
        SampleError: A value cannot be read or contradicts another, or the rules give the soil no class.
    """
    sample = _typed_in(tests, passing, estimate)
    record = rule_set(rules)._native.classify(
        sample, flag("round", round), flag("borderline", borderline)
    )
    return result_from(json.loads(record))


def rule_set(rules: Rules) -> RuleSet:
    """The rule set that an argument names. A file is read each time, as it may have been edited."""
    if isinstance(rules, RuleSet):
        return rules
    if isinstance(rules, str) and rules in _BUILTIN_IDS:
        return _builtin(rules)
    return RuleSet.load(rules)


_BUILTIN_IDS = frozenset(RuleSet.builtin_ids())
_builtin = functools.cache(RuleSet.load)


def _typed_in(
    tests: dict[str, object], passing: Mapping[float, object] | None, estimate: bool
) -> _native.TypedIn:
    cells = list(tests.items())
    if passing is not None:
        if not hasattr(passing, "items"):
            raise SampleError(
                "`passing` gives the percent for each size in mm, as in `passing={4.75: 80, 0.075: 30}`"
            )
        cells += [(f"passing_{size}", percent) for size, percent in passing.items()]
    for name, value in cells:
        if getattr(value, "ndim", 0) != 0:
            raise SampleError(
                f"`{name}` has a column of values; for several samples, call `uscs.classify_table`"
            )
    return _native.TypedIn(
        [(_arguments.printable(name), value) for name, value in cells],
        flag("estimate", estimate),
    )


def _steps(budget: object) -> int | None:
    if budget is None:
        return None
    if not isinstance(budget, numbers.Real) or not 0 <= float(budget) < 2**64:
        raise Error(
            f"`budget` is a number of steps, such as 100_000_000, and cannot be {budget!r}"
        )
    return int(float(budget))


def _source(samples: Samples | None, reading: Reading) -> _native.Source | None:
    if samples is not None:
        return _sources.source(_sources.listed(samples), reading)
    if reading:
        raise ReadError(
            f"`{next(iter(reading))}` cannot apply with no table; give the samples as the first argument"
        )
    return None
