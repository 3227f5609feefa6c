import pytest

import aic_graph as ag
from aic_graph.formats import from_bytes, to_bytes

MOON = "states = (full, new);"
RAIN = "probs =\n\t\t// yes   no       // Season\n\t\t  (0.03, 0.97,    // dry\n\t\t   0.79, 0.21,    // mild\n\t\t   0.52, 0.48);"  # noqa: E501


@pytest.mark.parametrize(
    "changes",
    [
        (),
        ("\n", "\r"),
        ("// ~->[DNET-1]->~", ""),
        ("\t};", "}"),
        (MOON, MOON + ' user U1 { note = "}; node X {"; }; belief = (0, 1); /* ; } */'),
        ("node Moon {", 'node TITLE1 { kind = CONSTANT; discrete = FALSE; title = "Garden"; };\nnode Moon {'),
        (MOON, "", "node Moon {", f"define node Phase {{ {MOON} probs = (1, 0); }};\nnode Moon (Phase) {{"),
        (MOON, 'statetitles = ("full", "new"); levels = (1, 0);'),
        (MOON, MOON + ' statetitles = (, "New moon");'),
    ],
)
def test_layouts_of_one_network(changes, edited, parse, garden):
    model = parse(edited("dne", *changes))
    assert (model, model.name) == (garden, "garden")


@pytest.mark.parametrize(
    ("fields", "states"),
    [
        ("discrete = FALSE; levels = (0, 1.5, INFINITY);", ("0 to 1.5", "1.5 to INFINITY")),
        ("discrete = TRUE; levels = (7, 9);", ("7", "9")),
        ("numstates = 2;", ("s0", "s1")),
        ('statetitles = ("a, (b)", "\\"c\\"");', ("a, (b)", '"c"')),
        ('statetitles = ("same", "same");', ("s0", "s1")),
    ],
)
def test_states_without_names(fields, states, edited, parse):
    assert parse(edited("dne", MOON, fields)).states("Moon") == states


def test_titles_comments_and_centres(edited, parse):
    fields = (
        'title = "The moon"; comment = "Seen \\\n\tat night.\\n\\\n\t\\| Often."; '
        "visual V1 { center = (30, 40); link 1 { path = ((1, 2), (3, 4)); }; };"
    )
    model = parse(edited("dne", MOON, MOON + fields))
    assert (model.labels, model.positions) == ({"Moon": "The moon"}, {"Moon": (30, 40)})
    assert model.comments == {"Moon": "Seen at night.\n Often."}


@pytest.mark.parametrize(
    ("table", "discrete"),
    [
        ("functable = (no, yes, no);", "TRUE"),
        ("functable = ((#1), (#0), (#1));", "TRUE"),
        ("probs = (no, yes, #1);", "TRUE"),
        ("levels = (5, 7); functable = (7, 5, 7);", "TRUE"),
        ("levels = (0, 10, 20); functable = (10, 0, 20);", "FALSE"),
        ("levels = (INFINITY, 10, 0); functable = (9.5, 10, 0);", "FALSE"),
    ],
)
def test_deterministic_nodes(table, discrete, edited, parse):
    model = parse(edited("dne", RAIN, table, "TRUE;\n\tchance = CHANCE", f"{discrete}; chance = DETERMIN"))
    assert model.table("Rain").tolist() == [[0, 1], [1, 0], [0, 1]]


def test_impossible_rows_are_uniform_with_a_warning(edited, parse):
    with pytest.warns(ag.AICWarning, match="uniform.*'Rain', row 1"):
        model = parse(edited("dne", "0.79, 0.21", "@imposs, @imposs", "0.52, 0.48", "@imposs, 1"))
    assert model.table("Rain").tolist() == [[0.03, 0.97], [0.5, 0.5], [0, 1]]


def test_a_node_with_one_state_needs_no_table(parse):
    model = parse("bnet n { node A { states = (only); }; node B { states = (b); probs = (1); }; };")
    assert model.table("A").tolist() == [1]


def test_a_table_older_than_its_equation_is_reported(edited, parse, garden):
    assert parse(edited("dne", MOON, MOON + 'equation = "Moon () = full";')) == garden
    with pytest.warns(ag.AICWarning, match="equation of 'Moon' was changed"):
        assert parse(edited("dne", MOON, MOON + 'equation = "Moon () = full"; EqnDirty = TRUE;')) == garden


@pytest.mark.parametrize(
    ("changes", "line", "words"),
    [
        (("0.79, 0.21", "0.79, 0.1"), 30, ["'Rain'", "Season='mild'", "0.89"]),
        (("0.79, 0.21", "@undef, @undef"), 30, ["'Rain'", "not filled in"]),
        (("0.79, 0.21,", ""), 27, ["'Rain'", "expected 6 numbers"]),
        ((RAIN, "functable = (no, yes,\nnoo);"), 28, ["Season='wet'", "'noo' is no state"]),
        (("0.08)));", "0.08));"), 37, ["'Soil'", "parentheses"]),
        ((RAIN, ""), 21, ["'Rain'", "empty"]),
        (("probs = (0.01, 0.99);", 'equation = "Moon () = full";'), 41, ["'Moon'", "Equation to Table"]),
        (("(Season);", "(Seasons);"), 21, ["Did you mean 'Season'"]),
        (("(Season);", "(Season); delays = ((1));"), 21, ["'Rain'", "dynamic", "Expand time"]),
        (("node Moon", "param Moon"), 41, ["'Moon'", "fragment"]),
        (("node Moon", "node Moon (Sky)"), 41, ["'Sky'", "not defined"]),
        ((MOON, MOON * 2), 42, ["'states' is given twice", "'Moon'"]),
        (("\t};\n};\n", "\t};\n"), 45, ["the file ends"]),
        (("\t};\n};\n", "\t};\n};\nbnet other { };"), 47, ["one bnet block"]),
    ],
)
def test_faults_are_placed(changes, line, words, edited, refused):
    refused(edited("dne", *changes), line, *words)


def test_writing_keeps_to_what_netica_takes():
    model = ag.BayesianNetwork(
        {"child": [[1, 0], [0, 1]], "age": {"<5": 0.5, "5+": 0.5}}, {"child": ["age"]}, {"child": ["y", "n"]}
    )
    text = to_bytes(model, "dne").decode()
    assert text.startswith("// ~->[DNET-1]->~") and text.index("node age") < text.index("node child")
    assert 'statetitles = ("<5", "5+")' in text and from_bytes(text.encode()) == model
    with pytest.warns(ag.AICWarning, match="over 30 characters"):
        to_bytes(ag.BayesianNetwork({"x" * 31: {"a": 1}}), "dne")
