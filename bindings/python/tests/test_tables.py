import io
import logging

import pandas
import polars
import pytest
import uscs

CLEAN_SAND = {"gravel": [0], "sand": [98], "fines": [2], "d10": [0.1], "d30": [0.25], "d60": [0.6]}


def test_a_frame_keeps_its_index_order_columns_and_every_row():
    rows = [[90, 40, 20], [None, None, None], ["Fines (%)", "LL", "PL"], ["9O", 40, 20], [90, 60, "NP"]]
    frame = pandas.DataFrame(rows, columns=["Fines (%)", "LL", "PL"], index=["b", "a", "a", "z", "c"])
    frame[7] = pandas.Timestamp("2020-01-01")
    before = frame.copy()
    result = uscs.classify_table(frame)
    pandas.testing.assert_frame_equal(frame, before)
    pandas.testing.assert_frame_equal(result[list(frame.columns)], before, check_column_type=False)
    assert list(result["uscs_status"]) == ["ok", "incomplete", "error", "error", "ok"]
    assert result["uscs_symbol"].iloc[0] == "CL" and "`9O`" in result["uscs_error"].iloc[3]


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float32", "Float64", "object", "category", "str"])
def test_each_pandas_type_means_its_shortest_decimal(dtype):
    assert list(uscs.classify_table(pandas.DataFrame(CLEAN_SAND).astype(dtype))["uscs_symbol"]) == ["SW"]


@pytest.mark.parametrize("dtype", [polars.Float64, polars.Float32, polars.String, polars.Decimal(6, 2)])
def test_each_polars_type_means_its_shortest_decimal(dtype):
    result = uscs.classify_table(polars.DataFrame(CLEAN_SAND).cast(dtype))
    assert result["uscs_symbol"].to_list() == ["SW"] and result["uscs_ll"].to_list() == [None]


def test_rows_stay_in_order_across_batches_and_threads():
    limits = [20 + row % 61 for row in range(10_000)]
    result = uscs.classify_table(pandas.DataFrame({"fines": 100, "ll": limits, "pl": 12}))
    assert list(result["uscs_ll"]) == limits
    assert list(result["uscs_symbol"]) == ["CL" if limit < 50 else "CH" for limit in limits]


def test_an_empty_table_gives_an_empty_one():
    assert uscs.classify_table([]) == []
    for kind in [pandas.DataFrame, polars.DataFrame]:
        result = uscs.classify_table(kind({"fines": [], "ll": []}))
        assert len(result) == 0 and "uscs_symbol" in result.columns


def test_earlier_results_are_kept_under_other_names():
    for kind in [pandas.DataFrame, polars.DataFrame]:
        first = uscs.classify_table(kind({"fines": [90], "ll": [40], "pl": [20]}))
        second = uscs.classify_table(first, "aashto-m145")
        assert [list(second[name]) for name in ["old_uscs_symbol", "uscs_symbol"]] == [["CL"], ["A-6"]]


def test_headers_in_two_rows_and_numbers_as_headers():
    labels = pandas.MultiIndex.from_tuples([("Percent passing", "No. 4"), ("Percent passing", "No. 200"), ("PL", "")])
    assert list(uscs.classify_table(pandas.DataFrame([[100, 30, "NP"]], columns=labels))["uscs_symbol"]) == ["SM"]
    rows = [{4.75: 100, 0.425: 80, 0.075: 30, "PL": "NP"}]
    assert uscs.classify_table(rows, sieve_unit="mm", sieve_values="passing")[0]["uscs_symbol"] == "SM"


@pytest.mark.parametrize("library", [pandas, polars])
def test_a_repeated_header_is_noticed_under_its_new_name(library):
    frame = library.read_csv(io.StringIO("fines,LL,PL,LL\n90,40,20,60\n"))
    with pytest.raises(uscs.ReadError, match="could be ll"):
        uscs.classify_table(frame)
    for label, symbol in [("LL", "CL"), (frame.columns[3], "CH")]:
        result = uscs.classify_table(frame, map={"ll": label})
        assert list(result["uscs_symbol"]) == [symbol] and list(result.columns)[:4] == list(frame.columns)


@pytest.mark.parametrize("in_step", [0, 300])
def test_limits_never_go_to_the_sample_beside_them(in_step):
    text = "id,fines,id,LL,PL\n" + "".join(f"s{n},90,s{n},30,20\n" for n in range(in_step))
    same = pandas.read_csv(io.StringIO(text + "a,90,a,44,21\nb,90,b,60,21\n"))
    assert list(uscs.classify_table(same)["uscs_symbol"])[in_step:] == ["CL", "CH"]
    crossed = pandas.read_csv(io.StringIO(text + "a,90,b,60,21\nb,90,a,44,21\n"))
    with pytest.raises(uscs.ReadError, match="tables side by side"):
        uscs.classify_table(crossed)


def test_rows_under_other_headers_are_errors():
    text = "id,fines,LL,PL\na,90,44,21\nid,fines,LL,PI\nb,90,60,39\nid,fines,LL,PL\nc,90,60,21\n"
    result = uscs.classify_table(pandas.read_csv(io.StringIO(text)))
    assert list(result["uscs_status"]) == ["ok", "error", "error", "error", "ok"]


def test_a_size_is_not_taken_for_a_repeated_header():
    rows = [{"passing_4.75": 100, "passing_2": 80, "passing_2.1": 85, "passing_0.075": 30, "PL": "NP"}]
    assert uscs.classify_table(rows)[0]["uscs_symbol"] == "SM"


@pytest.mark.parametrize("kind", [pandas.DataFrame, polars.DataFrame])
def test_labels_need_not_be_tidy_text(kind):
    result = uscs.classify_table(kind({"fines": [90], "ll": [40], "pl": [20], " uscs_symbol": ["ML"]}))
    assert [list(result[name]) for name in ["old_uscs_symbol", "uscs_symbol"]] == [["ML"], ["CL"]]


def test_labels_are_checked_in_a_column_that_is_named_by_a_number():
    assert uscs.classify_table([{"fines": 90, "ll": 40, "pl": 20, 1999: "CH"}], against=1999)[0]["uscs_against"]


def test_a_path_may_start_at_the_home_folder(tmp_path, monkeypatch):
    for variable in ["HOME", "USERPROFILE"]:
        monkeypatch.setenv(variable, str(tmp_path))
    (tmp_path / "site.csv").write_text("fines,LL,PL\n90,40,20\n")
    assert uscs.classify_table("~/site.csv")[0]["uscs_symbol"] == "CL"


def test_an_unread_test_is_a_warning_that_names_the_argument(caplog):
    rows = [{"fines": 90, "Liqid limit": 40, "PL": 20, "Colour": "red"}]
    with pytest.warns(uscs.ReadWarning, match='map={"ll": "Liqid limit"}') as caught:
        uscs.classify_table(rows)
    assert caught[0].filename == __file__
    with caplog.at_level(logging.INFO, "uscs"):
        assert uscs.classify_table(rows, map={"ll": "Liqid limit"})[0]["uscs_symbol"] == "CL"
    assert "not read: `Colour`" in caplog.messages


def test_files_are_joined_and_read_as_a_columns_file_says(tmp_path):
    (tmp_path / "sieves.csv").write_text("id,fines\nA,90\n")
    (tmp_path / "limits.csv").write_text("id,First,PL\nA,40,20\n")
    (tmp_path / "lab.toml").write_text('format = 1\n[columns]\nFirst = "ll"\n')
    with pytest.warns(uscs.ReadWarning, match="joined"):
        rows = uscs.classify_table(sorted(tmp_path.glob("*.csv")), columns=tmp_path / "lab.toml")
    assert [row["uscs_symbol"] for row in rows] == ["CL"]


@pytest.mark.parametrize(
    ("samples", "arguments", "words"),
    [
        ("absent.csv", {}, "absent.csv"),
        (3, {}, "of type int"),
        (io.StringIO("ll\n40\n"), {}, "of type StringIO"),
        (pandas.Series(["a.csv"]), {}, "of type Series"),
        ([{"ll": 40}], {"columns": ["ll"]}, "`columns` must be the path of a file"),
        ({"ll": [40]}, {}, "of type dict"),
        ([{"ll": 40}, 3], {}, "item 1"),
        ([{"colour": "red"}], {}, "no column is known as a test"),
        ([{"ll": 40}], {"scael": "fraction"}, "did you mean `scale`"),
        ([{"ll": 40}], {"scale": "half"}, "cannot be `half`"),
        ([{"ll": 40}], {"sheet": 2}, "is for files"),
        ([{"ll": 40}], {"against": "Logged"}, "Logged"),
        ([{"fines": 0.9, "ll": 0.4, "pl": 0.2}] * 3, {}, 'scale="fraction"'),
        ([{"Sieve (mm)": mm, "% passing": 50} for mm in [2, 1]], {}, "one row per sieve"),
    ],
)
def test_a_table_that_cannot_be_read_says_why(samples, arguments, words):
    with pytest.raises(uscs.ReadError, match=words):
        uscs.classify_table(samples, **arguments)


def test_a_result_says_what_produced_it():
    rules = uscs.RuleSet.load("d2487-11")
    assert rules.classify(fines=90, ll=40, pl=20).rules == {"id": "d2487-11", "sha256": rules.hash}
    [row] = uscs.classify_table([{"fines": 90, "ll": 40, "pl": 20}], rules, round=True, scale="percent")
    assert row["uscs_rules"].startswith(f"d2487-11 (sha256 {rules.hash[:16]}) uscs ")
    assert row["uscs_rules"].endswith(' round=True scale="percent"')
