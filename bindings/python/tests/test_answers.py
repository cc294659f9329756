import pytest
import uscs

RULES = uscs.RuleSet.load("d2487-17")
ROWS = [
    {"id": "A", "fines": 90, "ll": 50, "pi": 30, "theirs": "CL", "expect_symbol": "CH"},
    {"id": "B", "fines": 90, "ll": 40, "pi": 20, "theirs": "cl", "expect_symbol": "CL"},
    {"id": "C", "fines": 90, "ll": 40, "pi": 20, "theirs": "refused", "expect_symbol": "CL"},
]


def test_wrong_answers_are_grouped_by_cause():
    results = RULES.test(ROWS, answers="theirs")
    assert results.passed == 1
    assert results.failures[0] == uscs.FailedCase(id="A", expected="CL", got="CH, Fat clay")
    assert [(cause.comparison, cause.cases) for cause in results.causes] == [("ll < 50", ["A"]), (None, ["C"])]


def test_without_answers_it_runs_the_expect_columns_or_the_examples():
    assert RULES.test(ROWS) == uscs.CaseResults(passed=3, skipped=0, failures=[], causes=[])
    examples = RULES.test()
    assert examples.passed > 0 and examples.failures == []


@pytest.mark.parametrize("cases", [ROWS, None])
def test_answers_need_their_column(cases):
    with pytest.raises(uscs.ReadError, match="answers"):
        RULES.test(cases, answers="absent")
