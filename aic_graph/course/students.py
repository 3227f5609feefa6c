"""Each student's own model, the same on every machine and in every version."""

from __future__ import annotations

import hashlib
import itertools
import os
import string
from collections.abc import Iterable, Iterator, Sequence
from numbers import Integral
from pathlib import Path
from typing import TypeAlias, TypeVar

from .._arguments import is_whole
from .._names import Name
from ..errors import InputError
from ..models.bayesian_network import BayesianNetwork
from .feedback import Feedback

Seed: TypeAlias = str | int
Option = TypeVar("Option")

# The two ways in which a target splits five variables into two families. The strongest pair is always (0, 1).
_SHAPES = (((0, 1), (2, 3, 4)), ((0, 1, 2), (3, 4)))


def student_id(typed: object, secret: str = "") -> str:
    """The seed for an ID as a student typed it: without outer spaces, and in lower case.

    Parameters
    ----------
    typed
        The ID.
    secret
        A course's own text, which becomes part of the seed, so that the same ID draws other questions.
        ``aic-graph course DIR --secret TEXT`` fills it in throughout the assignments.

    Returns
    -------
    str
        The seed.

    Raises
    ------
    Feedback
        If it is empty. Also if nbgrader is autograding the submission of a student with another ID, so
        that a copied notebook is not graded on the questions of its author.

    See Also
    --------
    student_network, student_target, student_choice, Greenhouse : Questions from a seed.

    Examples
    --------
    >>> from aic_graph import course
    >>> course.student_id(" S1234 ")
    's1234'
    """
    seed = str(typed).strip().casefold() if isinstance(typed, str | Integral) else ""
    if not seed:
        raise Feedback("Fill in your student ID first: it chooses your model.")
    folder = Path.cwd().parent  # nbgrader runs a submission in autograded/STUDENT/ASSIGNMENT
    grading = os.environ.get("NBGRADER_EXECUTION") == "autograde" and folder.parent.name == "autograded"
    if grading and folder.name.casefold() != seed:
        raise Feedback(f"This notebook gives the ID {typed!r}, but was handed in as {folder.name!r}.")
    return f"{seed}\n{secret}" if secret else seed


def student_choice(seed: Seed, options: Iterable[Option], question: str = "") -> Option:
    """One of the options, chosen by the seed.

    Parameters
    ----------
    seed
        From `student_id`.
    options
        What to choose from.
    question
        Any text that tells this choice from the student's other choices.

    Returns
    -------
    object
        The chosen option.

    See Also
    --------
    student_id : The seed.

    Examples
    --------
    >>> from aic_graph import course
    >>> course.student_choice("s1234", [0.2, 0.3, 0.4], "threshold")
    0.3
    """
    listed = sorted(options, key=repr) if isinstance(options, set | frozenset) else list(options)
    if not listed:
        raise InputError("There are no options to choose from.")
    return listed[next(_numbers(seed, f"choice {question}")) % len(listed)]


def student_network(seed: Seed, size: int = 4) -> BayesianNetwork:
    """A network of ``size`` bits named A, B, …, with probabilities in steps of 0.05.

    It starts A → C ← B, C → D; each further variable has one or two earlier ones as parents. No two rows
    of a table are alike, so every edge matters.

    Parameters
    ----------
    seed
        From `student_id`.
    size
        The number of variables, from 3 to 26.

    Returns
    -------
    BayesianNetwork
        The same for the same seed and size.

    See Also
    --------
    student_id : The seed.

    Examples
    --------
    >>> from aic_graph import course
    >>> course.student_network("s1234").edges
    (('A', 'C'), ('B', 'C'), ('C', 'D'))
    """
    if not is_whole(size) or not 3 <= size <= 26:
        raise InputError(f"size must be a whole number from 3 to 26, not {size!r}.")
    numbers, names = _numbers(seed, "network"), string.ascii_uppercase[:size]
    parents = {"A": [], "B": [], "C": ["A", "B"], "D": ["C"]}
    tables: dict[Name, list[list[float]]] = {}
    for at, name in enumerate(names):
        if name not in parents:
            parents[name] = sorted(_shuffled(names[:at], numbers)[: 1 + next(numbers) % 2])
        if parents[name]:
            # As many rows lean towards 0 as towards 1.
            half = 2 ** len(parents[name]) // 2
            leaning = [*_shuffled(range(1, 7), numbers)[:half], *_shuffled(range(14, 20), numbers)[:half]]
            twentieths = _shuffled(leaning, numbers)
        else:
            twentieths = [5 + next(numbers) % 11]
        tables[name] = [[(20 - k) / 20, k / 20] for k in twentieths]
    return BayesianNetwork(tables, {name: parents[name] for name in names})


def student_target(seed: Seed) -> dict[float, list[list[str]]]:
    """A hierarchy of A to E to design, for `check_hierarchy`: the partition at four values of γ, highest first.

    Some tree of noisy copies always has this hierarchy.

    Parameters
    ----------
    seed
        From `student_id`.

    Returns
    -------
    dict
        For each γ, the blocks as sorted lists.

    See Also
    --------
    check_hierarchy : Checks a model against it.

    Examples
    --------
    >>> from aic_graph import course
    >>> [len(blocks) for blocks in course.student_target("s1234").values()]
    [5, 4, 2, 1]
    """
    numbers = _numbers(seed, "target")
    names = _shuffled("ABCDE", numbers)
    families = _SHAPES[next(numbers) % 2]
    partitions = ([(0,), (1,), (2,), (3,), (4,)], [(0, 1), (2,), (3,), (4,)], families, [(0, 1, 2, 3, 4)])
    thresholds = [(lowest + 5 * (next(numbers) % 3)) / 100 for lowest in (80, 55, 30, 5)]
    return {
        gamma: sorted(sorted(names[i] for i in block) for block in blocks)
        for gamma, blocks in zip(thresholds, partitions, strict=True)
    }


def _numbers(seed: Seed, purpose: str) -> Iterator[int]:
    """An endless stream of random whole numbers.

    They come from SHA-256, because the generators of Python and NumPy may give other numbers in a later version.
    """
    if not (isinstance(seed, str) or is_whole(seed)):
        raise InputError(f"A seed must be a text or a whole number, not {seed!r}.")
    texts = (f"{purpose}\n{seed}\n{count}".encode() for count in itertools.count())
    return (int.from_bytes(hashlib.sha256(text).digest()[:8]) for text in texts)


def _shuffled(items: Sequence[Option], numbers: Iterator[int]) -> list[Option]:
    return sorted(items, key=lambda _: next(numbers))
