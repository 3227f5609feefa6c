"""Seeded families of models that are hard to cluster: the kinds that courses and studies use."""

import numpy as np

import aic_graph as ag


def diagnosis(diseases, findings, seed=0):
    """Independent diseases above findings, each of which is a leaky noisy-OR of two to four of them."""
    rng = np.random.default_rng(seed)
    priors = rng.uniform(0.05, 0.3, diseases)
    tables, parents = {f"d{i}": [1 - prior, prior] for i, prior in enumerate(priors)}, {}
    for finding in (f"f{j}" for j in range(findings)):
        causes = rng.permutation(diseases)[: rng.integers(2, 5)]
        misses = rng.uniform(0.1, 0.7, len(causes))  # the chance that a disease, if present, leaves no sign
        present = np.indices([2] * len(causes)).reshape(len(causes), -1).T
        negative = 0.99 * (misses**present).prod(axis=1)
        tables[finding] = np.column_stack([negative, 1 - negative])
        parents[finding] = [f"d{i}" for i in causes]
    return ag.BayesianNetwork(tables, parents)


def coupled_hmm(steps, seed=0):
    """Two chains a and b of three states. Both drive the next step of each, and this step's observation o."""
    rng = np.random.default_rng(seed)
    shared = {kind: rng.dirichlet([0.5] * 3, 9) for kind in "abo"}
    tables, parents = dict.fromkeys(["a0", "b0"], np.full(3, 1 / 3)), {}
    for step in range(steps):
        for kind in "oab" if step else "o":
            cause = step if kind == "o" else step - 1
            tables[f"{kind}{step}"], parents[f"{kind}{step}"] = shared[kind], [f"a{cause}", f"b{cause}"]
    return ag.BayesianNetwork(tables, parents)


def dense_gaussian(size, seed=0):
    """The sample covariance of ten rows for each variable. About ten variables follow each of some related factors."""
    rng = np.random.default_rng(seed)
    n_factors, n_rows = size // 10, 10 * size
    loading, factor_of = rng.uniform(0.4, 1.5, size), rng.integers(n_factors, size=size)
    factors = rng.normal(size=(n_rows, n_factors))
    factors += 0.3 * rng.normal(size=(n_rows, 1))
    rows = loading * factors[:, factor_of] + rng.normal(size=(n_rows, size))
    return ag.GaussianSource(np.cov(rows, rowvar=False))


def alike_sensors(count, percent=0, seed=0):
    """Two fair causes, and sensors that read them alike. Each probability varies by up to ``percent`` points."""
    rng = np.random.default_rng(seed)
    firing = np.array([0.1, 0.7, 0.7, 0.95]) + rng.uniform(-percent / 100, percent / 100, (count, 4))
    tables = {f"s{i}": np.column_stack([1 - own, own]) for i, own in enumerate(firing)}
    return ag.BayesianNetwork({"a": [0.5, 0.5], "b": [0.5, 0.5], **tables}, dict.fromkeys(tables, ("a", "b")))


def _random_network(parents, seed):
    """Variables of three states, with random tables."""
    rng = np.random.default_rng(seed)
    tables = {v: rng.dirichlet([0.7] * 3, 3 ** len(own)).squeeze() for v, own in parents.items()}
    return ag.BayesianNetwork(tables, {v: own for v, own in parents.items() if own})


def second_order_chain(size, seed=0):
    """Each variable depends on the two before it."""
    return _random_network({f"v{i}": [f"v{p}" for p in (i - 2, i - 1) if p >= 0] for i in range(size)}, seed)


def tan(features, seed=0):
    """A tree-augmented naive Bayes classifier: each feature depends on the class and on one earlier feature."""
    rng = np.random.default_rng(seed)
    later = {f"x{i}": ["class", f"x{rng.integers(i)}"] for i in range(1, features)}
    return _random_network({"class": [], "x0": ["class"]} | later, seed)


def sparse_gaussian(size, seed=0):
    """A linear network in which each variable has one to three parents."""
    rng = np.random.default_rng(seed)
    weights = np.zeros((size, size))
    for i in range(1, size):
        own = rng.permutation(i)[: rng.integers(1, 4)]
        weights[i, own] = rng.uniform(0.2, 0.6, len(own)) * rng.choice([-1, 1], len(own))
    mixing = np.linalg.inv(np.eye(size) - weights)
    return ag.GaussianSource(mixing @ mixing.T)


def unstructured_gaussian(size, seed=0):
    """The sample covariance of twice as many rows as variables, all of them noise."""
    return ag.GaussianSource(np.cov(np.random.default_rng(seed).normal(size=(size, 2 * size))))


def polytree(size, seed=0):
    """A fault tree: each gate has two or three inputs of its own."""
    rng = np.random.default_rng(seed)
    parents, first = {}, 1
    for gate in range(size):
        parents[gate] = list(range(first, min(first + int(rng.integers(2, 4)), size)))
        first += len(parents[gate])
    return _random_network(parents, seed)


def switching_chain(steps, seed=0):
    """An autoregressive hidden Markov model: each observation depends on its state and on the last observation."""
    parents = {"h0": [], "o0": ["h0"]}
    for step in range(1, steps):
        parents |= {f"h{step}": [f"h{step - 1}"], f"o{step}": [f"h{step}", f"o{step - 1}"]}
    return _random_network(parents, seed)


def factorial_hmm(steps, seed=0):
    """Three independent chains, with one observation of all three at each step."""
    parents = {}
    for step in range(steps):
        parents |= {f"{chain}{step}": [f"{chain}{step - 1}"] if step else [] for chain in "abc"}
        parents[f"o{step}"] = [f"{chain}{step}" for chain in "abc"]
    return _random_network(parents, seed)


def skills_test(items, seed=0):
    """An exam: one ability above four skills, and items that each call on two of the skills."""
    rng, skills = np.random.default_rng(seed), ["s0", "s1", "s2", "s3"]
    needs = {f"q{i}": rng.choice(skills, 2, replace=False).tolist() for i in range(items)}
    return _random_network({"ability": []} | {skill: ["ability"] for skill in skills} | needs, seed)


def ladder(rungs):
    """An Ising model on a strip that is two spins wide."""
    return ag.examples.ising(2, rungs)


def ring(size, seed=0):
    """A Markov network of three-state variables on one cycle."""
    rng = np.random.default_rng(seed)
    return ag.MarkovNetwork([((v, (v + 1) % size), np.exp(rng.normal(size=(3, 3)))) for v in range(size)])


def time_series(size):
    """A stationary Gaussian series with a trend and a season, observed with noise. Its symmetry makes many ties."""
    lag = np.abs(np.subtract.outer(np.arange(size), np.arange(size)))
    return ag.GaussianSource(0.8**lag + 0.5 * 0.97**lag * np.cos(2 * np.pi * lag / 12) + 0.3 * np.eye(size))


def spatial_field(size, seed=0):
    """Measurements at random places in a square, which are the more alike the nearer they are."""
    places = np.random.default_rng(seed).uniform(0, size**0.5, (size, 2))
    return ag.GaussianSource(np.exp(-np.linalg.norm(places[:, None] - places, axis=2) / 2) + 0.1 * np.eye(size))


def one_factor(size, seed=0):
    """Gaussian items that all measure one hidden factor, as stocks follow a market."""
    loading = np.random.default_rng(seed).uniform(0.4, 0.8, size)
    return ag.GaussianSource(np.outer(loading, loading) + np.diag(1 - loading**2))


def narrow_network(size, seed=0):
    """A random Bayesian network in which each variable has one to three parents among the four before it."""
    rng = np.random.default_rng(seed)
    earlier = (rng.permutation(range(max(v - 4, 0), v))[: rng.integers(1, 4)].tolist() for v in range(size))
    return _random_network(dict(enumerate(earlier)), seed)
