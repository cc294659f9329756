import re

import pytest
import uscs

LEAN = "id,fines,LL,PL\nS1,90,40,20\n"


def files(folder, *texts):
    paths = [folder / f"{number}.csv" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


def symbols(samples, **reading):
    return [row["uscs_symbol"] for row in uscs.classify_table(samples, **reading)]


def hints(samples):
    """The arguments that the refusal suggests, as Python reads them."""
    with pytest.raises(uscs.ReadError) as refusal:
        uscs.classify_table(samples)
    return [eval(f"dict({hint})") for hint in re.findall(r"`(\w+=[^`]+)`", str(refusal.value))]


def test_stacked_rows_name_their_files(tmp_path):
    paths = files(tmp_path, LEAN, LEAN.replace("40", "60"))
    rows = uscs.classify_table(paths, stack=True)
    assert [(row["uscs_symbol"], row["uscs_file"], row["uscs_sheet"]) for row in rows] == [
        ("CL", str(paths[0]), None),
        ("CH", str(paths[1]), None),
    ]
    with pytest.raises(uscs.ReadError, match="`stack=True` cannot be used with `join=True`"):
        uscs.classify_table(paths, stack=True, join=True)


@pytest.mark.parametrize("name", ["stack", "join", "all_sheets"])
def test_a_table_in_memory_refuses_what_is_for_several(name):
    with pytest.raises(uscs.ReadError, match=f"`{name}=True` is for"):
        uscs.classify_table([{"fines": 90}], **{name: True})


@pytest.mark.filterwarnings("ignore::uscs.ReadWarning")
def test_a_hint_with_several_values_works_when_it_is_pasted(tmp_path):
    sieves = "ID,Sample,fines\n1,North,90\n2,South,95\n"
    paths = files(tmp_path, sieves, "ID,Name,LL,PL\n1,South,60,20\n2,North,40,20\n")
    by_name, by_id = hints(paths)
    assert by_name == {"map": {"id": ["Sample", "Name"]}}
    assert symbols(paths, **by_name) == ["CL", "CH"]
    assert symbols(paths, **by_id) == ["CH", "CL"]


@pytest.mark.filterwarnings("ignore::uscs.ReadWarning")
def test_zero_limits_may_mean_either(tmp_path):
    paths = files(tmp_path, "gravel,fines,LL,PL\n0,30,0,0\n")
    assert symbols(paths, zero_limits="non-plastic") == ["SM"]
    assert symbols(paths, zero_limits="missing") == [None]


@pytest.mark.filterwarnings("ignore::uscs.ReadWarning")
def test_a_form_is_read_by_its_positions(tmp_path):
    paths = files(tmp_path, "Flow,40\nThread,20\nid,fines\nS1,90\nS2,95\n")
    reading = {"layout": "row-per-sample", "range": "A3:B4", "header_rows": 1, "cell": {"ll": "B1", "pl": "B2"}}
    assert symbols(paths, **reading) == ["CL"]
