"""The editor."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import traitlets

from aic_graph import AICWarning, BayesianNetwork, InputError, Source, iter_merges
from aic_graph.drawing import Scene
from aic_graph.formats import from_bytes
from aic_graph.frontend import Method, as_source, collected_warnings

from . import transfer
from .background import Check
from .clustering import Clustering
from .editing.code import evidence_code, pgmpy_code, python_code
from .editing.document import Document, Places, fresh_ids
from .editing.draft import Draft
from .editing.history import History
from .editing.keeper import Keeper
from .editing.variables import Clipping, variables_of
from .examples import example
from .explorer import PICTURE_WAIT, Explorer
from .messages import Handler, error_view
from .views import Json
from .views.editor import editor_view, table_view

_EDITS = (
    *(Draft.set_kind, Draft.add_node, Draft.rename, Draft.delete, Draft.add_edge, Draft.reverse_edge),
    *(Draft.add_state, Draft.rename_state, Draft.remove_state, Draft.apply_preset),
)
_PASTE_STEP = 60.0  # pixels from the originals to their copies, both right and down


class Workbench(Explorer):
    """Build a Bayesian network or Markov tree with the mouse, and watch its hierarchy change on the graph.

    Parameters
    ----------
    model
        What to start from: anything that `aic_graph.cluster` takes. The default is an empty network.
        Other kinds of source can be explored, but their structure cannot be edited.
    path
        An ``.aic.json`` file to which each edit is saved. If it exists, it is opened in place of ``model``,
        so running the cell again loses nothing. A drawing that another replaces is kept beside it.
    method, time_limit
        As for `aic_graph.cluster`.
    gamma
        Where the slider starts, in bits. The default shows all levels, nested.

    Raises
    ------
    FormatError
        If the file is damaged, or from a newer version. It is left as it is.

    See Also
    --------
    HierarchyView : The same explorer for a hierarchy that is already computed.

    Examples
    --------
    >>> import aic_graph as ag
    >>> from aic_widgets import Workbench
    >>> bench = Workbench()
    >>> bench.model = ag.examples.xor()
    >>> bench.hierarchy.critical_values
    [0.5]
    """

    model = traitlets.Any(help="The current source, with any intervention and evidence. Read, assign or observe it.")

    _editor: traitlets.Dict[str, Any] = traitlets.Dict().tag(sync=True)

    _clipboard: ClassVar[Clipping] = {}  # one for the kernel, so that variables go from one Workbench to another

    def __init__(
        self,
        model: object = None,
        *,
        path: str | os.PathLike[str] | None = None,
        method: Method = "exact",
        time_limit: float | None = None,
        gamma: float | None = None,
        **options: Any,
    ) -> None:
        iter_merges(BayesianNetwork({}), method=method, time_limit=time_limit)  # bad options fail here, not later
        self._start = BayesianNetwork({}) if model is None else as_source(model)
        self._keeper = keeper = Keeper(path)
        saved = keeper.autosave.load() if keeper.autosave else None
        document = _drawing(saved) if saved else Document.of(self._start)
        self._history = History(document)
        self._method, self._time_limit = method, time_limit
        overridden = model is not None and saved is not None and saved != self._start
        self._greeting = "overridden" if overridden else "restore" if keeper.worth_offering(document) else None
        super().__init__(Clustering(document, method, time_limit), gamma=gamma, **options)
        self._describe()
        self.model = document.source

    def to_python(self) -> str:
        """Code that sets ``model`` to exactly the current model, with its positions, intervention and evidence.

        Returns
        -------
        str

        See Also
        --------
        to_pgmpy
        """
        document = self._document
        return python_code(document.base, document.settings) + evidence_code(document.evidence)

    def to_pgmpy(self) -> Any:
        """The current model in pgmpy, without any intervention or evidence.

        Returns
        -------
        A pgmpy model

        See Also
        --------
        to_python
        """
        base = self._document.base
        if not hasattr(base, "to_pgmpy"):
            raise InputError(f"pgmpy has no counterpart of this {type(base).__name__}.")
        return base.to_pgmpy()

    @traitlets.validate("model")
    def _assigned(self, proposal: Any) -> Source:
        """Take in a model from Python as one more edit, before any observer hears of it."""
        with self._editing:
            if proposal.value is not self._document.source:
                self._history.push(Document.of(as_source(proposal.value), self._document))
                self._follow_history(replacing=True)
                self._still_picture.after_cell(partial(self._flush_still, PICTURE_WAIT))
                if self._keeper.problem:
                    warnings.warn(f"The model was not saved. {self._keeper.problem}", AICWarning, stacklevel=7)
            return self._document.source

    def _commands(self) -> dict[str, Handler]:
        return {
            **super()._commands(),
            **{edit.__name__: partial(self._edit, edit) for edit in _EDITS},
            "set_rows": self._set_rows,
            "describe": lambda **texts: self._change(lambda old: replace(old.described(**texts), own=True)),
            "copy": self._copy,
            "paste": lambda: self._paste(Workbench._clipboard),
            "duplicate": lambda nodes: self._paste(self._clipping(nodes)),
            "layout": lambda: self._change(self._arranged),
            "observe": lambda node, state: self._change(lambda old: old.toggled(node, state)),
            "clear_evidence": lambda: self._change(lambda old: old.observing({})),
            "intervene": lambda node, state: self._change(lambda old: old.intervened(node, state)),
            "assign_role": lambda nodes, role: self._change(lambda old: old.with_role(nodes, role)),
            "restrict": lambda nodes: self._change(lambda old: old.restricted_to(nodes)),
            "clear_question": lambda: self._change(_unasked),
            "undo": lambda: self._travel(self._history.undo),
            "redo": lambda: self._travel(self._history.redo),
            "example": lambda name: self._open(lambda: Document.of(example(name))),
            "open": self._open_file,
            "reload": self._reload,
            "restore": lambda key: self._open(lambda: _drawing(self._keeper.restore(key))),
            "start_over": lambda: self._open(lambda: Document.of(self._start)),
            "save": self._save,
            "recluster": lambda method: self._show(clustering=Clustering(self._document, method, self._time_limit)),
            "table": lambda node, page: table_view(self._document, node, page),
            "download": lambda extension: transfer.download(self._pinned(), extension),
            "code": lambda pgmpy: {"code": pgmpy_code(self._document.network) if pgmpy else self.to_python()},
        }

    def _questions(self) -> dict[str, Handler]:
        return {**super()._questions(), "fit": self._fit}

    def _edit(self, edit: Callable[..., object], gesture: str | None = None, **arguments: Any) -> Json:
        draft = Draft(self._pinned())
        made = edit(draft, **arguments)
        self._change(lambda _: replace(draft.finish(), own=True), gesture)
        return {"made": made, "notice": draft.notice}

    def _set_rows(self, **arguments: Any) -> Json:
        reply = self._edit(Draft.set_rows, **arguments)
        return {"refused": {row: error_view(error) for row, error in reply["made"].items()}, "notice": reply["notice"]}

    def _move_variables(self, places: Places, gesture: str | None) -> None:
        self._change(lambda old: replace(old.moved_by_id(places), own=True), gesture)

    def _clipping(self, nodes: list[int]) -> Clipping:
        return {node: variable for node, variable in variables_of(self._pinned()).items() if node in nodes}

    def _copy(self, nodes: list[int]) -> None:
        Workbench._clipboard = self._clipping(nodes)

    def _paste(self, clipping: Clipping) -> Json:
        """Add copies, far enough from the originals that none lands on a variable."""
        if not clipping:
            raise InputError("There is nothing to paste. Select some variables and press Ctrl+C first.")
        taken = self._pinned().source.positions.values()
        places, shift = [variable.position for variable in clipping.values() if variable.position], 0.0
        while any(abs(x + shift - a) < 90 and abs(y + shift - b) < 45 for x, y in places for a, b in taken):
            shift += _PASTE_STEP
        return self._edit(Draft.paste, clipping=clipping, shift=(shift, shift))

    def _change(self, change: Callable[[Document], Document], gesture: str | None = None) -> None:
        """Make one step that can be undone. If ``change`` raises, nothing happens."""
        old = self._pinned()
        new = change(old)
        if not new.same_as(old):
            layout = self._painter.layout
            if (layout and layout.part == "whole") or not set(new.ids).issubset(old.ids):
                self._keep_whole_graph()  # no overview hides this work
            self._history.present = old
            self._travel(lambda: self._history.push(new, gesture))

    def _travel(self, move: Callable[[], None], replacing: bool = False) -> None:
        move()
        self._follow_history(replacing)
        self.model = self._document.source  # last, so that an observer's error undoes nothing

    def _follow_history(self, replacing: bool) -> None:
        """Draw, cluster and save the present document. If it is ``replacing`` the last, that one is kept."""
        document, clustering, options = self._history.present, self._clustering, self._options
        another = bool(self._document.ids) and set(document.ids).isdisjoint(self._document.ids)
        if replacing or another:
            self._keeper.set_aside(self._document)
        if another or (replacing and not self._document.ids):
            options = options.for_new_model()
        if not document.asks_as(clustering.document):
            clustering = Clustering(document, self._method if another else clustering.method, self._time_limit)
            options = replace(options, folded=frozenset())
        self._show(document, clustering, options)
        self._keeper.save(document)
        self._greeting = None
        self._describe()

    def _describe(self) -> None:
        view = editor_view(self._history, self._keeper)
        self._send_views({"editor": {**view, "serial": self._painter.serial, "greeting": self._greeting}})

    def _arranged(self, document: Document) -> Document:
        positions = Scene(document.source.with_positions(None), self._found(), fit=self._options.canvas).positions
        return replace(document.moved(positions), frame=next(fresh_ids))

    def _open(self, load: Callable[[], Document]) -> Json:
        """Replace the drawing. The reply says whether it held work, which is now kept."""
        with collected_warnings() as notes:
            document = load()
        kept = self._document.own and bool(self._document.ids)
        self._travel(lambda: self._history.push(document), replacing=True)
        return {"notice": " ".join(notes), "kept": kept}

    def _open_file(self, filename: str, content: bytes, discrete_part: bool = False) -> Json:
        return self._open(lambda: Document.of(from_bytes(content, filename, discrete_part=discrete_part)))

    def _fit(self, check: Check, filename: str, content: bytes, what: str) -> Json:
        """Fit a ``"model"`` or a ``"network"`` to a table of data, or only the ``"tables"`` of the drawn graph."""
        before = self._pinned() if what == "tables" else None
        if before:
            document = replace(Document.of(transfer.fitted_tables(filename, content, before.network), before), own=True)
        else:
            document = Document.of(transfer.fitted(filename, content, what == "network", check))
        with self._editing:
            check()
            return {**self._open(lambda: document), "editable": isinstance(document.base, BayesianNetwork)}

    def _reload(self) -> Json:
        """Open what something else has written to the file. The drawing here stays one Undo away."""
        autosave = self._keeper.autosave
        return self._open(lambda: _drawing((autosave and autosave.load()) or self._document.saved))

    def _save(self) -> Json:
        document = replace(self._pinned(), own=True)
        path = self._keeper.start(document)
        self._history.present = document
        self._travel(lambda: None)
        return {"file": path.name}


def _drawing(source: Source) -> Document:
    """The document of a drawing that was saved or kept."""
    return replace(Document.of(source), loose=False, own=True)


def _unasked(document: Document) -> Document:
    """With every variable clustered, and no intervention."""
    return document.observing(document.evidence, {}).with_role(document.ids, "clustered")
