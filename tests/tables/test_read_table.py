import contextlib
import csv
import datetime
import gzip
import io
import unicodedata
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aic_graph as ag

MIXED = pd.DataFrame(
    {
        "city": ["Zürich", "Köln", "São Paulo", "Köln", "Zürich", "None"],
        "smoker": [True, False, True, False, False, True],
        "age": [34, 45, 29, 1200, 51, 34],
        "income": [1234.5, -25000.75, 987.0, 1500000.5, 0.125, 43.0],
    }
)
TABLES = {
    "mixed": MIXED,
    "labels": ag.examples.sprinkler().sample(40, seed=0).astype(str),
    "bits": ag.examples.tree().sample(30, seed=0).astype("int64"),
    "two numbers": MIXED[["age", "income"]],
    "two labels": ag.examples.sprinkler().sample(40, seed=0).astype(str)[["Rain", "Cloudy"]],
}


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def as_xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def spelled(rows, spell):
    return [[spell(x) if type(x) in (int, float) else x for x in row] for row in rows]


def european(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


def rows_of(frame):
    return [list(frame), *frame.astype(object).to_numpy().tolist()]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return ag.read_table(path, **options)

    return read


SAME = {
    "clean": as_csv,
    "semicolons": lambda r: as_csv(r, delimiter=";"),
    "decimal commas": lambda r: as_csv(spelled(r, lambda x: str(x).replace(".", ",")), delimiter=";"),
    "quoted decimal commas": lambda r: as_csv(spelled(r, lambda x: str(x).replace(".", ","))),
    "thousands points": lambda r: as_csv(spelled(r, european), delimiter=";"),
    "thousands commas": lambda r: as_csv(spelled(r, "{:,}".format)),
    "thousands spaces": lambda r: as_csv(spelled(r, lambda x: european(x).replace(".", "\u202f")), delimiter=";"),
    "currency": lambda r: as_csv(spelled(r, lambda x: f"(${-x:,})" if x < 0 else f"${x:,}")),
    "minus sign": lambda r: as_csv(r).replace("-", "−"),
    "exponents": lambda r: as_csv(spelled(r, "{:.9E}".format)),
    "Unicode text": lambda r: as_csv(r, delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda r: as_csv(r).encode("utf-16-le"),
    "byte-order mark": lambda r: as_csv(r).encode("utf-8-sig"),
    "Windows-1252": lambda r: as_csv(r).encode("cp1252"),
    "a stray byte": lambda r: as_csv(r).encode().replace("ã".encode(), b"\xe3"),
    "separate accents": lambda r: unicodedata.normalize("NFD", as_csv(r)),
    "old Mac": lambda r: as_csv(r, lineterminator="\r"),
    "gzip": lambda r: gzip.compress(as_csv(r).encode()),
    "all quoted": lambda r: as_csv(r, quoting=csv.QUOTE_ALL),
    "padded": lambda r: as_csv(r).replace(",", " , "),
    "aligned with spaces": lambda r: as_csv(r, delimiter=" ").replace(" ", "   ").replace("São   ", "São "),
    "capital truth": lambda r: as_csv(r).replace("True", "TRUE").replace("False", "false"),
    "sep line": lambda r: "sep=;\n" + as_csv(r, delimiter=";"),
    "title": lambda r: "Survey results\n\n" + as_csv(r),
    "title with a comma": lambda r: "Survey results, spring\n\n" + as_csv(r),
    "title as wide as the table": lambda r: as_csv([[f"Survey {'I' * n}" for n in range(len(r[0]))], [], *r]),
    "title with a year": lambda r: "Survey,2024\n\n" + as_csv(r),
    "double-spaced": lambda r: as_csv(r, lineterminator="\r\r\n"),
    "padded title": lambda r: as_csv([["Survey"] + [""] * (len(r[0]) - 1), [""] * len(r[0]), *r], delimiter=";"),
    "settings": lambda r: as_csv([["Exported:", "2024-01-01"], ["Rows:", 6], *r]),
    "comments": lambda r: "# Source: a, b, c, d\n# Made: today\n" + as_csv(r),
    "group names": lambda r: as_csv([["All"] * len(r[0]), *r]),
    "empty rows": lambda r: as_csv([r[0], [], r[1], [" "], [""] * len(r[0]), *r[2:], [], [""] * len(r[0])]),
    "empty columns": lambda r: as_csv([["", *row, ""] for row in r]),
    "Markdown": lambda r: "".join(f"| {' | '.join(map(str, row))} |\n" for row in [r[0], ["---"] * len(r[0]), *r[1:]]),
    "code fence": lambda r: f"```csv\n{as_csv(r)}```\n",
    "xlsx": lambda r: as_xlsx(data=r),
    "xlsx with notes": lambda r: as_xlsx(
        notes=[["Read me"], ["Thanks"]], data=[["Title"], [], *([None, *x] for x in r)]
    ),
    "xlsx of text": lambda r: as_xlsx(data=spelled(r, european)),
}
LEFT_OUT = {
    "units": (lambda r: [r[0], ["(unit)"] * len(r[0]), *r[1:]], "line 2: Left out a row of units"),
    "total": (lambda r: [*r, ["Total", *[7] * (len(r[0]) - 1)]], "1 row of totals or notes"),
    "notes": (lambda r: [*r, [], ["Source: a survey"], ["Not for sale"]], "2 rows of totals or notes"),
    "subtotals": (lambda r: [*r[:4], ["Subtotal", 9], *r[4:]], "line 5: Left out 1 row of subtotals"),
    "joined files": (lambda r: [*r[:4], r[0], *r[4:]], "line 5: Left out 1 row that only repeated"),
}


@pytest.mark.slow
@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("form", SAME)
def test_the_same_table_however_it_is_saved(read, form, table):
    pd.testing.assert_frame_equal(read(SAME[form](rows_of(TABLES[table]))), TABLES[table], check_column_type=False)


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("extra", LEFT_OUT)
def test_rows_that_are_not_data_are_left_out_with_a_warning(read, extra, table):
    change, words = LEFT_OUT[extra]
    with pytest.warns(ag.AICWarning, match=words):
        found = read(as_csv(change(rows_of(TABLES[table]))))
    pd.testing.assert_frame_equal(found, TABLES[table], check_column_type=False)


def test_a_total_with_no_label_is_known_by_its_sums(read):
    with pytest.warns(ag.AICWarning, match="line 7"):
        assert len(read("a,b\n1,0.5\n2,1.5\n3,1\n1,2\n2,1\n9,6\n")) == 5


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1251", ["город", "погода", "Москва", "солнечно", "Самара", "дождливо"]),
        ("cp932", ["都市", "天気", "とうきょう", "晴れ", "おおさか", "くもり"]),
        ("gb18030", ["城市", "天气", "北京", "晴天", "上海", "下雨"]),
        ("cp949", ["도시", "날씨", "서울", "맑음", "부산", "흐림"]),
        ("cp1250", ["miasto", "pogoda", "Wrocław", "słońce", "Łódź", "śnieg"]),
    ],
)
def test_other_code_pages(read, encoding, words):
    text = as_csv(np.reshape(words, (3, 2)))
    assert read(text.encode(encoding), encoding=encoding).equals(read(text))
    with pytest.warns(ag.AICWarning, match="encoding="):
        assert read(text.encode(encoding)).equals(read(text))


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("007 7 07", ["007", "7", "07"]),
        ("12345678901234567 12345678901234568", ["12345678901234567", "12345678901234568"]),
        ("1 1.0 2", [1, 1, 2]),
        ("12% 7.5%", [0.12, 0.075]),
        ("$1 €1", ["$1", "€1"]),
        ("1.5 - NA ? #DIV/0!", [1.5, None, None, None, None]),
        ("+ - None N/A", ["+", "-", "None", None]),
        ("1 2 3+", ["1", "2", "3+"]),
        ("1-2 3-4", ["1-2", "3-4"]),
        ("31.01.2024 1.2.3", ["31.01.2024", "1.2.3"]),
        ("1,5 1.5", ["1,5", "1.5"]),
        ("1.234 2.345", [1.234, 2.345]),
        ("0,125 1,234", [0.125, 1.234]),
        ("10² 3", ["10²", "3"]),
    ],
)
def test_what_a_column_means(read, text, values):
    column = read(as_csv([["key", "x"], *(["k", cell] for cell in text.split())]))["x"]
    assert [None if pd.isna(value) else value for value in column] == values


def test_options_settle_what_is_ambiguous(read):
    assert read("a;b\n1.234;x\n", decimal=",")["a"].tolist() == [1234]
    assert read("a;b\n1.234;x\n", decimal=".")["a"].tolist() == [1.234]
    assert read("a,b\nNA,-99\nEU,5\n", missing_values=[-99]).fillna(0).to_numpy().tolist() == [["NA", 0], ["EU", 5]]
    assert read("0,1\n1,1\n", header=None).to_dict("list") == {0: [0, 1], 1: [1, 1]}
    assert read("a,b\nfirst,second\n1,2\n3,4\n", header=1, skip=[2]).to_dict("list") == {"a": [1, 3], "b": [2, 4]}
    assert read("a:b\n1:2\n", delimiter=":").shape == (1, 2)
    assert list(read(as_xlsx(one=[["a", "b"], [1, 2]], two=[["c", "d"], [1, 2]]), sheet=1)) == ["c", "d"]


@pytest.mark.parametrize("table", TABLES)
def test_the_row_names_of_pandas_and_r_become_a_column(read, table):
    frame = TABLES[table].set_axis(range(1, len(TABLES[table]) + 1))
    for text in (frame.to_csv(), frame.to_csv(index_label=False), frame.to_csv(sep=" ", index_label=False)):
        found = read(text)
        assert list(found) == ["Unnamed: 0", *frame]
        assert found.iloc[:, 1:].equals(TABLES[table])
    with pytest.raises(ag.InputError, match=r"exclude=\['Unnamed: 0'\]"):
        ag.EmpiricalSource(found, bins=2)


def test_numbers_can_name_columns(read):
    assert list(read(pd.DataFrame(np.eye(3, dtype=int)).to_csv(index=False))) == ["0", "1", "2"]


def test_a_column_with_no_name_keeps_its_data(read):
    assert read("a,,c\n1,,3\n4,5,6\n7,8,9\n").shape == (3, 3)
    assert read(",a\n0,x\n1,y\n").to_dict("list") == {"Unnamed: 0": [0, 1], "a": ["x", "y"]}


def test_a_last_row_of_data_is_not_taken_for_a_summary(read):
    assert len(read("rating,sex,age\ngood,f,30\npoor,m,41\naverage,f,35\n")) == 3


def test_scattered_cells_are_refused(read):
    with pytest.raises(ag.FormatError):
        read("a,,\n\n,b,\n\n,,c\n")


def test_merged_cells_and_dates_in_a_workbook(read):
    book = openpyxl.Workbook()
    for row in (["Title"], ["group", "day"], ["a", datetime.datetime(2024, 1, 5)], [None, datetime.date(2024, 1, 6)]):
        book.active.append(row)
    book.active.merge_cells("A1:B1")
    book.active.merge_cells("A3:A4")
    assert read(saved(book)).to_dict("list") == {"group": ["a", "a"], "day": ["2024-01-05", "2024-01-06"]}


def test_later_errors_name_the_line_of_the_file(tmp_path):
    (tmp_path / "t.csv").write_text('Title\n\nnote,x\n"two\nlines",1.5\nb,2.5\nc,oops\nd,\n')
    with pytest.raises(ag.InputError, match="column 'x', line 8"):
        ag.EmpiricalSource(tmp_path / "t.csv")
    with pytest.raises(ag.InputError, match="line 7: 'oops'"):
        ag.fit_gaussian(tmp_path / "t.csv", columns="x", missing="drop")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("a,b\n", "no rows of data"),
        ("a,b,a\n1,2,3\n", "2 columns are named 'a'"),
        ("a,b\n1,2\n1,2,5\n3,4\n", "line 3: There are 3 fields, but 2 column names"),
        ("a,b\nx,1,5\ny,2,5\nz,3,25\n", "line 2: There are 3 fields"),
        ('a,b\n1,"x\n2,y\n3,z\n', "line 2: A quotation mark is not closed"),
        ('a,b\n1,x\n2,"y\n', "line 3: A quotation mark is not closed"),
        ("a;b\n7;x\n1.234;y\n", "line 3: '1.234' in column 'a' could be 1.234 or 1234"),
        ('a,b\n"1,234",x\n', "decimal="),
        ("1.5,2\n2.5,3\n", "line 1: This looks like data"),
        (TABLES["labels"].to_csv(index=False, header=False), "header=None"),
        (MIXED.to_csv(index=False, header=False).replace("Zürich", "Bern", 1), "header=None"),
        ("a,b\nfirst,second\n1,2\n3,4\n5,6\n", "Lines 1, 2 all look like column names"),
        ("Author,Ann\nPlace,Rome\n\na,b\nx,y\nx,z\nw,y\n", "header=4"),
        ("a,b\n1,2\n3,4\n5,6\n\nSecond\nc,d\n7,8\n", "line 7: A second table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\x08\x06", "neither text nor a workbook"),
        (as_xlsx(one=[["a", "b"], [1, 2]])[:300], "cannot be opened as a workbook"),
        (as_xlsx(one=[["a", "b"], [1, 2]], two=[["c", "d"], [1, 2]]), "'one', 'two' each hold a table"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_a_file_that_could_be_misread_is_refused(read, content, words):
    with pytest.raises(ag.FormatError, match=words):
        read(content)


@pytest.mark.slow
@settings(max_examples=150)
@given(st.integers(0, 2**32), st.integers(1, 5), st.sampled_from([1, 2, 3, 8, 40]), st.sampled_from(",;\t"))
def test_a_clean_table_is_read_whole(read, seed, width, height, delimiter):
    rng = np.random.default_rng(seed)
    kinds = (["no", "yes"], ["low fat", "m", "F", "None"], [0, 1], range(100), [0.5, 1.25, -3.75, np.nan], ["+", "-"])
    frame = pd.DataFrame({f"c{j}": rng.choice(kinds[rng.integers(6)], height) for j in range(width)}).dropna(how="all")
    if len(frame):
        found = read(frame.to_csv(index=False, sep=delimiter))
        assert list(found) == list(frame)
        assert found.fillna(-9).to_numpy().tolist() == frame.fillna(-9).to_numpy().tolist()


@pytest.mark.slow
@settings(max_examples=300)
@given(st.lists(st.sampled_from([*'ab10,,;\t\n\n\n". -#|%', "Total", "1.5", "1e999", "é", "NA"]), max_size=40))
def test_any_text_is_read_or_refused_clearly(read, pieces):
    with contextlib.suppress(ag.FormatError), warnings.catch_warnings(action="ignore", category=ag.AICWarning):
        assert read("".join(pieces)).size > 0


def test_two_rows_written_by_r_are_split_at_spaces(tmp_path):
    path = tmp_path / "small.txt"
    path.write_text('"a" "b"\n"1" "x" 1\n"2" "y" 2\n')
    assert ag.read_table(path)[["a", "b"]].to_numpy().tolist() == [["x", 1], ["y", 2]]
