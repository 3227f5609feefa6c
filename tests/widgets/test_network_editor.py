from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aic_graph as ag
from aic_graph.frontend import family
from aic_widgets.editing.document import Document
from aic_widgets.editing.network_editor import NetworkEditor
from aic_widgets.editing.presets import preset_table
from aic_widgets.editing.undo import UndoStack


def edited(model, edit):
    """The source after ``edit(editor, ids by name)``."""
    document = Document.of(model)
    editor = NetworkEditor(document)
    edit(editor, document.id_of)
    return editor.finish().source


def joint(model):
    return pytest.approx(ag.marginal(model, sorted(model.variables)))


def crooked_chain(kind=ag.MarkovTree):
    tables = {"A": [0.2, 0.8], "B": [[0.7, 0.2, 0.1], [0.1, 0.3, 0.6]], "C": [[1, 0], [0.4, 0.6], [0.25, 0.75]]}
    return kind._from_tables(tables, {"B": ["A"], "C": ["B"]}, None)


def test_a_new_parent_keeps_the_old_rows_and_matters():
    old = ag.examples.sprinkler()
    new = edited(old, lambda editor, ids: editor.add_edge(ids["Cloudy"], ids["WetGrass"]))
    assert np.array_equal(new.table("WetGrass")[:, :, 0], old.table("WetGrass"))
    assert ag.mutual_information(new, "Cloudy", "WetGrass", given=["Rain", "Sprinkler"]) > 0.05
    assert edited(new, lambda editor, ids: editor.delete([], [(ids["Cloudy"], ids["WetGrass"])])) == old


@pytest.mark.parametrize("row", [[0.5, 0.5], [1, 0], [0, 1], [0.01, 0.99], [0.2, 0.3, 0.5]])
def test_a_new_edge_always_shows_and_deleting_it_restores_the_table(row):
    old = ag.BayesianNetwork({"A": [0.5, 0.5], "B": row})
    new = edited(old, lambda editor, ids: editor.add_edge(ids["A"], ids["B"]))
    assert ag.mutual_information(new, "A", "B") > 0.03
    assert edited(new, lambda editor, ids: editor.delete([], [(ids["A"], ids["B"])])) == old


@pytest.mark.parametrize(
    ("kind", "edge", "reason"),
    [
        (ag.BayesianNetwork, "CA", "C → A would close the cycle C → A → B → C"),
        (ag.BayesianNetwork, "BA", "cycle B → A → B"),
        (ag.BayesianNetwork, "AB", "there already"),
        (ag.BayesianNetwork, "AA", "to itself"),
        (ag.MarkovTree, "AC", "cycle A – C – B – A. A Markov tree"),
        (ag.MarkovTree, "BA", "there already"),
    ],
)
def test_a_refused_edge_has_a_reason(kind, edge, reason):
    with pytest.raises(ag.InputError, match=reason):
        edited(crooked_chain(kind), lambda editor, ids: editor.add_edge(*map(ids.get, edge)))


@pytest.mark.parametrize(("kind", "edge"), [(ag.BayesianNetwork, "AB"), (ag.MarkovTree, "AB"), (ag.MarkovTree, "BC")])
def test_reversing_keeps_the_distribution_where_the_graph_allows(kind, edge):
    old = crooked_chain(kind)
    new = edited(old, lambda editor, ids: editor.reverse_edge(*map(ids.get, edge)))
    assert tuple(edge[::-1]) in new.edges
    assert len(new.edges) == 2
    assert ag.marginal(new, ["A", "B", "C"]) == joint(old)


def test_reversing_an_edge_with_shared_parents_keeps_the_distribution():
    rng = np.random.default_rng(0)
    shapes = {"A": (2,), "B": (3,), "C": (2, 3, 4), "D": (3, 4, 2, 5)}
    tables = {v: rng.dirichlet(np.ones(shape[-1]), shape[:-1]) for v, shape in shapes.items()}
    old = ag.BayesianNetwork(tables, {"C": ["A", "B"], "D": ["B", "C", "A"]})
    new = edited(old, lambda editor, ids: editor.reverse_edge(ids["C"], ids["D"]))
    assert ("D", "C") in new.edges
    assert ag.marginal(new, [*"ABCD"]) == joint(old)


def test_reversing_any_other_edge_adds_none_and_closes_no_cycle():
    new = edited(ag.examples.xor(), lambda editor, ids: editor.reverse_edge(ids["A"], ids["C"]))
    assert set(new.edges) == {("C", "A"), ("B", "C")}
    triangle = edited(ag.examples.xor(), lambda editor, ids: editor.add_edge(ids["A"], ids["B"]))
    with pytest.raises(ag.InputError, match="cycle"):
        edited(triangle, lambda editor, ids: editor.reverse_edge(ids["A"], ids["C"]))


def test_two_trees_join_at_any_two_variables():
    old = ag.MarkovTree.binary_symmetric([("A", "B", 0.2), ("C", "D", 0.3)])
    new = edited(old, lambda editor, ids: editor.add_edge(ids["B"], ids["D"]))
    expected = ag.MarkovTree.binary_symmetric([("A", "B", 0.2), ("C", "D", 0.3), ("B", "D", 0.05)])
    assert ag.marginal(new, [*"ABCD"]) == joint(expected)


def roots(model):
    return [variable for variable in model.variables if not model.parents(variable)]


def test_the_root_moves_only_when_asked():
    def attach(editor, ids):
        editor.add_edge(editor.add_node(0, 0), ids["C"])  # drawn towards the tree
        editor.add_edge(editor.add_node(0, 0), ids["A"])

    old = crooked_chain()
    grown = edited(old, attach)
    assert roots(grown) == ["A"]
    assert ag.marginal(grown, [*"ABC"]) == joint(old)
    moved = edited(grown, lambda editor, ids: editor.make_root(ids["D"]))
    assert roots(moved) == ["D"]
    assert ag.marginal(moved, [*"ABCDE"]) == joint(grown)


@pytest.mark.parametrize("states", ["0, 1", "low, mid, high"])
@pytest.mark.parametrize("star", [False, True])
def test_a_first_tree_has_a_level_for_each_edge_and_neighbours_share_their_states(states, star):
    def grow(editor, _):
        nodes = [editor.add_node(0, 0)]
        editor.set_states(nodes, states)
        for _ in range(5):
            nodes.append(editor.add_node(0, 0, neighbour=nodes[0 if star else -1]))

    tree = edited(ag.MarkovTree({}), grow)
    assert len(ag.cluster(tree).critical_values) == 5
    assert {tree.states(variable) for variable in tree.variables} == {tree.states("A")}


def test_cutting_a_tree_keeps_both_halves():
    old = crooked_chain()
    new = edited(old, lambda editor, ids: editor.delete([ids["A"]]))
    assert ag.marginal(new, ["B", "C"]) == pytest.approx(ag.marginal(old, ["B", "C"]))


def test_only_a_tree_becomes_a_markov_tree():
    assert edited(crooked_chain(ag.BayesianNetwork), lambda editor, _: editor.set_kind(True)) == crooked_chain()
    with pytest.raises(ag.InputError, match="C has 2 parents"):
        edited(ag.examples.xor(), lambda editor, _: editor.set_kind(True))


def test_states_come_and_go_and_the_numbers_stay():
    old = crooked_chain()
    grown = edited(old, lambda editor, ids: editor.add_state(ids["B"]))
    assert grown.table("B").tolist() == [[0.7, 0.2, 0.1, 0], [0.1, 0.3, 0.6, 0]]
    assert grown.table("C").tolist() == [*old.table("C").tolist(), [0.5, 0.5]]
    assert edited(grown, lambda editor, ids: editor.remove_state(ids["B"], 3)) == old
    shrunk = edited(old, lambda editor, ids: editor.remove_state(ids["B"], 1))
    assert shrunk.table("B")[0] == pytest.approx([7 / 8, 1 / 8])
    assert shrunk.table("C").tolist() == [[1, 0], [0.25, 0.75]]


def test_one_list_of_states_serves_a_whole_selection():
    new = edited(ag.examples.xor(), lambda editor, ids: editor.set_states([*ids.values()], "low, mid, high"))
    assert {new.states(variable) for variable in "ABC"} == {("low", "mid", "high")}
    assert new.table("C").argmax(axis=-1).tolist() == [[0, 1, 2], [1, 2, 0], [2, 0, 1]]
    assert ag.cluster(new).critical_values == pytest.approx([np.log2(3) / 2])


@pytest.mark.parametrize(
    ("text", "reason"), [("low", "at least two"), ("", "at least two"), ("a, b, a", "a is listed")]
)
def test_a_bad_list_of_states_is_refused(text, reason):
    with pytest.raises(ag.InputError, match=reason):
        edited(ag.examples.xor(), lambda editor, ids: editor.set_states([ids["A"]], text))


@pytest.mark.parametrize("model", [crooked_chain(), ag.examples.xor(), ag.examples.load("asia")], ids=str)
def test_reordering_states_keeps_the_distribution(model):
    for variable in model.variables:
        first, *others = model.states(variable)
        moved = edited(model, lambda editor, ids, v=variable: editor.move_state(ids[v], 0, 99))
        assert moved.states(variable) == (*others, first)
        assert ag.marginal(moved, sorted(model.variables)) == joint(model)


@pytest.mark.parametrize("kind", ["uniform", "random", "copy", "xor", "and", "or", "noisy-or"])
def test_a_preset_follows_new_states_and_parents_and_leaves_no_state_impossible(kind):
    def grow(editor, ids):
        editor.apply_preset(ids["C"], kind)
        editor.set_states([*ids.values()], "low, mid, high")
        editor.add_edge(editor.add_node(0, 0), ids["C"])

    new = edited(ag.examples.xor(), grow)
    assert min(ag.marginal(new, "C").values()) > 0
    if kind not in ("uniform", "random"):
        assert np.array_equal(new.table("C"), preset_table(kind, family(new, "C")))


def test_a_preset_keeps_its_noise_until_a_number_is_typed():
    def grow(editor, ids, typed):
        editor.apply_preset(ids["C"], "xor", 0.2)
        editor.set_rows(ids["C"], typed)
        editor.add_state(ids["C"])

    for typed, row in [([], [0.8, 0.1, 0.1]), ([(0, ["0.7", None])], [0.7, 0.3, 0])]:
        assert edited(ag.examples.xor(), partial(grow, typed=typed)).table("C")[0, 0] == pytest.approx(row)


def test_renaming_keeps_tables_and_evidence():
    def rename(editor, ids):
        editor.rename(ids["B"], " <b>$x$ ")
        editor.rename_state(ids["B"], 2, "high")
        editor.rename_state(ids["B"], 0, "0")

    new = edited(crooked_chain().given({"B": 2}), rename)
    assert new.evidence == {"<b>$x$": "high"}
    assert new.states("<b>$x$") == (0, 1, "high")
    assert np.array_equal(new.model.table("C"), crooked_chain().table("C"))


@pytest.mark.parametrize(("name", "reason"), [("2", "already a variable named 2"), ("  ", "needs a name")])
def test_a_name_must_be_new_and_not_blank(name, reason):
    with pytest.raises(ag.InputError, match=reason):
        edited(ag.examples.paper(), lambda editor, ids: editor.rename(ids[1], name))


def test_evidence_follows_its_state_and_goes_with_it():
    model = crooked_chain().given({"B": 2})
    assert edited(model, lambda editor, ids: editor.remove_state(ids["B"], 0)).evidence == {"B": 2}
    assert isinstance(edited(model, lambda editor, ids: editor.remove_state(ids["B"], 2)), ag.MarkovTree)


def test_an_edit_that_rules_out_the_evidence_clears_it_and_says_so():
    document = Document.of(crooked_chain().given({"A": 0}))
    editor = NetworkEditor(document)
    editor.set_rows(document.id_of["A"], [(0, ["0", "1"])])
    assert editor.finish().evidence == {}
    assert "Impossible evidence: A=0" in editor.notice


def test_a_table_cannot_grow_without_limit():
    model = ag.BayesianNetwork({v: np.full(101, 1 / 101) for v in "ABC"})
    with pytest.raises(ag.InputError, match="1,030,301 entries"):
        edited(model, lambda editor, ids: [editor.add_edge(ids[v], ids["C"]) for v in "AB"])


EDITS = [
    lambda editor, a, b: editor.add_node(a, b),
    lambda editor, a, b: editor.delete([a]),
    lambda editor, a, b: editor.delete([], [(a, b)]),
    lambda editor, a, b: editor.add_state(a),
    lambda editor, a, b: editor.remove_state(a, 0),
    lambda editor, a, b: editor.apply_preset(a, "noisy-or"),
    lambda editor, a, b: editor.apply_preset(a, "and"),
    lambda editor, a, b: editor.set_states([a, b], "no, some, all"),
    lambda editor, a, b: editor.move_state(a, 0, 1),
    lambda editor, a, b: editor.make_root(a),
    lambda editor, a, b: editor.set_rows(a, [(b % 2, ["0.7", "0.7"])]),
    lambda editor, a, b: editor.set_rows(a, [(b % 2, ["0.7", None, None])]),
    *[NetworkEditor.add_edge, NetworkEditor.reverse_edge] * 3,
]


@pytest.mark.slow
@given(st.booleans(), st.lists(st.tuples(st.sampled_from(EDITS), st.integers(0, 9), st.integers(0, 9)), min_size=20))
def test_any_edits_leave_a_valid_model_and_earlier_documents_alone(tree, steps):
    start = ag.examples.tree if tree else ag.examples.sprinkler
    first = document = Document.of(start())
    for edit, i, j in steps:
        editor, ids = NetworkEditor(document), document.ids or (0,)
        try:
            edit(editor, ids[i % len(ids)], ids[j % len(ids)])
        except ag.InputError:
            continue
        document = editor.finish()
        assert type(document.source) is type(first.source)
    assert first.source == start()


def test_undo_groups_a_gesture_and_forgets_the_future_on_a_new_edit():
    steps = UndoStack(0)
    for state, gesture in [(1, "drag"), (2, "drag"), (3, None), (4, None)]:
        steps.push(state, gesture)
    assert list(steps.past) == [0, 2, 3]
    steps.undo()
    steps.undo()
    steps.redo()
    assert (steps.present, steps.future) == (3, [4])
    steps.push(5)
    steps.redo()
    assert steps.present == 5
