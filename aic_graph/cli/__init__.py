"""The ``aic-graph`` command: clustering a file, and the tutorials and the course of an installed package."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from typing import NoReturn

from .. import __version__
from ..errors import AICError
from . import cluster, console, teaching


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command on ``arguments``, by default the program's own, and return its exit status."""
    own, for_jupyter = teaching.split_off_jupyter_options(list(sys.argv[1:] if arguments is None else arguments))
    with console.any_encoding():
        parser = _parser()
        options = parser.parse_args(own, argparse.Namespace(typed=own, for_jupyter=for_jupyter))
        if options.command is None:
            parser.print_help()
            return 0
        try:
            return int(options.run(options))
        except (AICError, OSError, MemoryError) as error:
            console.report_error(error)
            return console.FAILED
        except KeyboardInterrupt:
            console.note("Interrupted.")
            return console.INTERRUPTED


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Give one line, where argparse would first print the whole usage."""
        self.exit(console.MISUSED, f"{self.prog}: {message}. See {self.prog} --help\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="aic-graph", description="Info-clustering of a file, and tutorials and assignments on it.")
    parser.add_argument("--version", action="version", version=f"aic-graph {__version__}")
    commands = parser.add_subparsers(dest="command")

    def command(name: str, purpose: str, last_words: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, epilog=last_words)

    cluster.add_command(command)
    teaching.add_commands(command)
    return parser
