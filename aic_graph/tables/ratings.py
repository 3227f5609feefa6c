"""The order of ratings that are written in words, such as "disagree", "neutral" and "agree"."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import pandas as pd

from .._names import Name

_FEWEST_POINTS = 3  # two labels need no order
_HIGHEST_POINT = 10  # a larger number in a label is an amount, whose unit may differ from label to label

# Each scale lists its points from low to high, with a bar between words that mean the same.
_SCALES = (
    "never, almost never|hardly ever|very rarely, rarely|seldom, occasionally|once in a while, "
    "sometimes|some of the time, about half the time, fairly often, often|frequently, "
    "usually|most of the time|mostly, very often|very frequently, almost always|nearly always, always|all of the time",
    "none|not at all|absent, very little|minimal, a little|a little bit|slightly|slight|mild|mildly, somewhat|some, "
    "moderately|moderate|a moderate amount, quite a bit|quite a lot|much, a lot|very|severe|severely, "
    "very much|very severe, extremely|extreme|a great deal|completely",
    "terrible|very poor|very bad, poor|bad, below average, fair, average|ok|okay|acceptable, above average, good, "
    "very good, excellent, outstanding",
    "very low, low, medium|moderate|normal|average|middle, high, very high",
    "not at all, several days, more than half the days, nearly every day",
    "never, yearly, less than monthly, monthly, weekly, several times a week, daily",
    "no, maybe|perhaps|sometimes|partly, yes",
    "definitely not, probably not, possibly|maybe|might or might not, probably|probably yes, definitely|definitely yes",
)

# A scale can also run from one word to its opposite, each with an adverb of strength.
_OPPOSITES = {
    "agree": "disagree",
    "satisfied": "dissatisfied|unsatisfied",
    "likely": "unlikely",
    "important": "unimportant",
    "accurate": "inaccurate",
    "true": "untrue|false",
    "like": "dislike|unlike",
    "approve": "disapprove",
    "support": "oppose",
    "happy": "unhappy",
    "easy": "difficult|hard",
    "good": "bad|poor",
    "better": "worse",
    "positive": "negative",
    "comfortable": "uncomfortable",
    "useful": "useless",
    "confident": "unconfident",
    "interested": "uninterested",
    "concerned": "unconcerned",
}
_ADVERBS = (
    "slightly|a little|mildly, somewhat|rather|fairly|tend to|partly, moderately|mostly|quite, , "
    "very|strongly|much|at all, extremely|completely|totally|definitely|very strongly"
)
_MIDDLE = re.compile(r"neutral|undecided|uncertain|unsure|not sure|(about )?the same|neither\b.*")
_NO_ANSWER = re.compile(
    r"(i )?(don.?t|do not) know|no (answer|opinion|response)|not applicable|n/?a|refused|prefer not to (say|answer)"
)
_NUMBERED = re.compile(r"\(?(-?\d\d?)(?:[-–=:.)( ]+[^\W\d_].*)?|\D+\((-?\d\d?)\)")


def as_ratings(labels: Sequence[Name]) -> pd.Series[Any] | None:
    """The labels in their natural order, with a blank for "don't know"; None unless they are points of one scale."""
    words = {label: " ".join(label.casefold().split()) for label in labels if isinstance(label, str)}
    answers = {label: text for label, text in words.items() if not _NO_ANSWER.fullmatch(text)}
    if len(words) < len(labels) or len(answers) < _FEWEST_POINTS:
        return None
    for position_of in _WAYS_TO_RANK:
        if any(position_of(text) is None for text in answers.values()):
            continue
        by_position = {position_of(text) or 0: label for label, text in answers.items()}
        if len(by_position) == len(answers):
            order = [by_position[position] for position in sorted(by_position)]
            codes = [order.index(label) if label in answers else -1 for label in words]
            return pd.Series(pd.Categorical.from_codes(codes, dtype=pd.CategoricalDtype(order, ordered=True)))
    return None


def _positions(scale: str) -> dict[str, int]:
    return {word: at for at, point in enumerate(scale.split(", ")) for word in point.split("|")}


def _plain(text: str) -> str:
    return text.replace("_", " ").replace("-", " ")


def _by_number(text: str) -> int | None:
    """The number in a label such as "1 - never" or "always (5)"."""
    found = _NUMBERED.fullmatch(text)
    number = int(found[1] or found[2]) if found else None
    return number if number is not None and abs(number) <= _HIGHEST_POINT else None


def _on_scale(positions: dict[str, int], text: str) -> int | None:
    return positions.get(_plain(text))


def _between_opposites(positive: str, negatives: str, text: str) -> int | None:
    """The signed strength of a label such as "strongly disagree" or "not at all likely"."""
    words = _plain(text).removesuffix(" me").removesuffix(" of").split()
    if _MIDDLE.fullmatch(" ".join(words)):
        return 0
    poles = [word for word in words if word == positive or word in negatives.split("|")]
    adverb = " ".join(word for word in words if word not in (*poles, "not"))
    if len(poles) != 1 or adverb not in _STRENGTHS:
        return None
    if "not" in words:
        return -1 if adverb == "very" else -1 - _STRENGTHS[adverb]  # "not very" is only a little below the middle
    return (1 + _STRENGTHS[adverb]) * (1 if poles[0] == positive else -1)


_STRENGTHS = _positions(_ADVERBS)
_WAYS_TO_RANK: list[Callable[[str], int | None]] = [
    _by_number,
    *(partial(_on_scale, _positions(scale)) for scale in _SCALES),
    *(partial(_between_opposites, *pair) for pair in _OPPOSITES.items()),
]
