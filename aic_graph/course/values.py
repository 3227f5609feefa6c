"""Checking a number, and naming the mistake that would give it. The right value is never shown."""

from __future__ import annotations

import math
from collections.abc import Iterable
from numbers import Real

from .._names import Name, lookup_all
from ..hierarchy.question import Condition, Given, Variables
from ..measures import entropy, mmi, mutual_information
from ..models.convert import as_source
from ..models.source import Source
from ..theory import normalized_total_correlation
from .feedback import Feedback, list_text

_TOLERANCE = 5e-4  # an answer to three decimals passes


def check_value(
    answer: object,
    expected: float,
    what: str,
    *,
    mistakes: Iterable[tuple[float, str]] = (),
    tolerance: float = _TOLERANCE,
) -> None:
    """Raise `Feedback` unless ``answer`` is the ``expected`` number of bits.

    It recognises a wrong sign, nats, logarithms to base 10 and NaN.

    Parameters
    ----------
    answer, expected
        The student's value, and the right one.
    what
        The quantity, as the message should call it.
    mistakes
        Pairs of a value that a known mistake gives, and what to say about it.
    tolerance
        How far from ``expected`` an answer may be.

    See Also
    --------
    check_entropy, check_information, check_mmi : These know the usual mistakes in each measure.

    Examples
    --------
    >>> from aic_graph import course
    >>> course.check_value(0.693, 1.0, "H(coin)")
    Traceback (most recent call last):
    aic_graph.course.feedback.Feedback: You have 0.693 for H(coin). That is in nats: use log2, for bits.
    """
    if getattr(answer, "shape", None) == ():
        answer = answer.item()  # type: ignore[attr-defined]
    if answer is None:
        raise Feedback(f"You have None for {what}. Does your function end with `return`?")
    if not isinstance(answer, Real) or isinstance(answer, bool):
        raise Feedback(f"You have a value of type {type(answer).__name__} for {what}; it should be one number.")
    value = float(answer)
    if abs(value - expected) <= tolerance:
        return
    if not math.isfinite(value):
        raise Feedback(f"You have {value} for {what}. Look for log 0 or 0/0: by convention, 0 · log 0 is 0.")
    known = [
        *mistakes,
        (-expected, "The sign is wrong."),
        (expected * math.log(2), "That is in nats: use log2, for bits."),
        (expected * math.log10(2), "That comes from logarithms to base 10: use log2, for bits."),
    ]
    hints = (hint for wrong, hint in known if abs(value - wrong) <= tolerance)
    hint = next(hints, f"That is too {'high' if value > expected else 'low'}.")
    raise Feedback(f"You have {value + 0.0:.4g} for {what}. {hint}")


def check_entropy(answer: object, model: object, variables: Variables, given: Given = ()) -> None:
    """Raise `Feedback` unless ``answer`` is H(variables | given), to three decimals.

    Parameters
    ----------
    answer
        The student's value, in bits.
    model
        The model that the question is about.
    variables
        The variables whose joint entropy is asked for.
    given
        The variables on which it is conditioned, or a dict of observed states.

    See Also
    --------
    check_value : For any other number.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import course
    >>> course.check_entropy(2.0, ag.examples.xor(), ["A", "B", "C"])
    """
    model, seen, condition = _conditioned(model, given)
    own = _names(model, variables)
    mistakes = [
        (entropy(model, own), "That leaves out the condition."),
        (entropy(model, own + seen), "That is the joint entropy; take away what the condition already holds."),
        (entropy(model, seen, own), "That is the entropy the other way round: the condition given the variables."),
        (
            sum(entropy(model, [name], seen) for name in own),
            "That is the sum of their separate entropies, which is right only for independent variables.",
        ),
    ]
    what = f"H({_listed(own)}{condition})"
    check_value(answer, entropy(model, own, seen), what, mistakes=mistakes if seen else mistakes[-1:])


def check_information(answer: object, model: object, a: Variables, b: Variables, given: Given = ()) -> None:
    """Raise `Feedback` unless ``answer`` is I(a; b | given), to three decimals.

    Parameters
    ----------
    answer
        The student's value, in bits.
    model
        The model that the question is about.
    a, b
        The two variables, or the two groups of variables.
    given
        The variables on which it is conditioned, or a dict of observed states.

    See Also
    --------
    check_value : For any other number.
    """
    model, seen, condition = _conditioned(model, given)
    first, second = _names(model, a), _names(model, b)
    expected = mutual_information(model, first, second, seen)
    mistakes = [
        (mutual_information(model, first, second), "That leaves out the condition, which can raise or lower it."),
        (expected + entropy(model, seen), "You count the entropy of the condition once too often."),
        (entropy(model, first, second + seen), "That is what is left unknown, not what is learnt."),
    ]
    check_value(answer, expected, f"I({_listed(first)}; {_listed(second)}{condition})", mistakes=mistakes)


def check_mmi(answer: object, model: object, variables: Variables | None = None) -> None:
    """Raise `Feedback` unless ``answer`` is the MMI of the variables, to three decimals.

    Parameters
    ----------
    answer
        The student's value, in bits.
    model
        The model that the question is about.
    variables
        The variables whose MMI is asked for; by default all.

    See Also
    --------
    check_value : For any other number.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import course
    >>> course.check_mmi(0.5, ag.examples.xor())
    """
    own = _names(model, as_source(model).variables if variables is None else variables)
    apart = normalized_total_correlation(model, own)
    one_off = min(mutual_information(model, [name], [other for other in own if other != name]) for name in own)
    mistakes = [
        (apart, "That is I_P for the partition into single variables, but another partition gives less."),
        (
            one_off,
            "That is the least I_P for one variable against the rest. Try the other partitions too, "
            "and divide each by its number of blocks less one.",
        ),
        (apart * (len(own) - 1), "That is the total correlation; divide by the number of blocks less one."),
        (apart * (len(own) - 1) / len(own), "Divide by the number of blocks less one, not by the number of blocks."),
    ]
    check_value(answer, mmi(model, own), f"the MMI of {list_text(own)}", mistakes=mistakes)


def _names(model: object, variables: Variables) -> list[Name]:
    source = as_source(model)
    return [source.variables[v] for v in sorted(lookup_all(source._index, variables))]


def _listed(names: list[Name]) -> str:
    return ", ".join(map(str, names))


def _conditioned(model: object, given: Given) -> tuple[Source, list[Name], str]:
    """The model after any observation, the variables to condition on, and the text that follows the bar."""
    condition = Condition.of(as_source(model), given)
    names = [condition.model.variables[v] for v in sorted(condition.given)]
    parts = [*map(str, names), *(f"{name} as observed" for name in condition.observed)]
    return condition.model, names, f" | {', '.join(parts)}" if parts else ""
