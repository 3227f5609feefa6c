"""The Workbench: the explorer, with the commands that edit and save its model."""

from __future__ import annotations

import contextlib
import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import traitlets

from aic_graph import AICError, AICWarning, BayesianNetwork, InputError, Source, iter_merges, read
from aic_graph.drawing import Scene
from aic_graph.formats import from_bytes
from aic_graph.frontend import Method, as_source, collected_warnings

from . import transfer
from .background import Check
from .clustering import Clustering
from .editing.clipboard import Clipping, paste_shift
from .editing.code import evidence_code, pgmpy_code, python_code
from .editing.document import Document, Places, fresh_ids
from .editing.network_editor import NetworkEditor
from .editing.undo import UndoStack
from .editing.variables import variables_of
from .examples import example
from .explorer import PICTURE_WAIT, Explorer
from .messages import Handler
from .saving.autosaver import Autosaver, belongs_in_history
from .saving.folder import notebook_folder, typed_file_name
from .saving.model_file import SUFFIX, ModelFile
from .views import Json
from .views.editor import editor_view, saved_view, table_view

# The browser asks for each of these edits by the method's name.
_EDITS = (
    NetworkEditor.add_node,
    NetworkEditor.rename,
    NetworkEditor.delete,
    NetworkEditor.set_kind,
    NetworkEditor.add_edge,
    NetworkEditor.reverse_edge,
    NetworkEditor.make_root,
    NetworkEditor.add_state,
    NetworkEditor.rename_state,
    NetworkEditor.remove_state,
    NetworkEditor.move_state,
    NetworkEditor.set_states,
    NetworkEditor.set_rows,
    NetworkEditor.balance_rows,
    NetworkEditor.discard_rows,
    NetworkEditor.apply_preset,
)


class Workbench(Explorer):
    """Build a Bayesian network or Markov tree with the mouse, and watch its hierarchy change on the graph.

    Every edit is saved to a history in the hidden folder ``.aic-backups``, from which **Open** brings it back,
    also after the kernel was restarted. Nothing is written until something is edited.

    Parameters
    ----------
    model
        What to start from: anything that `aic_graph.cluster` takes. The default is an empty network.
        Other kinds of source can be explored, but their structure cannot be edited.
    path
        An ``.aic.json`` file to which each edit is saved too. If it exists, it is opened in place of ``model``,
        so running the cell again continues the drawing. The history is kept beside this file, or without one
        in the working directory.
    method
        How to cluster after each edit. The choices are those of `aic_graph.cluster`.
    time_limit
        The seconds that each clustering may take, as for `aic_graph.cluster`.
    gamma
        Where the slider starts, in bits. The default shows all levels, nested.
    **options
        The traits that every Jupyter widget has, such as ``layout``. Any other name is refused.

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
        self._folder = notebook_folder()
        self._autosaver = Autosaver(self._folder, self._send_editor)
        saved = self._autosaver.start(self._start, None if path is None else ModelFile(path))
        document = saved or Document.of(self._start)
        self._steps = UndoStack(document)
        self._method, self._time_limit = method, time_limit
        self._file_overrides_model = model is not None and saved is not None and saved.source != self._start
        super().__init__(Clustering(document, method, time_limit), gamma=gamma, **options)
        self._send_editor()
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

    def close(self) -> None:
        """Finish saving, stop the background work, and remove the widget from the page."""
        if hasattr(self, "_autosaver"):  # a constructor that raised may leave none
            self._autosaver.flush()
        super().close()

    @traitlets.validate("model")
    def _assigned(self, proposal: Any) -> Source:
        """Take in a model from Python as one more edit, before any observer hears of it."""
        with self._editing:
            if proposal.value is not self._document.source:
                self._steps.push(Document.of(as_source(proposal.value), self._document))
                self._show_and_save(replacing=True)
                self._still_picture.after_cell(partial(self._flush_still, PICTURE_WAIT))
                self._autosaver.flush()  # the next line of the cell may read the file
                if self._autosaver.file and (problem := self._autosaver.explain_problem()):
                    warnings.warn(f"The model was not saved. {problem}", AICWarning, stacklevel=7)
            return self._document.source

    def _commands(self) -> dict[str, Handler]:
        return {
            **super()._commands(),
            **{edit.__name__: partial(self._edit, edit) for edit in _EDITS},
            "describe": lambda **texts: self._change(lambda old: replace(old.described(**texts), edited=True)),
            "copy": self._copy,
            "paste": lambda **room: self._paste(Workbench._clipboard, **room),
            "duplicate": lambda nodes, **room: self._paste(self._clipping(nodes), **room),
            "layout": lambda: self._change(self._arranged),
            "observe": lambda node, state: self._change(lambda old: old.toggled(node, state)),
            "clear_evidence": lambda: self._change(lambda old: old.observing({})),
            "intervene": lambda node, state: self._change(lambda old: old.intervened(node, state)),
            "assign_role": lambda nodes, role: self._change(lambda old: old.with_role(nodes, role)),
            "restrict": lambda nodes: self._change(lambda old: old.restricted_to(nodes)),
            "clear_question": lambda: self._change(_unasked),
            "undo": self._undo,
            "redo": self._redo,
            "example": lambda name: self._open(lambda: Document.of(example(name))),
            "open": self._open_upload,
            "open_saved": self._open_saved,
            "reload": self._reload,
            "restore": self._restore,
            "start_over": lambda: self._open(lambda: Document.of(self._start)),
            "save_as": self._save_as,
            "keep_mine": lambda: self._save_to(self._file()),
            "recluster": lambda method: self._show(clustering=Clustering(self._document, method, self._time_limit)),
            "table": lambda node, page: table_view(self._document, node, page),
            "download": lambda extension: transfer.download(self._pinned(), extension),
            "code": lambda pgmpy: {"code": pgmpy_code(self._document.network) if pgmpy else self.to_python()},
        }

    def _questions(self) -> dict[str, Handler]:
        return {**super()._questions(), "fit": self._fit, "saved": self._list_saved}

    # Editing

    def _edit(self, edit: Callable[..., object], gesture: str | None = None, **arguments: Any) -> Json:
        editor = NetworkEditor(self._pinned())
        made = edit(editor, **arguments)
        self._change(lambda _: editor.finish(), gesture)
        return {"made": made, "notice": editor.notice}

    def _move_variables(self, places: Places, gesture: str | None) -> None:
        self._change(lambda old: replace(old.moved_by_id(places), edited=True), gesture)

    def _arranged(self, document: Document) -> Document:
        positions = Scene(document.source.with_positions(None), self._found(), fit=self._options.canvas).positions
        return replace(document.moved(positions), frame=next(fresh_ids))

    def _clipping(self, nodes: list[int]) -> Clipping:
        return {node: variable for node, variable in variables_of(self._pinned()).items() if node in nodes}

    def _copy(self, nodes: list[int]) -> None:
        Workbench._clipboard = self._clipping(nodes)

    def _paste(self, clipping: Clipping, **room: Sequence[float]) -> Json:
        """Add copies of some variables in a free part of the view. The reply says where they are."""
        if not clipping:
            raise InputError("There is nothing to paste. Select some variables and press Ctrl+C first.")
        right, down = paste_shift(clipping, self._pinned().source.positions.values(), **room)
        places = [variable.position for variable in clipping.values() if variable.position]
        reply = self._edit(NetworkEditor.paste, clipping=clipping, shift=(right, down))
        return {**reply, "places": [(x + right, y + down) for x, y in places]}

    def _change(self, change: Callable[[Document], Document], gesture: str | None = None) -> None:
        """Make one step that can be undone. If ``change`` raises, nothing happens."""
        old = self._pinned()
        new = change(old)
        if not new.same_as(old):
            layout = self._painter.layout
            if (layout and layout.part == "whole") or not set(new.ids).issubset(old.ids):
                self._keep_whole_graph()  # a model that has just grown large must not turn into an overview
            self._steps.present = old
            self._steps.push(new, gesture)
            self._take_step(gesture)

    def _undo(self) -> None:
        """Go back one step. Before the first step come the versions that the file had when it was opened."""
        steps, earlier = self._steps, self._autosaver.earlier
        while earlier and not steps.past:
            with contextlib.suppress(AICError, OSError):  # that version was since removed, or is damaged
                document = earlier.pop().load(steps.present)
                if not document.same_as(steps.present):
                    steps.past.append(document)
        steps.undo()
        self._take_step()

    def _redo(self) -> None:
        self._steps.redo()
        self._take_step()

    def _take_step(self, gesture: str | None = None, replacing: bool = False) -> None:
        """Make the undo stack's present document that of the widget, if it is not already."""
        if self._steps.present is self._document:
            return self._send_editor()
        self._show_and_save(gesture, replacing)
        self.model = self._document.source  # last, so that an observer's error undoes nothing

    def _show_and_save(self, gesture: str | None = None, replacing: bool = False) -> None:
        """Draw, cluster and save the present document, which may be ``replacing`` the last one as a whole."""
        old, new = self._document, self._steps.present
        self._show_present(replacing)
        self._autosaver.save(old, new, gesture, replacing or _unrelated(old, new))
        self._send_editor()

    def _show_present(self, replacing: bool) -> None:
        old, new, clustering, options = self._document, self._steps.present, self._clustering, self._options
        unrelated = _unrelated(old, new)
        if unrelated or (replacing and not old.ids):
            options = options.for_new_model()
        if not new.has_same_hierarchy(clustering.document):
            clustering = Clustering(new, self._method if unrelated else clustering.method, self._time_limit)
            options = replace(options, folded=frozenset())
        self._show(new, clustering, options)
        self._file_overrides_model = False

    def _send_editor(self) -> None:
        with self._editing:  # the autosaver calls this from its own thread
            view = editor_view(self._steps, self._autosaver)
            self._send_views(
                {"editor": {**view, "serial": self._painter.serial, "overridden": self._file_overrides_model}}
            )

    # Opening and saving

    def _open(self, load: Callable[[], Document]) -> Json:
        """Replace the drawing. The reply says whether it held work, which the history now has."""
        with collected_warnings() as notes:
            document = load()
        kept = belongs_in_history(self._document) and self._autosaver.all_in_history
        self._steps.push(document)
        self._take_step(replacing=True)
        return {"notice": " ".join(notes), "kept": kept}

    def _open_upload(self, filename: str, content: bytes, discrete_part: bool = False) -> Json:
        return self._open(lambda: Document.of(from_bytes(content, filename, discrete_part=discrete_part)))

    def _open_saved(self, filename: str, discrete_part: bool = False) -> Json:
        """Open a model file of the notebook's folder. If it is of the Workbench's own format, edits are saved to it."""
        path, autosaver = self._folder / filename, self._autosaver
        if autosaver.file and autosaver.file.path == path:
            return self._reload()
        if filename.lower().endswith(SUFFIX) and path.exists() and autosaver.all_in_history:
            return self._continue_with(ModelFile(path))
        return self._open(lambda: Document.of(read(path, discrete_part=discrete_part)))

    def _continue_with(self, file: ModelFile) -> Json:
        """Go on with another file as if it were the ``path``. Undo starts afresh, or it would mix the two drawings."""
        document = self._autosaver.continue_with(file) or Document.of(BayesianNetwork({}))
        self._steps = UndoStack(document)
        self._show_present(replacing=True)
        self._send_editor()
        self.model = document.source
        return {"notice": f"Edits are now saved to {file.path.name}.", "kept": False}

    def _fit(self, check: Check, filename: str, content: bytes, what: str) -> Json:
        """Fit a ``"model"`` or a ``"network"`` to a table of data, or only the ``"tables"`` of the drawn graph."""
        if what == "tables":
            drawn = self._pinned()
            document = replace(
                Document.of(transfer.fitted_tables(filename, content, drawn.network), drawn), edited=True
            )
        else:
            document = Document.of(transfer.fitted(filename, content, what == "network", check))
        with self._editing:
            check()
            return {**self._open(lambda: document), "editable": isinstance(document.base, BayesianNetwork)}

    def _list_saved(self, check: Check) -> Json:
        self._autosaver.flush()
        return saved_view(self._folder, self._autosaver.history)

    def _file(self) -> ModelFile:
        if not self._autosaver.file:
            raise InputError("This Workbench has no file. Use Save as to give it one.")
        return self._autosaver.file

    def _reload(self) -> Json:
        """Open what the file holds now, which something else may have written."""
        opened = self._autosaver.use(self._file())
        if not opened:
            raise InputError(f"{self._file().path.name} no longer exists.")
        return self._open(lambda: opened.document)

    def _restore(self, key: str) -> Json:
        """Open a version from the history. A Workbench with no file goes on saving to the file that holds it."""
        autosaver = self._autosaver
        version = autosaver.history.find(key)
        document, path = version.load(), autosaver.history.folder / version.notes.file
        if version.notes.file and not autosaver.file and autosaver.all_in_history and version.is_in(path):
            return self._continue_with(ModelFile(path))
        return self._open(lambda: document)

    def _save_as(self, name: str, overwrite: bool = False) -> Json:
        """Save to another file from now on. An existing one is replaced only with ``overwrite``."""
        name = typed_file_name(name)
        file, current = ModelFile(self._folder / os.path.expanduser(name)), self._autosaver.file
        is_current = current and current.path == file.path and not current.changed_on_disk()
        if os.path.lexists(file.path) and not (overwrite or is_current):
            raise FileExistsError(f"{name} exists. If you replace it, its model is kept in the history.")
        self._save_to(file)
        return {"file": name}

    def _save_to(self, file: ModelFile) -> None:
        """Write the drawing to a file at once, over whatever model that holds."""
        document = replace(self._pinned(), edited=True)
        self._autosaver.move_to(file, document)
        self._steps.present = document
        self._show(document)
        self._file_overrides_model = False
        self._send_editor()
        self.model = document.source


def _unrelated(old: Document, new: Document) -> bool:
    """Whether none of the old variables is left."""
    return bool(old.ids) and set(new.ids).isdisjoint(old.ids)


def _unasked(document: Document) -> Document:
    """The document with every variable clustered, and no intervention."""
    return document.observing(document.evidence, {}).with_role(document.ids, "clustered")
