"""``python -m aic_graph.cli`` is the command, for where the folder of scripts is not on the path."""

import sys

from . import main

if __name__ == "__main__":
    sys.exit(main())
