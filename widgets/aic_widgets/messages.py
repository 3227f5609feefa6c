"""Answering the browser's requests, so that every failure is shown where it was caused."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from aic_graph import AICError
from aic_graph.formats import NodeKindError

from .background import Job, Superseded
from .editing.numbers import RowError
from .views import Json

Handler: TypeAlias = Callable[..., Json | None]


class Dispatcher:
    """Runs ``commands`` at once and in order, and ``questions`` in the background.

    A question is passed a ``check`` function, which raises once the same view has asked it anew or dropped it.
    Bytes travel as the argument or result named ``content``.
    """

    def __init__(
        self,
        commands: Mapping[str, Handler],
        questions: Mapping[str, Handler],
        send: Callable[[Json, list[bytes]], None],
    ) -> None:
        self._commands, self._questions, self._send = commands, questions, send
        self._asked: dict[tuple[str, str], Job[None]] = {}

    def handle(self, message: Json, buffers: Sequence[Any] = ()) -> None:
        name, arguments = message["name"], message.get("arguments", {})
        if buffers:
            arguments = {**arguments, "content": bytes(buffers[0])}
        if earlier := self._asked.pop((message["view"], name), None):
            earlier.dropped = True
        if message.get("drop"):
            return
        if name not in self._questions:
            self._reply(message, lambda: self._commands[name](**arguments))
        else:
            job = self._asked[message["view"], name] = Job(
                lambda job: self._reply(message, lambda: self._questions[name](check=job.check, **arguments))
            )
            job.start()

    def close(self) -> None:
        for job in self._asked.values():
            job.dropped = True

    def _reply(self, message: Json, work: Callable[[], Json | None]) -> None:
        address = {"view": message["view"], "id": message["id"]}
        try:
            result = work() or {}
            buffers = [result.pop("content")] if "content" in result else []
            self._send({**address, "result": result}, buffers)
        except Superseded:
            pass
        except Exception as error:
            self._send({**address, "error": error_view(error)}, [])


def error_view(error: BaseException) -> Json:
    """An error for the user. One that the package did not mean to raise comes with its traceback."""
    if isinstance(error, RowError):
        return {"message": str(error), "cell": error.cell, "total": error.total}
    if isinstance(error, FileExistsError):
        return {"message": str(error), "exists": True}
    if isinstance(error, NodeKindError):
        return {"message": str(error), "discretePart": True}
    if isinstance(error, AICError | OSError):
        return {"message": str(error)}
    return {"message": f"{type(error).__name__}: {error}", "traceback": "".join(traceback.format_exception(error))}
