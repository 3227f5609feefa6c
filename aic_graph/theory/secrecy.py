"""Secret-key agreement and communication for omniscience, read off the hierarchy."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._names import Name
from ..agglomerate import cluster
from ..errors import InputError
from ..hierarchy.hierarchy import Hierarchy
from ..hierarchy.merge_tree import MergeTree
from ..hierarchy.question import Variables
from ..measures import _own_tree, entropy, mmi
from ..models.convert import as_source
from ..models.gaussian import GaussianSource
from ..models.source import Source


class Omniscience(NamedTuple):
    """How users who each observe one variable can all learn every variable, in bits per observation."""

    rates: dict[Name, float]
    """What each user broadcasts. Every proper subset B sends at least H(B | the other users)."""
    total_rate: float
    """The sum of the rates, which is the least possible."""
    capacity: float
    """The rate of the secret key that they can then extract: their joint entropy less `total_rate`."""


def secret_key_capacity(model: object, variables: Variables | None = None) -> float:
    """The highest rate of a key that two or more users can agree on in public and still keep secret.

    Each user observes one of the variables, and nobody else helps. The rate equals the `mmi` of those variables.

    Parameters
    ----------
    model
        A model, or the path of a model file: anything that `cluster` takes.
    variables
        A list of two or more names, one for each user. The default is all.

    Returns
    -------
    float
        Bits for each observation.

    See Also
    --------
    omniscience : The public discussion that attains it.

    References
    ----------
    C. Chan et al., "Multivariate mutual information inspired by secret-key agreement", Proceedings of the IEEE
    103(10), 2015.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> theory.secret_key_capacity(ag.examples.xor())
    0.5
    """
    return mmi(model, variables)


def omniscience(model: object, variables: Variables | None = None) -> Omniscience:
    """How much each user must say in public for all of them to learn every variable, with the least talk in all.

    Many choices of rates usually reach that least total. In this one, when a cluster has to say more because it has
    joined a larger cluster, its members share the increase evenly.

    Parameters
    ----------
    model
        A model, or the path of a model file: anything that `cluster` takes.
    variables
        A list of two or more names, one for each user. The default is all.

    Returns
    -------
    Omniscience
        The rate at which each user speaks.

    Raises
    ------
    InputError
        For a Gaussian source: no finite rate conveys a real number.

    See Also
    --------
    secret_key_capacity : What is left secret afterwards.

    References
    ----------
    C. Chan et al., "Multivariate mutual information inspired by secret-key agreement", Proceedings of the IEEE
    103(10), 2015.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> theory.omniscience(ag.examples.xor())
    Omniscience(rates={'A': 0.5, 'B': 0.5, 'C': 0.5}, total_rate=1.5, capacity=0.5)
    """
    source = _discrete(as_source(model))
    tree = _own_tree(source, variables)
    return next(_rates_of_clusters(source, tree, [len(tree.children) - 1]))


def omniscience_by_cluster(subject: object) -> list[Omniscience]:
    """`omniscience` within each cluster of a model or an exact `Hierarchy`, in the order of its merges.

    No user's rate falls from one cluster to the next that holds it. So the clusters can reach omniscience
    in turn, each sending only the increase, at no extra cost to the whole.

    Parameters
    ----------
    subject
        A model, or a `Hierarchy` that you have already computed.

    Returns
    -------
    list of Omniscience
        One for each merge.

    Raises
    ------
    InputError
        For a Gaussian source, or a hierarchy that is not exact.

    See Also
    --------
    omniscience : The same for one set of variables.

    References
    ----------
    C. Chan et al., "Multivariate mutual information inspired by secret-key agreement", Proceedings of the IEEE
    103(10), 2015.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_graph import theory
    >>> for step in theory.omniscience_by_cluster(ag.examples.paper())[:2]:
    ...     print(step.rates, step.capacity)
    {1: 0.0, 2: 0.0} 2.0
    {1: 0.5, 2: 0.5, 3: 0.0} 1.0
    """
    source = _discrete(subject.model if isinstance(subject, Hierarchy) else as_source(subject))
    hierarchy = subject if isinstance(subject, Hierarchy) else cluster(source)
    if not hierarchy.exact:
        raise InputError("Rates for omniscience need an exact hierarchy; pass the model, or ag.cluster(model).")
    if hierarchy.given:
        raise InputError("Rates for omniscience need a hierarchy of plain entropies; cluster without given=.")
    return list(_rates_of_clusters(source, hierarchy._tree, hierarchy._merge_nodes))


def _discrete(source: Source) -> Source:
    if isinstance(source, GaussianSource):
        raise InputError("Omniscience needs discrete variables: no finite rate conveys a Gaussian one.")
    return source


def _rates_of_clusters(source: Source, tree: MergeTree, nodes: Sequence[int]) -> Iterator[Omniscience]:
    """The solution for the cluster at each node, in time proportional to its size.

    In a cluster of MMI γ, each block C of the fundamental partition must send H(C) − γ in all. A block that
    is itself a cluster, of MMI β, sends H(C) − β for its own omniscience, and adds the other β − γ.
    """

    def gamma_of(node: int) -> float:
        """A single variable counts as a cluster whose MMI is its entropy."""
        return tree.levels[tree.level[node]][0] if tree.children[node] else entropy(source, [tree.names[node]])

    for top in nodes:
        # Walk down from the cluster, adding up the share that each member has in the increase of each block above it.
        rates, stack = {}, [(top, 0.0)]
        while stack:
            node, share = stack.pop()
            if not tree.children[node]:
                rates[node] = share
            for child in tree.children[node]:
                stack.append((child, share + max(gamma_of(child) - gamma_of(node), 0.0) / tree.size[child]))
        yield Omniscience({tree.names[v]: rates[v] for v in sorted(rates)}, math.fsum(rates.values()), gamma_of(top))
