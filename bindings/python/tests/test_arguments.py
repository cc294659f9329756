import numpy
import pandas
import pytest
import uscs

RULES = uscs.RuleSet.load("d2487-17")
CLAY = {"fines": 90, "ll": 40, "pl": 20}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: uscs.classify(**CLAY, round="no"), "`round` must be True or False"),
        (lambda: uscs.classify(**CLAY, estimate=None), "`estimate` must be True or False"),
        (lambda: uscs.classify(fines=pandas.Series([90, 80])), "classify_table"),
        (lambda: uscs.classify(**CLAY, rules="\ud800"), "file"),
        (lambda: uscs.classify_table([CLAY], borderline=numpy.ones(2)), "`borderline` must be True or False"),
        (lambda: uscs.classify_table([CLAY], scale="\ud800"), "`scale` cannot be"),
        (lambda: uscs.RuleSet.parse(b"format = 2"), "`text` must be text"),
        (lambda: RULES.classify(**CLAY, rules="d2488"), "these rules are `d2487-17`"),
        (lambda: RULES.explain(**CLAY, why_not=3), "`why_not` must be text"),
        (lambda: RULES.flowchart(start=3), "`start` must be text"),
        (lambda: RULES.plasticity_chart(ll=40), "`ll` cannot apply with no table"),
        (lambda: RULES.check(budget=float("nan")), "`budget` is a number"),
    ],
)
def test_a_wrong_argument_is_an_error_that_names_it(call, words):
    with pytest.raises(uscs.Error, match=words):
        call()


def test_the_values_of_numpy_and_pandas_are_arguments_too():
    assert uscs.classify(gravel=0, fines=49.6, ll=40, pl=20, round=numpy.True_).symbol == "CL"
    assert uscs.classify_table([CLAY], estimate=numpy.False_)[0]["uscs_symbol"] == "CL"
    assert RULES.check(budget=numpy.int64(10**8)) == []
    curve = {4.75: 100, 0.075: 60}
    assert RULES.flowchart(passing=pandas.Series(curve)) == RULES.flowchart(passing=curve)


@pytest.mark.parametrize("name", ["chart.png", "absent/chart.svg"])
def test_a_picture_is_saved_as_svg_or_not_at_all(name, tmp_path):
    with pytest.raises(uscs.Error, match="cannot write"):
        RULES.flowchart().save(tmp_path / name)
    assert not list(tmp_path.iterdir())
