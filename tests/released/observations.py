"""What a user sees of a cell, a model or a hierarchy. Both the recording and the tests use these functions."""

import ast
import contextlib
import io

import matplotlib.pyplot as plt
from IPython.lib.pretty import pretty

import aic_graph as ag

REPORT_FIELDS = ["method", "rows", "rows_used", "columns", "notes", "chance_level"]
MERGE_FIELDS = ["gamma", "interval", "standard_error", "exact", "sampled"]


def run_cell(code, namespace):
    """Run the lines of a cell as Jupyter does, and return the lines that it prints, with its last value."""
    *statements, last = ast.parse("\n".join(code)).body
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(ast.Module(statements, []), "<cell>", "exec"), namespace)
        if not isinstance(last, ast.Expr):
            exec(compile(ast.Module([last], []), "<cell>", "exec"), namespace)
        elif (value := eval(compile(ast.Expression(last.value), "<cell>", "eval"), namespace)) is not None:
            print(pretty(value))
    plt.close("all")
    return printed.getvalue().splitlines()


def model_contents(model):
    """All that a model holds: its descriptions as text, and its distribution as entropies."""
    names = model.variables
    text = {
        "kind": type(model).__name__,
        **{key: repr(getattr(model, key)) for key in ("name", "variables", "chance_level")},
        **{key: repr(dict(getattr(model, key) or {})) for key in ("labels", "comments", "positions")},
    }
    if isinstance(model, ag.BayesianNetwork | ag.MarkovNetwork | ag.EmpiricalSource):
        text["states"] = repr([model.states(name) for name in names])
    if isinstance(model, ag.BayesianNetwork | ag.GaussianSource) and model.graph() is not None:
        text["edges"] = repr(list(model.graph().edges))
    if isinstance(model, ag.ConditionedSource):
        text["evidence"] = repr(dict(model.evidence))
    if model.report is not None:
        text["report"] = repr([getattr(model.report, key) for key in REPORT_FIELDS])
    sets = [[name] for name in names] + [names[:size] for size in range(2, len(names) + 1)]
    return {"text": text, "numbers": [ag.entropy(model, chosen) for chosen in sets]}


def hierarchy_contents(hierarchy):
    """All that a hierarchy holds. Its numbers are stored in the file, so they must come back to the last digit."""
    contents = model_contents(hierarchy.model)
    contents["text"] |= {
        "hierarchy": repr([getattr(hierarchy, key) for key in ("variables", "given", "exact", "complete")]),
        "merges": [
            repr([sorted(map(repr, merge.cluster)), *(getattr(merge, key) for key in MERGE_FIELDS)])
            for merge in hierarchy.merges
        ],
    }
    return contents


def saved_contents(path):
    """Open a saved model or hierarchy, and say what it holds."""
    if ".aic.json" in path.name:
        return model_contents(ag.read(path))
    return hierarchy_contents(ag.Hierarchy.load(path))
