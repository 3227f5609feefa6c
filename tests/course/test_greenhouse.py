import pytest

import aic_graph as ag
from aic_graph import course

GREENHOUSE = course.Greenhouse("s1234")
HIERARCHY = GREENHOUSE._hierarchy()
FITTED = HIERARCHY.model


def drawn(add=(), remove=()):
    edges = [edge for edge in [*FITTED.edges, *add] if edge not in remove]
    parents = {name: [parent for parent, child in edges if child == name] for name in FITTED.variables}
    return ag.BayesianNetwork({name: [[0.5, 0.5]] * 2 ** len(parents[name]) for name in parents}, parents)


def test_a_seed_gives_the_same_log_in_every_version():
    assert (GREENHOUSE.data == "yes").sum().tolist() == [941, 939, 937, 968, 964, 965, 997, 1002, 991, 967]


@pytest.mark.slow
def test_students_get_different_greenhouses_and_wilting_follows_its_main_cause():
    greenhouses = [course.Greenhouse(f"s{number}") for number in range(12)]
    assert len({greenhouse.description for greenhouse in greenhouses}) >= 10
    for greenhouse in greenhouses:
        modules = greenhouse._hierarchy().modules()
        assert [len(module) for module in modules] == [4, 3, 3]
        assert {"Wilting", greenhouse._parents["Wilting"][0]} <= modules[0]


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (drawn(remove=[("Damp", "Probe")]), "No arrow goes into Probe"),
        (drawn(add=[("Pump", "Probe")]), "into Probe come from Damp and Pump"),
        (drawn(add=[("Heat", "Sun")], remove=[("Sun", "Heat")]), "from Heat to Sun points from the effect"),
        (drawn().given({"Sun": 0}), "You have observed Sun"),
        (ag.examples.xor(), "lacks Aphids"),
        (ag.EmpiricalSource(GREENHOUSE.data), "of type EmpiricalSource"),
        (None, "no variables yet"),
    ],
)
def test_each_way_to_draw_it_wrong(model, words):
    with pytest.raises(course.Feedback, match=words):
        GREENHOUSE.check_graph(model)


def test_a_fit_may_order_its_parents_and_states_in_any_way():
    data = GREENHOUSE.data.astype("category").apply(lambda column: column.cat.reorder_categories(["yes", "no"]))
    GREENHOUSE.check_fit(ag.fit_network(data, FITTED.edges[::-1]))


def test_each_way_to_fit_it_wrong():
    with pytest.raises(course.Feedback, match="Is this the fitted network"):
        GREENHOUSE.check_fit(drawn())
    with pytest.raises(course.Feedback, match="not what your log shows"):
        GREENHOUSE.check_fit(ag.fit_network(course.Greenhouse("another").data, FITTED))


@pytest.mark.parametrize(
    ("modules", "words"),
    [
        (None, "Give a list"),
        (["Sun", "Heat"], "Give a list"),
        ([{"Sun", "Probe"}], "not a module"),
        (HIERARCHY.modules()[1:], "every module once"),
        (HIERARCHY.modules()[:1] * 3, "every module once"),
    ],
)
def test_each_way_to_list_the_modules_wrong(modules, words):
    with pytest.raises(course.Feedback, match=words):
        GREENHOUSE.check_modules(modules)


def test_the_two_ends_of_a_module_swapped():
    why = HIERARCHY.explain(HIERARCHY.modules()[0])
    GREENHOUSE.check_strength("Wilting", why.gamma, why.ends_at)
    with pytest.raises(course.Feedback, match="other end"):
        GREENHOUSE.check_strength("Wilting", why.ends_at, why.gamma)
    with pytest.raises(ag.InputError, match="no module"):
        GREENHOUSE.check_strength("Rain", 0, 0)
