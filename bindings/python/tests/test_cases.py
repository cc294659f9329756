"""The program's cases, through every way in from Python. Their answers are model-computed."""

import csv
import io
import math
import re

import pandas
import polars
import pytest
import uscs
from conftest import PROJECT, program

pytestmark = pytest.mark.filterwarnings("ignore::uscs.ReadWarning")

FOLDER = PROJECT / "tests/data/cases"
TABLES = [(rules, path) for rules in ["d2487-11", "d2487-17"] for path in sorted(FOLDER.glob("*.csv"))]
TABLES += [(path.stem.removesuffix("-edges"), path) for path in sorted(FOLDER.glob("systems/*.csv"))]
each_table = pytest.mark.parametrize(("rules", "path"), TABLES, ids=lambda it: getattr(it, "stem", it))


def as_flags(text):
    """A message with each keyword argument written as the program's flag."""
    return text and re.sub(r'`(\w+)="([^"]*)"`', lambda it: f"`--{it[1].replace('_', '-')} {it[2]}`", text)


def read(text):
    return list(csv.DictReader(io.StringIO(text)))


def as_python(cell):
    try:
        number = float(cell)
    except ValueError:
        return cell or None
    return number if len(cell) < 16 and math.isfinite(number) else cell


def test_every_rule_set_with_cases_is_tried():
    assert {"aashto-m145", "d2488", "usda-texture", "d2487-17-es"} <= {rules for rules, _ in TABLES}


@each_table
def test_one_sample_at_a_time(rules, path):
    for case in read(path.read_text(encoding="utf-8")):
        tests = {name: as_python(cell) for name, cell in case.items() if not name.startswith(("id", "expect_"))}
        if case.get("expect_status") == "error":
            with pytest.raises(uscs.SampleError):
                uscs.classify(rules=rules, **tests)
            continue
        result = uscs.classify(rules=rules, **tests)
        assert result.status == case.get("expect_status", "ok"), case
        for key in ["symbol", "name", "designation"]:
            if f"expect_{key}" in case:
                assert (getattr(result, key) or "") == case[f"expect_{key}"], case
        symbols = sorted({group.symbol for group in result.candidates})
        assert " ".join(symbols) == case.get("expect_candidates", ""), case


@each_table
@pytest.mark.parametrize("kind", ["path", "dicts", "pandas", "polars"])
def test_a_table_agrees_with_the_program(rules, path, kind):
    expected = read(program("classify", path, "--rules", rules, "--format", "csv").stdout)
    dicts = [{name: as_python(cell) for name, cell in row.items()} for row in read(path.read_text(encoding="utf-8"))]
    if kind == "pandas":
        rows = uscs.classify_table(pandas.DataFrame(dicts), rules).to_dict("records")
    elif kind == "polars":
        rows = uscs.classify_table(polars.read_csv(path, infer_schema_length=0), rules).to_dicts()
    else:
        rows = uscs.classify_table(path if kind == "path" else dicts, rules)
    assert len(rows) == len(expected) > 0
    for row, wanted in zip(rows, expected, strict=True):
        assert list(row) == list(wanted)
        for name in (name for name in wanted if name.startswith("uscs_")):
            if pandas.isna(row[name]):
                assert wanted[name] == "", (name, wanted)
            elif isinstance(row[name], float):
                assert row[name] == pytest.approx(float(wanted[name]), rel=1e-5), (name, wanted)
            elif name == "uscs_warnings":
                assert as_flags(row[name]) == wanted[name], (name, wanted)
            elif name != "uscs_error" or kind == "path":
                assert row[name] == wanted[name], (name, wanted)
