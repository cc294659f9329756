import json
import xml.etree.ElementTree

import pytest
import uscs
from conftest import program

GAP = """
format = 2
id = "draft"
start = "soil"
nodes.soil.branches = [
  { when = "fines < 35", symbol = "<b>", name = "coarse soil" },
  { when = "fines >= 50", symbol = "F", name = "fine soil" },
]
"""


@pytest.mark.parametrize("id", uscs.RuleSet.builtin_ids())
def test_each_built_in_set_agrees_with_the_program(id):
    rules = uscs.RuleSet.load(id)
    checked = json.loads(program("check", id, "--format", "json").stdout)
    assert (rules.id, rules.hash) == (id, checked["rules"]["sha256"])
    assert [it.message for it in rules.check()] == [it["message"] for it in checked["findings"]]
    assert rules.flowchart() == program("draw", "flowchart", "--rules", id).stdout


def test_the_witness_of_a_finding_shows_it():
    rules = uscs.RuleSet.parse(GAP, "draft.toml")
    [gap] = rules.check()
    assert (gap.kind, gap.node) == ("gap", "soil") and repr(gap).startswith("<Finding gap at draft.toml:")
    with pytest.raises(uscs.SampleError):
        rules.classify(**gap.witness)
    assert "soil" in rules.explain(**gap.witness)


def test_the_witness_of_each_difference_shows_it():
    differences = uscs.RuleSet.load("d2487-17").diff("is-1498")
    both_classified = [it for it in differences if it.old.symbol and it.new.symbol]
    assert len(both_classified) > 10
    for difference in both_classified:
        assert uscs.classify(**difference.witness).name == difference.old.name
        assert uscs.classify(**difference.witness, rules="is-1498").name == difference.new.name


def test_an_analysis_that_does_not_finish_proves_nothing():
    rules = uscs.RuleSet.load("d2487-17")
    for analysis in [lambda: rules.check(budget=10), lambda: rules.diff(rules, budget=10)]:
        with pytest.raises(uscs.NotProvedError, match="`budget=`"):
            analysis()
    with pytest.raises(uscs.Error, match="budget"):
        rules.check(budget=-1)


def test_a_rule_file_is_read_afresh_and_its_mistakes_have_lines(tmp_path):
    path = tmp_path / "draft.toml"
    path.write_text(GAP)
    assert uscs.classify(rules=path, fines=60).symbol == "F"
    path.write_text(GAP.replace("fines >=", "fnes >="))
    with pytest.raises(uscs.RuleError, match="draft.toml:7"):
        uscs.classify(rules=path, fines=60)
    for not_rules in ["d2487-71", None]:
        with pytest.raises(uscs.RuleError):
            uscs.classify(rules=not_rules, fines=60)


def test_an_explanation_is_the_programs_and_stays_text_in_a_notebook():
    explanation = uscs.RuleSet.load("d2487-17").explain(fines=60, ll=30, pl=20, why_not="ML")
    assert explanation.startswith("CL") and "ML" in explanation
    assert "<b>" not in uscs.RuleSet.parse(GAP).explain(fines=10)._repr_html_()
    with pytest.raises(uscs.SampleError):
        uscs.RuleSet.load("d2487-17").explain(fines="9O")


def test_pictures_are_svg_with_their_samples(tmp_path):
    rules = uscs.RuleSet.load("d2487-17")
    chart = rules.plasticity_chart([{"id": "<S&1>", "ll": 40, "pl": 20}])
    chart.save(tmp_path / "chart.svg")
    assert "<S&1>" in "".join(xml.etree.ElementTree.parse(tmp_path / "chart.svg").getroot().itertext())
    triangle = uscs.RuleSet.load("usda-texture").texture_chart()
    for picture in [rules.plasticity_chart(), rules.flowchart(fines=60), triangle]:
        assert xml.etree.ElementTree.fromstring(picture._repr_svg_()).tag.endswith("svg")
    assert rules.flowchart(fines=60) != rules.flowchart()
    with pytest.warns(uscs.ReadWarning, match="left out"):
        rules.plasticity_chart([{"ll": 40, "pl": 20}, {"ll": "4O", "pl": 20}])


def test_boundaries_are_samples_with_their_results():
    cases = uscs.RuleSet.load("d2487-17").boundaries()
    case = next(it for it in cases if it["boundary"] == "Cu exactly 4")
    assert case["d60"] / case["d10"] == case["cu"] == 4
    tests = {key: case[key] for key in ("gravel", "sand", "fines", "d10", "d30", "d60")}
    assert uscs.classify(**tests).symbol == case["expect_symbol"] == "GW"


def test_pin_gives_the_text_with_its_digests():
    variant = uscs.RuleSet.parse("format = 2\nid = 'v'\nextends = 'd2487-17'\ndefine.high_ll = 45\n")
    text = variant.pin()
    assert text.startswith("format = 3\n")
    assert '[based_on]\n"define.high_ll" = ' in text
    assert uscs.RuleSet.parse(text).pin() == text


def test_flat_gives_one_file_with_the_same_results():
    rules = uscs.RuleSet.load("d2487-17-es")
    text = rules.flat()
    assert "\nextends" not in text
    assert uscs.RuleSet.parse(text).diff(rules) == []
