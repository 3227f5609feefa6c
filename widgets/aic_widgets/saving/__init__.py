"""Saving, in plain Python. It has one rule: whatever was drawn can be got back.

`autosaver` writes each edit to the folder's `history`, and to the Workbench's `model_file` if it has one.
`recovery` decides what a new Workbench brings back from there, and `folder` lists what Open can open.
"""
