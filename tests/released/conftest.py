# The search for doctests would import these. They are a script, and the files of the releases.
collect_ignore_glob = ["record.py", "[0-9]*"]
