"""The cells of released tutorials that now print something else, because a wrong result or wording was corrected.

Each tutorial has the numbers of those code cells, from 1, with the reason for each. The changelog tells users of them.
"""

_NO_BLOCKS = "ag.fit no longer imposes blocks on the columns, which had weakened the links between them."

CORRECTED = {
    "0.2.0/06-real-networks": {
        8: "The report describes the model without blocks, and gives the worst pair's misfit in bits.",
        9: _NO_BLOCKS,
        10: _NO_BLOCKS,
        11: _NO_BLOCKS,
    },
}
