"""From the data and the options of `fit` to a learner, with each decision in the report."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._arguments import checked_count
from .._html import counted
from .._names import Name, listing, suggestion
from ..errors import InputError
from ..models.empirical import EmpiricalSource
from ..tables.bins import binning_rules, default_bins, discretised, with_codes_found
from ..tables.blanks import note_shared_blanks, with_missing_state
from ..tables.column import Column, code_matrix
from ..tables.lenient import usable_columns
from ..tables.options import Data, FitOptions
from ..tables.report_builder import ReportBuilder
from ..tables.selection import MISSING_RULES, SelectedData, as_frame, check_missing, check_options, named, selected
from .choice import choose
from .dependence import Dependence
from .estimates import checked_pseudocount
from .label_order import with_shared_orders
from .learners import Advance, GaussianLearner, Learner, NetworkLearner, part

_KINDS = ("auto", "network", "tree", "copula", "gaussian")
_MAX_PARENTS = 3
_MOST_INDICATORS = 12  # labels of one column that a copula tells apart
_RAREST_INDICATOR = 5  # observations of a label that a copula tells apart


def selected_data(data: Data | EmpiricalSource, options: FitOptions) -> tuple[SelectedData, FitOptions]:
    """The columns and rows that the options ask for, and the options. An empirical source brings its own weights."""
    _check(options)
    if not isinstance(data, EmpiricalSource):
        return selected(as_frame(data), options), options
    if options.get("weights") is not None:
        raise InputError("The data is already an EmpiricalSource; give 'weights' when making it.")
    states = (pd.Index(list(each), tupleize_cols=False) for each in data._states)
    columns = (pd.Categorical.from_codes(data.rows[:, v].astype(np.int32), each) for v, each in enumerate(states))
    options = {**options, "weights": data.counts}
    return selected(as_frame(dict(zip(data.variables, columns, strict=True))), options), options


def prepared(data: SelectedData, options: FitOptions, advance: Advance) -> tuple[Learner, Dependence]:
    """The learner that suits the data or that the options ask for, and the dependence that its model should have."""
    report, kind = data.report, options.get("kind", "auto")
    declared = named(data.frame, options.get("categorical"))
    count, cuts = binning_rules(data.frame, options.get("bins"), declared)
    wanted = {*named(data.frame, options.get("columns")), *cuts}
    columns = usable_columns(data, options, declared, wanted, part(advance, 0, 0.2))
    advance = part(advance, 0.2, 1)
    if kind in ("copula", "gaussian"):
        columns = _ordered_only(with_shared_orders(columns), report)
        return _gaussian_learner(columns, kind == "copula", report), Dependence(columns, advance=advance)

    columns = with_codes_found(columns, cuts)
    asked = [option for option in _options_for_states(options) if option != "categorical="]
    if kind != "auto" or asked:
        if kind == "auto":
            report.notes.append(f"A network was chosen because {asked[0]} was given.")
        with_states = _with_states(columns, count, cuts, options, report)
        return _network_learner(with_states, options, report), Dependence(columns, with_states, advance)

    dependence = Dependence(with_shared_orders(columns), advance=part(advance, 0, 0.3))
    kind, reason = choose(dependence, bool(declared), part(advance, 0.3, 1))
    if reason:
        report.notes.append(reason)
    if kind == "copula":
        return _gaussian_learner(list(dependence.columns), True, report), dependence
    return _network_learner(_with_states(columns, count, cuts, options, report), options, report), dependence


def _check(options: FitOptions) -> None:
    check_options(options, FitOptions.__optional_keys__)
    check_missing(options.get("missing", "ignore"), ("ignore", *MISSING_RULES))
    kind, most = options.get("kind", "auto"), options.get("max_parents")
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError(f"Unknown kind {kind!r}. {suggestion(kind, _KINDS)}")
    if most is not None:
        checked_count(most, "max_parents")
    if options.get("pseudocount") is not None:
        checked_pseudocount(options["pseudocount"])
    if kind in ("copula", "gaussian") and (asked := _options_for_states(options)):
        raise InputError(f'{asked[0]} is for a model with states, and kind={kind!r} has none. Use kind="network".')


def _options_for_states(options: FitOptions) -> list[str]:
    """The options given that are about the states of a model."""
    given = [f"{key}=" for key in ("bins", "categorical", "pseudocount", "max_parents") if options.get(key) is not None]
    return given + ['missing="state"'] * (options.get("missing") == "state")


def _ordered_only(columns: list[Column], report: ReportBuilder) -> list[Column]:
    report.columns |= {column.name: "left out, labels with no order" for column in columns if not column.has_order}
    if not any(column.has_order for column in columns):
        labels = listing(column.name for column in columns)
        raise InputError(f'No column can be modelled: the values of {labels} have no order. Use kind="network".')
    return [column for column in columns if column.has_order]


def _with_states(
    columns: list[Column], count: int | None, cuts: Mapping[Name, Any], options: FitOptions, report: ReportBuilder
) -> list[Column]:
    columns = discretised(columns, count or default_bins(report.rows_used), cuts)
    if options.get("missing") != "state":
        return columns
    note_shared_blanks(columns, report)
    return [with_missing_state(column) for column in columns]


def _network_learner(columns: list[Column], options: FitOptions, report: ReportBuilder) -> NetworkLearner:
    for column in columns:
        _record(column, "", report)
    _record_blanks(columns, report)
    as_tree = options.get("kind") == "tree"
    most = 1 if as_tree else options.get("max_parents") or _MAX_PARENTS
    states = {column.name: column.states for column in columns}
    return NetworkLearner(states, code_matrix(columns), columns[0].weights, most, options.get("pseudocount"), as_tree)


def _gaussian_learner(columns: list[Column], by_rank: bool, report: ReportBuilder) -> GaussianLearner:
    labels = [at for at, column in enumerate(columns) if not column.has_order]
    columns = [c if c.has_order else c.pooled(_MOST_INDICATORS, _RAREST_INDICATOR) for c in columns]
    for at, column in enumerate(columns):
        _record(column, "as indicators" if at in labels else "as normal scores" if by_rank else "as they are", report)
    _record_blanks(columns, report)
    cells = code_matrix(columns) if by_rank else np.column_stack([_amounts(column) for column in columns])
    return GaussianLearner([column.name for column in columns], cells, columns[0].weights, by_rank, labels)


def _amounts(column: Column) -> Any:
    """A column's numbers; for labels, their positions."""
    if column.holds_numbers:
        return column.values.to_numpy(np.float64, na_value=np.nan)
    return np.where(column.codes < 0, np.nan, column.codes)


def _record(column: Column, use: str, report: ReportBuilder) -> None:
    report.columns[column.name] = ", ".join(filter(None, (column.kind, column.remark, use)))


def _record_blanks(columns: list[Column], report: ReportBuilder) -> None:
    blank, weights = code_matrix(columns) < 0, columns[0].weights
    if blank.any():
        report.rows_used = int(weights[~blank.all(axis=1)].sum())
        counts = weights @ blank
        report.notes.append(
            f"Ignored {counted(int(counts.sum()), 'blank cell')} in {counted(int((counts > 0).sum()), 'column')}, "
            f"the most in {listing([columns[int(counts.argmax())].name])} ({counts.max():,}). Each estimate uses "
            f"the rows that have its columns; {int(weights[~blank.any(axis=1)].sum()):,} rows have them all."
        )
