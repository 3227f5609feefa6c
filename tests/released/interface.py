"""The public interface as plain data."""

import importlib
import inspect

PARTS = ["examples", "drawing", "formats", "theory", "course", "frontend"]
MODULES = ["aic_graph", *(f"aic_graph.{part}" for part in PARTS), "aic_widgets"]
RESULTS = {"Hierarchy", "Merge"}  # their constructors are not public


def parameters(function):
    """Each as [name, kind, the repr of its default or None]."""
    listed = inspect.signature(function).parameters.values()
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in listed]


def own(value):
    return getattr(value, "__module__", "").startswith(("aic_graph", "aic_widgets"))


def interface():
    """The parameters of every public function and method by dotted name, and None for the other public names."""
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(value) if inspect.isfunction(value) else None
            if inspect.isclass(value):
                if name not in RESULTS and module.__name__ != "aic_graph.theory" and own(value.__init__):
                    found[path] = parameters(value)
                for base in filter(own, value.__mro__):
                    for member in {*vars(base), *getattr(base, "__annotations__", ())}:
                        if not member.startswith("_"):
                            method = getattr(value, member, None)
                            is_method = inspect.isfunction(method) or inspect.ismethod(method)
                            found[f"{path}.{member}"] = parameters(method) if is_method else None
    return found
