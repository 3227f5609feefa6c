"""nbgrader's settings for this course. Run its commands in this folder."""

from pathlib import Path

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "info-clustering"

# An instructor who tries an assignment with the mouse leaves a drawing beside it. That file must neither go
# out to the students, nor replace the one that a student hands in, as nbgrader's other source files do.
DRAWINGS = "my-*.aic.json"
LEFTOVERS = [".aic-backups", ".ipynb_checkpoints", "*.pyc", "__pycache__", "feedback"]
c.GenerateAssignmentApp.CourseDirectory.ignore = [*LEFTOVERS, DRAWINGS]
c.Autograde.exclude_overwriting = {
    folder.name: [path.name for path in folder.glob(DRAWINGS)] for folder in Path(__file__).parent.glob("source/*/")
}

# nbgrader would give no points to a test cell that shows a warning, although every check in it has passed.
# With this, a test cell fails only if it raises an error.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = "(?s)."

# Seconds for one cell. The default of 30 can fail a right answer on a busy machine.
c.Execute.timeout = 120
