"""The results of running cases. Their fields follow the program's JSON."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, kw_only=True)
class FailedCase:
    """A case for which the rules do not give the expected result."""

    id: str
    """The sample's id, or the `file:line` of an example."""
    expected: str
    """What the case expects, or the other program's answer."""
    got: str
    """What the rules give."""


@dataclass(frozen=True, kw_only=True)
class Cause:
    """Failures that one comparison explains, or those that none does."""

    comparison: str | None
    """Such as `cu >= 4`, which also stands for its opposite. None for the failures that none explains."""
    cite: str | None
    """The clause in which the rules ask it."""
    message: str
    """The mistake in words."""
    cases: list[str]
    """The ids of the failures."""


@dataclass(frozen=True, kw_only=True)
class CaseResults:
    """What `RuleSet.test` found."""

    passed: int
    """The number of cases that gave the expected result."""
    skipped: int
    """The number of rows that expect nothing."""
    failures: list[FailedCase]
    """The other cases, in the order of the table."""
    causes: list[Cause]
    """The failures by cause, largest group first. Each failure is in one."""


def case_results_from(record: dict[str, Any]) -> CaseResults:
    """The results in the library's JSON."""
    return CaseResults(
        passed=record["passed"],
        skipped=record["skipped"],
        failures=[FailedCase(id=it["id"], expected=it["expected"], got=it["got"]) for it in record["failures"]],
        causes=[
            Cause(comparison=it["comparison"], cite=it["cite"], message=it["message"], cases=it["cases"])
            for it in record["causes"]
        ],
    )
