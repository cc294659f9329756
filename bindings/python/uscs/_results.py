"""Results, as plain data. Their fields follow the program's JSON."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ._errors import SampleError

# A value that no float holds exactly is text, such as "(100/3)".
Witness = dict[str, float | bool | str]


class Group(NamedTuple):
    """A group symbol with its name."""

    symbol: str
    name: str

    def __str__(self) -> str:
        return f"{self.symbol}, {self.name}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """What the rules say of one sample."""

    status: Literal["ok", "incomplete"]
    """Whether both the symbol and the name are settled."""
    symbol: str | None
    """The group symbol, if every candidate has the same one."""
    name: str | None
    """The group name, if it is settled."""
    designation: str | None
    """The symbol as it is written on a log, such as `A-6(10)`."""
    outputs: dict[str, float | None]
    """The rule set's own numbers, such as a group index. One that needs a missing test is None."""
    ratings: dict[str, str | None] = field(default_factory=dict)
    """The value of each rating, such as a frost group. One that is not settled is None."""
    needs: list[str]
    """The missing tests that could change the result."""
    candidates: list[Group]
    """The groups that are still possible."""
    warnings: list[str]
    """Remarks on the tests."""
    values: dict[str, float | bool | str]
    """The inputs as they were used, whether given or derived."""
    borderline: str | None
    """The borderline symbol, if it was asked for and there is one."""
    rules: dict[str, str] = field(default_factory=dict, compare=False)
    """The `id` and `sha256` of the rule set that gave the result. Results are compared without it."""

    def __str__(self) -> str:
        symbol = self.designation or self.symbol
        if self.status == "ok":
            return f"{symbol}, {self.name}"
        needs = ", ".join(self.needs)
        if symbol is not None:
            return f"{symbol}; the name needs {needs}"
        *others, last = dict.fromkeys(group.symbol for group in self.candidates) or ["no class"]
        choices = f"{', '.join(others)} or {last}" if others else last
        return f"incomplete: needs {needs}; could be {choices}"

    def __repr__(self) -> str:
        warnings = "".join(f"; warning: {warning}" for warning in self.warnings)
        ratings = "".join(f"; {name}: {value or '?'}" for name, value in self.ratings.items())
        return f"<Result {self}{ratings}{warnings}>"


@dataclass(frozen=True, kw_only=True, repr=False)
class Finding:
    """A fault in a rule set."""

    kind: str
    """Such as `gap`, `overlap` or `claim`."""
    message: str
    """The fault in a sentence."""
    location: str
    """Its `file:line`."""
    node: str | None
    """The node, if the fault is in one."""
    claim: str | None
    """The claim, if the fault is that one is broken or covers no soil."""
    where: str | None
    """The soils that fall into the fault, as a condition."""
    witness: Witness | None
    """One such soil, as arguments for `classify` or `explain`."""
    parent_entry: str | None = None
    """For `parent_changed`, the parent's lines as they are now, unless it has removed the entry."""
    variant_entry: str | None = None
    """For `parent_changed`, the variant's lines."""

    def __str__(self) -> str:
        where = f", where {self.where}" if self.where else ""
        return f"{self.kind} at {self.location}: {self.message}{where}"

    def __repr__(self) -> str:
        return f"<Finding {self}>"


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """One side of a difference. A gap or an overlap has neither a symbol nor `no_class`."""

    symbol: str | None
    """The group symbol."""
    name: str | None
    """The group name."""
    designation: str | None
    """The designation of the witness."""
    formulas: dict[str, str]
    """The formula of each output, with its definitions expanded."""
    no_class: str | None
    """Why the rules give these soils no class, where they do so on purpose."""

    def __str__(self) -> str:
        if self.symbol is None:
            return f"no class ({self.no_class or 'a gap or an overlap'})"
        return f"{self.designation or self.symbol}, {self.name}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Difference:
    """Soils that have one outcome under the old rules and another under the new."""

    old: Outcome
    """The outcome under the old rules."""
    new: Outcome
    """The outcome under the new rules."""
    where: str
    """The soils, as a condition."""
    witness: Witness
    """One such soil, as arguments for `classify` or `explain`."""

    def __str__(self) -> str:
        if str(self.old) == str(self.new):
            return f"{self.old} has another formula, where {self.where}"
        return f"{self.old} becomes {self.new}, where {self.where}"

    def __repr__(self) -> str:
        return f"<Difference {self}>"


def result_from(record: dict[str, Any]) -> Result:
    """The result in the library's JSON for one sample. One that is in error raises `SampleError`."""
    if record["error"] is not None:
        raise SampleError(record["error"])
    return Result(
        status=record["status"],
        symbol=record["symbol"],
        name=record["name"],
        designation=record["designation"],
        outputs=record["outputs"],
        ratings=record["ratings"],
        needs=record["needs"],
        candidates=[Group(group["symbol"], group["name"]) for group in record["candidates"]],
        warnings=record["warnings"],
        values=record["values"],
        borderline=record.get("borderline"),
        rules=record["rules"],
    )


def finding_from(record: dict[str, Any]) -> Finding:
    """The finding in the library's JSON."""
    return Finding(
        kind=record["kind"],
        message=record["message"],
        location=record["location"],
        node=record["node"],
        claim=record.get("claim"),
        parent_entry=record.get("parent_entry"),
        variant_entry=record.get("variant_entry"),
        where=record["where"],
        witness=record["witness"],
    )


def difference_from(record: dict[str, Any]) -> Difference:
    """The difference in the native module's JSON."""
    old, new = Outcome(**record["old"]), Outcome(**record["new"])
    return Difference(old=old, new=new, where=record["where"], witness=record["witness"])
