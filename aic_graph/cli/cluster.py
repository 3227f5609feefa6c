"""``aic-graph cluster FILE``: its options, and its steps from the file to the answer."""

from __future__ import annotations

import argparse
import math
import warnings
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import get_args

from ..agglomerate import cluster
from ..budget import memory_budget, set_memory_budget
from ..clustering.methods import Method
from ..errors import AICError, AICWarning, BudgetExceeded
from ..hierarchy.hierarchy import Hierarchy
from . import console, inputs, outputs
from .answer import answer
from .hints import flags_in_messages, quoted


def add_command(command: Callable[[str, str, str], argparse.ArgumentParser]) -> None:
    """Add the command. ``command`` makes a parser from a name, a purpose and some last words for the help."""
    parser = command(
        "cluster",
        "Cluster the variables of a model or a table, and print the answer.",
        "The exit status is 0 for success, 1 for an error, 2 for a wrong option, 3 if a limit cut the search short, "
        "and 130 after Ctrl+C.",
    )
    parser.usage = "%(prog)s FILE [-o OUTPUT ...] [options]"
    parser.set_defaults(run=_run)
    add = parser.add_argument
    add("file", metavar="FILE", type=console.expanded_path, help="a model, a table of data, or a saved result")
    add(
        "-o",
        "--output",
        action="append",
        default=[],
        type=console.expanded_path,
        help="write the page (.html), a figure (.png, .svg, .pdf), the saved result (.json) or the merges (.csv); "
        "repeat it for several files",
    )
    add("--gamma", type=_bits, metavar="BITS", help="print and draw the clusters at this threshold, not the modules")
    add("--groups", type=_count, metavar="N", help="print and draw this many groups")
    add("--dendrogram", action="store_true", help="draw each figure as a tree, not on the graph")
    add("-q", "--quiet", action="store_true", help="show no progress bar and no hints")

    add = parser.add_argument_group("clustering").add_argument
    add("--method", choices=get_args(Method), help="default: exact; sampled is for networks that are too hard for it")
    add("--variables", nargs="+", action="extend", metavar="NAME", help="cluster only these; sum the others out")
    add("--given", nargs="+", action="extend", metavar="NAME[=STATE]", help="condition on a variable, or observe it")
    add("--min-gamma", type=_bits, metavar="BITS", help="stop once no merge above this is left")
    add("--max-size", type=_count, metavar="N", help="stop before a cluster of more variables forms")
    add("--n-blocks", type=_count, metavar="N", help="stop once there are no more blocks than this")
    add("--time-limit", type=_positive, metavar="SECONDS", help="for the clustering alone")
    add("--memory", type=_positive, metavar="GB", help="the memory budget for tables of probabilities; default: 2")
    add("--seed", type=int, metavar="N", help="for the sampled method; default: 0")

    add = parser.add_argument_group("reading the file").add_argument
    add("--encoding", metavar="NAME", help="such as cp1251, if the guess is wrong")
    add("--discrete-part", action="store_true", default=None, help="read a network with decisions or continuous nodes")
    add("--evidence", action=argparse.BooleanOptionalAction, help="apply a Netica or UAI model's saved evidence")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--header", type=_header, metavar="LINE", help="the line with the column names, from 1, or none")
    add("--delimiter", metavar="MARK", help="between the cells of a line, or tab")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: a point or a comma")

    add = parser.add_argument_group("fitting a model to a table").add_argument
    add("--kind", choices=["auto", "network", "tree", "copula", "gaussian"], help="the kind of model; default: auto")
    add("--exclude", nargs="+", action="extend", metavar="COLUMN", help="leave these out")
    add("--categorical", nargs="+", action="extend", metavar="COLUMN", help="take their values as labels")
    add("--weights", metavar="COLUMN", help="it says how many observations each row stands for")
    add("--missing-values", nargs="+", action="extend", metavar="VALUE", help="these mean a blank; or none")


def _run(options: argparse.Namespace) -> int:
    with flags_in_messages(), _memory_budget(options.memory), _warnings() as print_warnings:
        try:
            return _steps(options, print_warnings)
        except AICError as error:
            console.report_error(error)  # here, where its advice is still put in the command's terms
            return console.FAILED


def _steps(options: argparse.Namespace, print_warnings: Callable[[Collection[str]], None]) -> int:
    """Read, cluster, print and write. Returns the exit status."""
    for path in options.output:
        outputs.check(path, options.file)

    opened, refusal = inputs.opened(options), None
    if isinstance(opened, Hierarchy):
        hierarchy = opened
    else:
        print_warnings(() if opened.report is None else opened.report.notes)
        model, question = inputs.question(opened, options)
        settings = inputs.chosen(options, inputs.CLUSTERING_OPTIONS)
        try:
            hierarchy = cluster(model, **question, **settings, progress=not options.quiet)
        except BudgetExceeded as error:
            if error.partial is None or not error.partial.merges:
                raise
            hierarchy, refusal = error.partial, error
    status = console.UNFINISHED if refusal or not hierarchy.settled else 0

    # The work may have taken long, so an option that cannot be met does not cost the rest of the answer.
    try:
        paragraphs = answer(hierarchy, options.gamma, options.groups)
    except AICError as error:
        console.report_error(error)
        paragraphs, status = answer(hierarchy, None, None), console.FAILED
    console.say("\n\n".join(paragraphs))

    for path in options.output:
        if not _written(hierarchy, path, options):
            status = console.FAILED
    print_warnings(hierarchy.caveats)
    if refusal is not None:
        console.note(f"The answer holds only the levels that were proved. {refusal}")
    elif not hierarchy.settled:
        console.note("The answer is unsettled: see its caveat.")
    elif not (options.output or options.quiet):
        page = Path(f"{options.file.name.split('.')[0] or 'page'}.html")
        console.note(f"For a page to explore: aic-graph {' '.join(map(quoted, [*options.typed, '-o', page]))}")
    return status


def _written(hierarchy: Hierarchy, path: Path, options: argparse.Namespace) -> bool:
    """Write one file, or report why not."""
    try:
        outputs.write(hierarchy, path, options)
    except (AICError, OSError) as error:
        reason = error.strerror if isinstance(error, OSError) and error.strerror else error
        console.note(f"Could not write {path}: {reason}")
        return False
    if not options.quiet:
        console.note(f"Wrote {path}")
    return True


@contextmanager
def _warnings() -> Iterator[Callable[[Collection[str]], None]]:
    """Hold warnings back. The function prints those given so far, a line each, except those in the answer."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AICWarning)

        def print_warnings(in_answer: Collection[str]) -> None:
            for message in dict.fromkeys(str(warning.message) for warning in caught):
                if message not in in_answer:
                    console.note(f"warning: {message}")
            caught.clear()

        yield print_warnings


@contextmanager
def _memory_budget(gigabytes: float | None) -> Iterator[None]:
    previous = set_memory_budget(memory_budget() if gigabytes is None else gigabytes * 1e9)
    try:
        yield
    finally:
        set_memory_budget(previous)


def _number(text: str, is_allowed: Callable[[float], bool], wanted: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not (math.isfinite(value) and is_allowed(value)):
        raise argparse.ArgumentTypeError(f"expected {wanted}, not {text!r}")
    return value


def _bits(text: str) -> float:
    return _number(text, lambda value: True, "a number of bits")


def _positive(text: str) -> float:
    return _number(text, lambda value: value > 0, "a number above 0")


def _count(text: str) -> int:
    return int(_number(text, lambda value: value >= 1 and value.is_integer(), "a whole number from 1"))


def _header(text: str) -> int | str:
    return "none" if text.lower() == "none" else _count(text)
