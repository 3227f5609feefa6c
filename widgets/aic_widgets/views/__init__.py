"""What the browser is sent, as plain JSON values. `browser/shared/types.js` describes the same shapes."""

from typing import Any, TypeAlias

Json: TypeAlias = dict[str, Any]
