"""The UAI competition format, for Bayesian and Markov networks."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._names import excerpt, listing
from ..._warn import warn
from ...errors import FormatError
from ...factors.algebra import Array
from ...models.bayesian_network import BayesianNetwork
from ...models.markov_network import MarkovNetwork
from ...models.probability_tables import MOST_PARENTS, WARNED_SLACK
from ...models.source import Source
from ..networks.builder import NetworkBuilder
from ..networks.export import cannot_hold, check_size
from ..syntax.text import FileText

START = r"(?:bayes|markov)(?![^\s#%/])"

COMMENT = re.compile(r"(?:[#%]|//)[^\n]*+")
_KIND = re.compile(r"\s*+(\S*+)")
_PYAGRUM_LAYOUT = re.compile(r"BAYES\n\d++\n(?:\d++ )++\n\d++\n(?:[\d ]++(?<=   )# .*+\n)++\n\n\d++\n  ")
_PGMPY_LAYOUT = re.compile(r"BAYES\n(?:[\d ]++\n)++\n(?:\d++\n[^\n]++\n?)++(?<!\n)")
_TRANSPOSED = "The tables look transposed, as pgmpy writes them; save the network from pgmpy as BIF."
_MOST_UNUSED_STATES = 1_000_000  # of the variables that a file declares and then puts in no table
_ROUNDING = 1e-9  # in the sum of a row that was written at full precision


class _Function(NamedTuple):
    """A scope with its table, and the places of both in the file's sequence of numbers."""

    scope: list[int]
    table: Array
    scope_at: int
    table_at: int


class Numbers:
    """After its first word a UAI file is one sequence of numbers, in which lines mean nothing."""

    def __init__(self, document: FileText, text: str, first_line: int) -> None:
        self.document = document
        self.values = document.numbers(text, first_line, "the file")
        self.at = 0
        self._first_line = first_line
        self._line_ends = np.cumsum([len(line.split()) for line in text.rstrip().split("\n")])

    def line(self, at: int) -> int:
        return self._first_line + min(int(self._line_ends.searchsorted(at, side="right")), len(self._line_ends) - 1)

    def error(self, at: int, cause: str) -> FormatError:
        return self.document.error(self.line(at), cause)

    def take(self, count: int, what: str) -> Array:
        if self.at + count > len(self.values):
            raise self.error(self.at, f"The file is cut short at {what}.")
        self.at += count
        return self.values[self.at - count : self.at]

    def whole(self, what: str, least: int, most: float = math.inf) -> int:
        value = float(self.take(1, what)[0])
        if not (value.is_integer() and least <= value <= most):
            span = f"from {least}" + ("" if most == math.inf else f" to {most}")
            raise self.error(self.at - 1, f"Expected {what}, a whole number {span}, but found {value:g}.")
        return int(value)


def read(document: FileText) -> BayesianNetwork | MarkovNetwork:
    text = COMMENT.sub("", document.text)
    first = _KIND.match(text)
    assert first is not None
    kind, line = first[1].upper(), text.count("\n", 0, first.end()) + 1
    if kind not in ("BAYES", "MARKOV"):
        raise document.error(line, f"Expected BAYES or MARKOV, but found {excerpt(first[1])}.")
    numbers = Numbers(document, text[first.end() :], line)
    count = numbers.whole("the number of variables", 1)
    sizes = [numbers.whole(f"the number of states of variable {v}", 1) for v in range(count)]
    functions = _read_functions(numbers, sizes)
    unused = set(range(count)).difference(*(function.scope for function in functions))
    if sum(sizes[v] for v in unused) > _MOST_UNUSED_STATES:
        cause = f"The variables in no table, {listing(sorted(unused))}, have more states than the limit"
        raise numbers.error(1, f"{cause} of {_MOST_UNUSED_STATES:,}.")
    if kind == "MARKOV":
        return _markov_network(numbers, sizes, functions)
    return _bayesian_network(numbers, sizes, functions)


def write(model: Source) -> str:
    if not isinstance(model, BayesianNetwork | MarkovNetwork):
        raise cannot_hold(model, "UAI", "discrete Bayesian and Markov networks")
    factors, variables = model._factors(), model.variables
    check_size(model, "UAI", (table for _, table in factors))
    states = [model.states(v) for v in variables]
    lost = [] if all(names == tuple(range(len(names))) for names in (variables, *states)) else ["names"]
    lost += [kind for kind in ("positions", "labels", "comments") if getattr(model, kind)]
    if lost:
        warn(
            f"UAI holds no {' or '.join(lost)}. The variables {listing(variables, 4)} are numbered from 0 in that "
            "order, and so are the states of each. The .aic.json format keeps everything."
        )
    lines = ["BAYES" if isinstance(model, BayesianNetwork) else "MARKOV", str(len(variables))]
    lines += [" ".join(str(len(names)) for names in states), str(len(factors))]
    lines += [" ".join(map(str, (len(scope), *scope))) for scope, _ in factors]
    for _, table in factors:
        lines += ["", str(table.size)]
        lines += [" ".join(map(_positional, row)) for row in table.reshape(-1, table.shape[-1]).tolist()]
    return "\n".join(lines) + "\n"


def _positional(value: float) -> str:
    """Full precision with no exponent, which not every UAI reader takes."""
    text = repr(abs(value))
    return np.format_float_positional(value, trim="0") if "e" in text else text


def _read_functions(numbers: Numbers, sizes: Sequence[int]) -> list[_Function]:
    scopes = []
    for f in range(numbers.whole("the number of tables", 0)):
        at, length = numbers.at, numbers.whole(f"the number of variables in table {f}", 0, MOST_PARENTS + 1)
        scopes.append((at, [numbers.whole(f"a variable of table {f}", 0, len(sizes) - 1) for _ in range(length)]))
    functions = []
    for f, (at, scope) in enumerate(scopes):
        shape, what = [sizes[v] for v in scope], f"table {f}, on the variables {listing(scope)}"
        numbers.document.reserve(math.prod(shape), numbers.line(at), what.capitalize() + ",")
        size = numbers.whole(f"the size of {what}", 0)
        if size != math.prod(shape):
            raise numbers.error(numbers.at - 1, f"The size of {what}, must be {math.prod(shape)}, not {size:g}.")
        functions.append(_Function(scope, numbers.take(size, what).reshape(shape), at, numbers.at - size))
    if numbers.at < len(numbers.values):
        raise numbers.error(numbers.at, "There are more numbers after the last table.")
    return functions


def _markov_network(numbers: Numbers, sizes: Sequence[int], functions: list[_Function]) -> MarkovNetwork:
    for scope, table, scope_at, table_at in functions:
        place = f"In the table on the variables {listing(scope)}"
        if not scope and not 0 < table < math.inf:
            cause = f"A table has no variables and is the constant {table:g}, so the product is no distribution."
            raise numbers.error(table_at, cause)
        if len(set(scope)) < len(scope):
            raise numbers.error(scope_at, f"{place}: a variable is listed twice.")
        faulty = ~np.isfinite(table) | (table < 0)
        if faulty.any():
            at = int(faulty.argmax())
            raise numbers.error(table_at + at, f"{place}: the entry {table.flat[at]} is negative or infinite.")
        if not table.any():
            raise numbers.error(table_at, f"{place}: every entry is zero.")
    factors = [(f.scope, f.table) for f in functions if f.scope]  # no distribution depends on a constant
    return MarkovNetwork(factors, dict(enumerate(map(range, sizes))))


def _bayesian_network(numbers: Numbers, sizes: Sequence[int], functions: list[_Function]) -> BayesianNetwork:
    builder = NetworkBuilder(FileText(numbers.document.label, ""))  # the tables are already counted against the limit
    for v, size in enumerate(sizes):
        builder.declare(v, range(size), numbers.line(1 + v))
    if any(len(f.scope) > 2 for f in functions) and _PYAGRUM_LAYOUT.match(numbers.document.text):
        numbers.document.warn(
            0,
            "This file is laid out as pyAgrum writes UAI, in which the first parent changes fastest, and was read "
            "that way. If its rows follow the specification instead, delete its comments.",
        )
        functions = [_with_parents_reversed(function, sizes) for function in functions]
    for function in functions:
        _fill(builder, numbers, function)
    _check_orientation(numbers, functions)
    try:
        return builder.build()
    except FormatError as error:
        if all(_error_of_sums(f.table) <= WARNED_SLACK for f in functions):
            raise
        advice = "If the tables are not meant to be conditional distributions, change the first word to MARKOV."
        raise FormatError(f"{error} {advice}") from None


def _with_parents_reversed(function: _Function, sizes: Sequence[int]) -> _Function:
    scope = function.scope[-2::-1] + function.scope[-1:]
    return function._replace(scope=scope, table=function.table.reshape([sizes[v] for v in scope]))


def _fill(builder: NetworkBuilder, numbers: Numbers, function: _Function) -> None:
    scope, table, scope_at, table_at = function
    if not scope:
        raise numbers.error(scope_at, "A table of a BAYES file must have a variable.")
    family = builder.family(scope[-1], scope[:-1], numbers.line(scope_at))
    builder.fill(family, table, lambda row: numbers.line(table_at + row * table.shape[-1]))


def _check_orientation(numbers: Numbers, functions: list[_Function]) -> None:
    """Refuse tables that are clearly better distributions when read as pgmpy writes them, with every axis reversed."""
    conditional = [f for f in functions if len(f.scope) > 1]
    flipped = [f.table.reshape(f.table.shape[::-1]).T for f in conditional]
    slacks = [_error_of_sums(f.table) for f in conditional]
    flipped_slack = max(map(_error_of_sums, flipped), default=math.inf)
    if flipped_slack > WARNED_SLACK:
        return
    if max(slacks) > 2 * flipped_slack + _ROUNDING:
        worst = conditional[slacks.index(max(slacks))]
        cause = f"In the table of {worst.scope[-1]}: the columns sum to 1, and the rows do not. {_TRANSPOSED}"
        raise numbers.error(worst.table_at, cause)
    differs = any(not np.array_equal(f.table, other) for f, other in zip(conditional, flipped, strict=True))
    if differs and _PGMPY_LAYOUT.fullmatch(numbers.document.text):
        numbers.document.warn(
            0,
            "This file is laid out as pgmpy writes UAI, with transposed tables, but its tables are distributions "
            "either way. It was read by the specification. If it is from pgmpy, save the network as BIF instead.",
        )


def _error_of_sums(table: Array) -> float:
    """The largest distance of a row's sum from 1. Entries are clipped, so that the sum cannot overflow."""
    return float(abs(table.clip(-2, 2).sum(axis=-1) - 1).max())
