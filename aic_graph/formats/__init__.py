"""Reading and writing model files."""

from .files import from_bytes, read, to_bytes, write
from .networks.node_kinds import NodeKindError
from .registry import FORMATS, Format

__all__ = ["FORMATS", "Format", "NodeKindError", "from_bytes", "read", "to_bytes", "write"]
