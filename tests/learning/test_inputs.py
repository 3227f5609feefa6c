"""The forms that a table can take, and the slips that the plain routes must point out."""

import io

import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import aic_graph as ag


def test_every_form_of_one_table(sample):
    path = sample(9)
    frame, expected = pl.read_parquet(path), ag.EmpiricalSource(path)
    assert ag.mutual_information(expected, "x", "y") == pytest.approx(1, abs=0.05)
    book = io.BytesIO()
    frame.to_pandas().to_excel(book, index=False)
    text = frame.write_csv()
    files = [io.BytesIO(content) for content in (path.read_bytes(), book.getvalue(), text.encode("utf-16"))]
    arrow = frame.to_arrow()
    forms = [frame, frame.lazy(), arrow, arrow.to_batches()[0], arrow.to_pandas(types_mapper=pd.ArrowDtype)]
    for same in (*forms, *files, io.StringIO("\ufeff" + text)):
        assert ag.EmpiricalSource(same) == expected
    assert ag.cluster(ag.fit(frame)).modules() == [{"x", "y"}]


def test_polars_types_keep_their_meaning():
    size = pl.Series(["small", "large", None] * 9, dtype=pl.Enum(["small", "large"]))
    model = ag.fit(pl.DataFrame({"size": size, "colour": pl.Series(["r", "g", "b"] * 9, dtype=pl.Categorical)}))
    assert model.report.columns == {"size": "ordinal", "colour": "nominal"}
    assert model.states("size") == ("small", "large")


def test_files_that_cannot_be_read(sample):
    with pytest.raises(ag.FormatError, match="Parquet"):
        ag.read_table(io.BytesIO(sample(9).read_bytes()[:300]))
    with pytest.raises(ag.InputError, match="takes no options"):
        ag.read_table(sample(9), header=2)
    with sample(1).open() as file:
        assert len(ag.read_table(file)) == 120
        with pytest.raises(ag.InputError, match=r"01-tree-chance\.csv.*seek\(0\)"):
            ag.read_table(file)
    with pytest.raises(ag.InputError, match="closed file"):
        ag.read_table(file)


@pytest.mark.parametrize("header", [1, "auto"])
def test_further_header_rows_are_no_data(sample, header):
    with pytest.warns(ag.AICWarning, match="line 2: Left out 2 rows of further headers"):
        table = ag.read_table(sample(7), header=header)
    assert table.shape == (40, 3) and (table.dtypes == "int64").all()


def test_a_row_of_questions_is_no_data_but_a_refusal_is():
    rows = "1,2\n2,1\n" * 10
    with pytest.warns(ag.AICWarning, match="1 row of further headers"):
        assert len(ag.read_table(io.StringIO("Q1,Q2\nHow old?,How tall?\n" + rows), header=1)) == 20
    assert len(ag.read_table(io.StringIO("Q1,Q2\nrefused,2\n" + rows), header=1)) == 21


@pytest.mark.parametrize(
    ("number", "options", "words"),
    [
        (4, {"missing": "drop"}, "75 of 100 rows because of missing values in 'note'"),
        (5, {"missing": "state"}, "'q0' and 'q1' share 1.00 bits just from being blank together"),
        (6, {"bins": 4}, "whole numbers of 'store'"),
        (10, {}, r"both 'yes' and 'yes\.'"),
    ],
)
@pytest.mark.parametrize("route", [ag.EmpiricalSource, ag.fit_tree])
def test_what_changes_the_answer_is_said(sample, route, number, options, words):
    with pytest.warns(ag.AICWarning, match=words) as caught:
        model = route(sample(number), **options)
    assert [str(each.message) for each in caught] == [note for note in model.report.notes if "Pass" not in note][-1:]


@pytest.mark.parametrize("slip", ["\uff59\uff45\uff53", '"yes"', "Yes!", "yes。"])
def test_slips_in_a_label(slip):
    with pytest.warns(ag.AICWarning, match="two states"):
        ag.EmpiricalSource({"answer": ["yes", "no", "yes", slip]})


def test_signs_that_tell_labels_apart_are_no_slip():
    labels = ["A", "A+", "A-", "<5", ">5", ".5", "5", "?", "."]
    assert len(ag.EmpiricalSource({"label": labels * 3}).states("label")) == len(labels)


def test_one_error_names_every_column_that_no_gaussian_fits(sample):
    with pytest.raises(ag.ModelError, match=r"exclude=\['k0', 'k1', 'k2'\]"):
        ag.fit_gaussian(sample(12))
    with pytest.raises(ag.InputError, match=r"exclude=\['id', 'sex', 'k0', 'k1', 'k2'\]"):
        ag.fit_gaussian(ag.read_table(sample(12)).assign(id=range(40), sex=["f", "m"] * 20))


@pytest.mark.parametrize(
    "call",
    [
        lambda path: ag.cluster(str(path)),
        lambda path: ag.cluster(ag.read_table(path)),
        lambda path: ag.cluster(ag.read_table(path), bins=4),
        ag.fit_gaussian,
    ],
)
def test_refusals_point_to_fit(sample, call):
    with pytest.raises(ag.InputError, match=r"ag\.fit\("):
        call(sample(8))


@pytest.mark.parametrize("index", [["site"], ["site", "day"]])
def test_a_named_index_is_not_dropped_in_silence(index):
    frame = pd.DataFrame({"site": list("abab"), "day": [1, 1, 2, 2], "x": [0, 1, 0, 1]}).set_index(index)
    for read in (ag.read_table, ag.fit):
        with pytest.warns(ag.AICWarning, match=r"index of the rows, 'site'.*reset_index\(\)"):
            read(io.BytesIO(frame.to_parquet()))
    assert "The index of the rows, 'site'" in str(ag.fit(frame).report)
    assert ag.read_table(io.BytesIO(frame.reset_index()[::-1].to_parquet())).shape == (4, 3)


def test_errors_of_other_frames_do_not_escape_raw():
    with pytest.raises(ag.InputError, match="'a'"):
        ag.fit(pa.table([[1, 2], [1, 2]], names=["a", "a"]))
    with pytest.raises(ag.InputError, match="LazyFrame cannot be read"):
        ag.fit(pl.LazyFrame({"a": ["x"]}).cast(pl.Int64))


@pytest.mark.parametrize(("number", "form"), [(-1e18, "[h]:mm:ss"), (1e10, "[h]:mm:ss"), (-1e18, "yyyy-mm-dd")])
def test_a_time_that_is_out_of_range_names_its_line(number, form):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in ([], ["a", "b"], [1, 2], [3, number]):
        book.active.append(row)
    book.active["B4"].number_format = form
    book.save(file)
    with pytest.raises(ag.FormatError, match="line 4: A cell is formatted as a date or a duration"):
        ag.read_table(io.BytesIO(file.getvalue()))
