import decimal
import fractions

import numpy
import pandas
import pytest
import uscs


@pytest.mark.parametrize("number", [float, numpy.float64, numpy.float32, decimal.Decimal, fractions.Fraction, str])
def test_a_number_means_its_shortest_decimal(number):
    result = uscs.classify(gravel=0, sand=98, fines=2, d10=number("0.1"), d30=number("0.25"), d60=number("0.6"))
    assert (result.symbol, result.values["cu"]) == ("SW", 6)


@pytest.mark.parametrize("missing", [None, float("nan"), numpy.float32("nan"), pandas.NA, decimal.Decimal("NaN"), ""])
def test_a_missing_test_is_never_guessed(missing):
    result = uscs.classify(fines=95, ll=62, pl=missing)
    assert (result.status, result.symbol, result.needs) == ("incomplete", None, ["pi"])
    assert result.candidates == [("CH", "Fat clay"), ("MH", "Elastic silt")]


@pytest.mark.parametrize(
    ("tests", "words"),
    [
        ({"fines": 120}, "fines"),
        ({"fines": float("inf")}, "not a number"),
        ({"fines": True}, "not a number"),
        ({"fines": [1, 2]}, "not a number"),
        ({"fines": "\ud800"}, "not a number"),
        ({"fnes": 60}, "did you mean `fines`"),
        ({"ll": 40, "LL": 41}, "given twice"),
        ({"passing": [1, 2]}, "for each size in mm"),
        ({"passing": {"No. 4": 80}}, "passing_No. 4"),
        ({"rules": "aashto-m145", "dilatancy": "slow"}, "no input `dilatancy`"),
    ],
)
def test_bad_input_raises_an_error_that_says_why(tests, words):
    with pytest.raises(uscs.SampleError, match=words) as raised:
        uscs.classify(**tests)
    assert isinstance(raised.value, uscs.Error) and isinstance(raised.value, ValueError)


def test_flags_outputs_and_options():
    assert uscs.classify(peat=True).symbol == uscs.classify(peat=numpy.True_).symbol == "PT"
    result = uscs.RuleSet.load("aashto-m145").classify(fines=55, ll=40, pi=25)
    assert (result.designation, result.outputs) == ("A-6(10)", {"group_index": 10})
    near = {"gravel": 0, "fines": 49.6, "LL": 40, "PL": 20}
    assert [uscs.classify(**near, round=round).symbol for round in [False, True]] == ["SC", "CL"]
    assert uscs.classify(**near, borderline=True).borderline == "SC/CL"
    gap = {"passing": {2: 100, 0.063: 26}, "ll": 31, "pl": 15}
    assert [uscs.classify(**gap, estimate=estimate).symbol for estimate in [False, True]] == [None, "SC"]


def test_a_repr_hides_no_warning():
    assert "U-line" in repr(uscs.classify(fines=90, ll=30, pi=28))
    assert repr(uscs.classify(fines=60, ll=40, pl=20)) == "<Result CL; the name needs gravel, sand>"


def test_ratings_are_in_results_and_in_frames():
    rules = uscs.RuleSet.parse("""
        format = 3
        id = "x"
        extends = "d2487-17"
        ratings.fill.branches = [{ symbols = ["CL"], value = "general" }, { otherwise = true, value = "unsuitable" }]
    """)
    assert uscs.classify(fines=95, ll=62, rules=rules).ratings == {"fill": "unsuitable"}
    assert uscs.classify(fines=95, ll=30, rules=rules).ratings == {"fill": None}
    frame = pandas.DataFrame({"fines": [95, 95], "ll": [30, 62], "pi": [12, 40]})
    assert list(uscs.classify_table(frame, rules=rules)["uscs_fill"]) == ["general", "unsuitable"]
