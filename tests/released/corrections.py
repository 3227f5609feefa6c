"""The cells of released tutorials that now print something else, because a wrong result or wording was corrected.

Each tutorial has the numbers of those code cells, from 1, with the reason for each. The changelog tells users of them.
"""

CORRECTED = {}
