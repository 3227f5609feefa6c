import pytest

import aic_graph as ag
from aic_widgets.editing.numbers import RowError, format_number, parse_number, parse_row


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[("0,25", 0.25), ("25%", 0.25), ("1/3", 1 / 3), (" 1 / 3 ", 1 / 3), (".5", 0.5), (",5", 0.5), ("1.", 1)],
        *[("12,5 %", 0.125), ("2.5E-1", 0.25), ("½", 0.5), ("0.7%", 0.007), ("-0", 0), ("1,5/3", 0.5)],
        ("25\N{NO-BREAK SPACE}%", 0.25),
        ("\N{FULLWIDTH DIGIT ONE}", 1),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *[("", "missing"), ("1/", "not a number"), ("abc", "not a number"), ("nan", "not a number")],
        *[("inf", "not a number"), ("1/0", "zero"), ("−0.1", "negative"), ("0.1.2", "not a number")],
        *[("1e999", "too large"), ("1e99999999", "not a number"), ("9" * 5000, "not a number"), ("1½", "not a number")],
    ],
)
def test_anything_else_is_refused_with_its_cause(text, cause):
    with pytest.raises(ag.InputError, match=cause):
        parse_number(text)


def test_a_cell_that_was_not_touched_keeps_every_digit():
    assert parse_row([format_number(1 / 3), "1/6", "1/2"], [1 / 3] * 3) == [1 / 3, 1 / 6, 1 / 2]


def test_a_bad_row_names_its_cell_or_its_sum():
    with pytest.raises(RowError) as bad_cell:
        parse_row(["0.5", "1/"], [0.5, 0.5])
    with pytest.raises(RowError, match=r"sum is 0\.99 instead") as bad_sum:
        parse_row(["0.33", "0.33", "0.33"], [1, 0, 0])
    assert (bad_cell.value.cell, bad_sum.value.total) == (1, pytest.approx(0.99))


@pytest.mark.parametrize(
    ("texts", "current", "row"),
    [
        (["0.3", "0.5"], [0.5, 0.5], [0.3, 0.7]),
        (["0.4", "0", "0"], [1, 0, 0], [0.4, 0.3, 0.3]),
        (["1", "3"], [0.5, 0.5], [0.25, 0.75]),
        (["1.5", "0.5"], [0.5, 0.5], [0.75, 0.25]),
    ],
)
def test_balancing_holds_what_was_typed_if_it_can(texts, current, row):
    assert parse_row(texts, current, balance=True) == row


def test_a_row_of_zeros_cannot_be_balanced():
    with pytest.raises(RowError, match="sum is 0 "):
        parse_row(["0", "0"], [0.5, 0.5], balance=True)
