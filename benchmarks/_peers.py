"""Two usual ways to group the columns of a table. Each takes a frame of numbers and returns a label for each column."""

import contextlib
import warnings

import networkx as nx
import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform
from sklearn.covariance import graphical_lasso
from sklearn.metrics import silhouette_score


def _correlations(table):
    """Pearson's correlations over the rows that each pair has, moved to a positive definite matrix."""
    values, vectors = np.linalg.eigh(table.corr().fillna(0).to_numpy())
    matrix = (vectors * np.maximum(values, 1e-4)) @ vectors.T
    return matrix / np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal()))


def ega(table):
    """Golino and Epskamp's exploratory graph analysis: Louvain on the partial correlations of an EBIC graphical lasso.

    As in their R package EGAnet, the least penalty is a tenth of the greatest, and the EBIC's γ is lowered from 0.5
    while a column has no edge.
    """
    r, rows, size = _correlations(table), len(table), table.shape[1]
    fits = []
    for penalty in np.abs(r - np.eye(size)).max() * np.geomspace(1, 0.1, 30):
        with warnings.catch_warnings(action="ignore"), contextlib.suppress(FloatingPointError):
            precision = graphical_lasso(r, penalty, enet_tol=1e-6)[1]
            deviance = rows * (np.trace(r @ precision) - np.linalg.slogdet(precision)[1])
            fits.append((deviance, np.count_nonzero(np.triu(precision, 1)), precision))
    for gamma in (0.5, 0.25, 0):
        cost_of_edge = np.log(rows) + 4 * gamma * np.log(size)
        precision = min(fits, key=lambda fit, cost=cost_of_edge: fit[0] + fit[1] * cost)[2]
        if np.count_nonzero(precision, axis=0).min() > 1:
            break
    partial = np.abs(precision) / np.sqrt(np.outer(precision.diagonal(), precision.diagonal()))
    graph = nx.from_numpy_array(np.triu(partial, 1))
    runs = [nx.community.louvain_communities(graph, seed=seed) for seed in range(8)]
    best = max(runs, key=lambda communities: nx.community.modularity(graph, communities))
    return [next(i for i, community in enumerate(best) if v in community) for v in range(size)]


def average_linkage(table):
    """Average linkage on 1 − |r|, cut at the number of groups with the best silhouette."""
    distances = 1 - np.minimum(np.abs(_correlations(table)), 1)
    np.fill_diagonal(distances, 0)
    tree = linkage(squareform(distances, checks=False), "average")
    cuts = (fcluster(tree, count, "maxclust") for count in range(2, len(distances)))
    return max(cuts, key=lambda labels: silhouette_score(distances, labels, metric="precomputed"))
