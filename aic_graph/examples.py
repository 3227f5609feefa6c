"""Ready-made sources: small ones for teaching, and the networks of the bnlearn repository."""

from __future__ import annotations

import importlib.util
from collections.abc import Callable
from pathlib import Path

import numpy as np

from ._arguments import is_number, is_whole
from ._names import suggestion
from .errors import AICError, InputError
from .formats import read
from .models.bayesian_network import BayesianNetwork
from .models.convert import as_source
from .models.hypergraph import HypergraphSource
from .models.linear import LinearSource
from .models.markov_network import MarkovNetwork
from .models.markov_tree import MarkovTree
from .models.source import Positions, Source

__all__ = [
    "BNLEARN",
    "BNLEARN_GAUSSIAN",
    "ising",
    "karate_club",
    "les_miserables",
    "linear_code",
    "load",
    "paper",
    "sprinkler",
    "tree",
    "xor",
]

BNLEARN = (
    *("cancer", "earthquake", "survey", "asia", "sachs", "child", "insurance", "water", "mildew", "alarm"),
    *("barley", "hailfinder", "hepar2", "win95pts", "pathfinder", "munin1", "andes", "diabetes", "pigs"),
    *("link", "munin2", "munin4", "munin3", "munin"),
)
"""The names of the 24 discrete bnlearn networks, smallest first."""
BNLEARN_GAUSSIAN = ("magic-niab", "ecoli70", "magic-irri", "arth150")
"""The names of the Gaussian bnlearn networks, smallest first."""

_GRID_STEP = 120  # pixels


def paper() -> BayesianNetwork:
    """The paper's six variables, made of four fair bits: 1 = 2 = (a, d), 3 = a, 4 = 5 = b and 6 = c.

    Returns
    -------
    BayesianNetwork
        With the variables 1 to 6.

    See Also
    --------
    xor
    """
    pairs = ["00", "01", "10", "11"]
    return BayesianNetwork(
        {1: [0.25] * 4, 2: np.eye(4), 3: np.eye(2)[[0, 0, 1, 1]], 4: [0.5, 0.5], 5: np.eye(2), 6: [0.5, 0.5]},
        parents={2: [1], 3: [1], 5: [4]},
        states={1: pairs, 2: pairs},
        name="paper",
    )


def xor() -> BayesianNetwork:
    """Two fair bits A and B, and C = A XOR B. Every two are independent, yet the three share 0.5 bits.

    Returns
    -------
    BayesianNetwork
        With the states 0 and 1.

    See Also
    --------
    paper, linear_code
    """
    return BayesianNetwork(
        {"A": [0.5, 0.5], "B": [0.5, 0.5], "C": np.eye(2)[[0, 1, 1, 0]]},
        parents={"C": ["A", "B"]},
        name="xor",
    )


def sprinkler() -> BayesianNetwork:
    """The textbook network in which rain and a sprinkler are two causes of wet grass.

    Returns
    -------
    BayesianNetwork
        With Cloudy, Sprinkler, Rain and WetGrass, each "no" or "yes".

    See Also
    --------
    load : Larger networks.
    """
    tables = {
        "Cloudy": [0.5, 0.5],
        "Sprinkler": [[0.5, 0.5], [0.9, 0.1]],
        "Rain": [[0.8, 0.2], [0.2, 0.8]],
        "WetGrass": [[1.0, 0.0], [0.1, 0.9], [0.1, 0.9], [0.01, 0.99]],
    }
    return BayesianNetwork(
        dict(tables.items()),
        parents={"Sprinkler": ["Cloudy"], "Rain": ["Cloudy"], "WetGrass": ["Sprinkler", "Rain"]},
        states=dict.fromkeys(tables, ("no", "yes")),
        name="sprinkler",
    )


def tree() -> MarkovTree:
    """Seven bits on a tree, with two tight families joined by noisier edges.

    Returns
    -------
    MarkovTree
        With the variables A to G.

    See Also
    --------
    MarkovTree.binary_symmetric
    """
    flips = {"AB": 0.2, "AC": 0.3, "BD": 0.02, "BE": 0.1, "CF": 0.05, "CG": 0.15}
    return MarkovTree.binary_symmetric([(edge[0], edge[1], p) for edge, p in flips.items()], name="tree")


def ising(rows: int = 5, columns: int = 5, coupling: float = 0.4, field: float = 0.0) -> MarkovNetwork:
    """Spins of −1 or +1 on a grid, with P ∝ exp(coupling · Σ neighbours' products + field · Σ spins).

    The variables are ``"r1c1"``, ``"r1c2"``, …, and are drawn at their places in the grid.

    Parameters
    ----------
    rows, columns
        The size of the grid.
    coupling
        How strongly neighbours tend to agree. If it is negative, they tend to differ.
    field
        How strongly each spin tends to be +1.

    Returns
    -------
    MarkovNetwork
        With a factor for each edge, and one for each spin if there is a field.

    See Also
    --------
    tree : A model without loops.

    Examples
    --------
    >>> import aic_graph as ag
    >>> ag.examples.ising()
    <MarkovNetwork 'ising': 25 variables, 40 factors>
    """
    if not all(is_whole(side) and side >= 1 for side in (rows, columns)):
        raise InputError(f"The sides of the grid must be whole numbers from 1, not {rows!r} and {columns!r}.")
    if not all(is_number(strength) and abs(strength) <= 100 for strength in (coupling, field)):
        raise InputError(f"The coupling and the field must be from −100 to 100, not {coupling!r} and {field!r}.")
    spins = np.array([-1.0, 1.0])
    names = {(r, c): f"r{r + 1}c{c + 1}" for r, c in np.ndindex(rows, columns)}
    factors = [
        ([name, names[near]], np.exp(coupling * np.outer(spins, spins)))
        for (r, c), name in names.items()
        for near in ((r, c + 1), (r + 1, c))
        if near in names
    ]
    factors += [([name], np.exp(field * spins)) for name in names.values() if field]
    positions: Positions = {name: (_GRID_STEP * (c + 1), _GRID_STEP * (r + 1)) for (r, c), name in names.items()}
    return MarkovNetwork(factors, dict.fromkeys(names.values(), (-1, 1)), name="ising", positions=positions)


def karate_club() -> HypergraphSource:
    """The 34 members of a karate club, where two share a bit for each setting in which they met.

    The data is W. W. Zachary's, *An Information Flow Model for Conflict and Fission in Small Groups*
    (Journal of Anthropological Research 33, 1977), as networkx ships it.

    Returns
    -------
    HypergraphSource
        With the variables 0 to 33.

    See Also
    --------
    les_miserables
    """
    import networkx as nx

    return HypergraphSource.from_networkx(nx.karate_club_graph(), name="karate-club")


def les_miserables() -> HypergraphSource:
    """The 77 characters of *Les Misérables*, where two share a bit for each time that they appear together.

    The data is D. E. Knuth's, from *The Stanford GraphBase* (1993), as networkx ships it.

    Returns
    -------
    HypergraphSource
        With the characters' names as variables.

    See Also
    --------
    karate_club
    """
    import networkx as nx

    return HypergraphSource.from_networkx(nx.les_miserables_graph(), name="les-miserables")


def linear_code() -> LinearSource:
    """A binary code on seven bits, with one copy and three parities.

    The fewer symbols a check ties together, the more they share: the clusters are the code's repair groups.

    Returns
    -------
    LinearSource
        With each variable named by its sum.

    See Also
    --------
    xor
    """
    sums = ("a", "b", "a+b", "c", "d", "e", "c+d+e", "f", "g", "a+c+f+g")
    vectors = {"a copy": "a", **{each: each for each in sums}}
    return LinearSource(
        {v: [int(bit in terms) for bit in "abcdefg"] for v, terms in vectors.items()}, name="linear-code"
    )


_SMALL: dict[str, Callable[[], Source]] = {
    "paper": paper,
    "xor": xor,
    "sprinkler": sprinkler,
    "tree": tree,
    "ising": ising,
    "karate-club": karate_club,
    "les-miserables": les_miserables,
    "linear-code": linear_code,
}


def load(name: str) -> Source:
    """An example by name: a function of this module, or a name in `BNLEARN` or `BNLEARN_GAUSSIAN`.

    The bnlearn networks come from the copies in pgmpy's wheel. If pgmpy ships none, its ``load_model``
    downloads them.

    Parameters
    ----------
    name
        Such as ``"asia"`` or ``"karate-club"``, in any case.

    Returns
    -------
    Source
        A new model, whose ``name`` is that of the example.

    See Also
    --------
    read : Open a file of your own.

    Examples
    --------
    >>> import aic_graph as ag
    >>> len(ag.examples.load("asia").variables)
    8
    """
    key = str(name).lower().replace("_", "-")
    if key in _SMALL:
        return _SMALL[key]()
    if key not in BNLEARN + BNLEARN_GAUSSIAN:
        raise InputError(f"Unknown example {name!r}. {suggestion(name, [*_SMALL, *BNLEARN, *BNLEARN_GAUSSIAN])}")
    path = _bundled(key)
    model = read(path) if path else _downloaded(key)
    model._name = key
    return model


def _bundled(name: str) -> Path | None:
    """pgmpy's copy of a network, found without importing pgmpy."""
    spec = importlib.util.find_spec("pgmpy")
    if spec is None or spec.origin is None:
        return None
    path = Path(spec.origin).parent / "utils" / "example_models" / (name + (".bif.gz" if name in BNLEARN else ".json"))
    return path if path.is_file() else None


def _downloaded(name: str) -> Source:
    """The network from pgmpy's own loader, for a pgmpy that no longer ships the files."""
    try:
        from pgmpy.example_models import load_model

        return as_source(load_model(f"bnlearn/{name.replace('-', '_')}"))
    except Exception as error:  # the loader may be gone too, or there may be no network connection
        raise AICError(
            f"The example {name!r} is read from pgmpy's folder utils/example_models, which the installed pgmpy lacks, "
            f"and downloading it failed ({type(error).__name__}: {error}). Install a pgmpy that has the folder: "
            'pip install "pgmpy==1.1.2". Or save the network from bnlearn\'s repository, and open it with ag.read.'
        ) from error
