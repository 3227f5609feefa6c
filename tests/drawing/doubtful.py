"""Hierarchies that cannot be trusted, made without the clock."""

import math

import aic_graph as ag


def unsettled(h, which, n_levels=None):
    """The first levels of a hierarchy as if they were sampled, with the search cut short at one of them."""
    levels = [
        level._replace(bounds=(0.0, math.inf), standard_error=0.002, settled=number != which)
        for number, level in enumerate(h._tree.levels[:n_levels])
    ]
    return ag.Hierarchy._from_levels(h._question, levels)
